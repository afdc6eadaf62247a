#include "cli/progress.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "cli/console.hpp"

namespace lamprey::cli {

study::ProgressSink ProgressLine::sink() {
  return [this](const study::Progress& run) {
    show(fmt::format("[{}/{}] {}{}{}, annotations {}", run.number, run.runs, run.subject,
                     run.subject.empty() ? "" : ": ", run.setting.strategy,
                     run.setting.annotations ? "on" : "off"));
  };
}

void ProgressLine::show(std::string_view line) {
  if (!is_terminal(Channel::Errors)) return;
  // Ctrl-C has left its echo after the line.
  std::cerr << '\r' << std::string(std::exchange(width_shown_, line.size()) + 2, ' ') << '\r'
            << line;
}

}  // namespace lamprey::cli
