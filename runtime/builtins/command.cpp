#include "runtime/builtins/command.hpp"

#include <thread>

#include "platform/processes.hpp"
#include "runtime/builtins/streams.hpp"

namespace lamprey {

std::int64_t Commands::run(const std::string& command, std::ostream* sink) {
  // Most commands are short, so the first naps are too.
  constexpr std::chrono::microseconds kFirstNap{50};
  if (sink != nullptr && !output_) output_.emplace(platform::make_pipe());
  platform::Shell shell(command,
                        sink != nullptr ? std::optional(output_->writing.number()) : std::nullopt);
  for (std::chrono::microseconds nap = kFirstNap;; watchdog_.check()) {
    const std::optional<int> status = shell.status();
    if (copy_waiting_output(sink)) nap = kFirstNap;
    if (status) return *status;
    std::this_thread::sleep_for(nap);
    if (nap < kPatience) nap += nap / 8;
  }
}

// Returns whether there was any.
bool Commands::copy_waiting_output(std::ostream* sink) {
  if (sink == nullptr) return false;
  std::string bytes(platform::bytes_waiting(output_->reading.number()), '\0');
  if (bytes.empty()) return false;
  bytes.resize(platform::read_some(output_->reading.number(), bytes).value_or(0));
  write_bytes(*sink, bytes);
  return true;
}

}  // namespace lamprey
