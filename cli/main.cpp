#include <algorithm>

#include "cli/command_line.hpp"
#include "platform/descriptors.hpp"
#include "platform/memory.hpp"
#include "platform/signals.hpp"

int main(int argc, char** argv) {
  // Deep source text is read on several threads in turn.
  lamprey::platform::share_allocator_between_threads();
  lamprey::platform::survive_failed_writes();
  lamprey::platform::occupy_closed_descriptors();
  const auto exit = lamprey::cli::run_command_line({argv + std::min(argc, 1), argv + argc});
  lamprey::platform::end_by_signal();
  return static_cast<int>(exit);
}
