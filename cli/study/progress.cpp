#include "cli/study/progress.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "cli/console.hpp"

namespace lamprey::cli {

Progress::~Progress() { show(""); }

void Progress::begin(std::string_view subject, const Options& options) {
  const std::lock_guard lock(mutex_);
  show(fmt::format("[{}/{}] {}{}{}, annotations {}", ++begun_, runs_, subject,
                   subject.empty() ? "" : ": ", options.strategy,
                   options.annotations ? "on" : "off"));
}

void Progress::show(std::string_view line) {
  if (!is_terminal(Channel::Errors)) return;
  // Ctrl-C has left its echo after the line.
  std::cerr << '\r' << std::string(std::exchange(width_shown_, line.size()) + 2, ' ') << '\r'
            << line;
}

}  // namespace lamprey::cli
