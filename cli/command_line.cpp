#include "cli/command_line.hpp"

#include <iostream>

#include "cli/console.hpp"

namespace lamprey::cli {

Exit run_command_line(std::vector<std::string> arguments) {
  LineTracker tracker;
  StandardInput input;
  Exit exit = Exit::Success;
  try {
    const Invocation invocation = read_arguments(std::move(arguments));
    exit =
        invocation.command != nullptr ? invocation.command(invocation.settings) : invocation.exit;
    // A write that failed has been reported where it failed.
    if (exit != Exit::Error || std::cout) flush_output();
  } catch (...) {
    exit = report_exception();
  }
  std::cout.flush();
  return exit;
}

}  // namespace lamprey::cli
