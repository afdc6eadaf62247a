#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>

#include "lamprey/limits.hpp"

namespace lamprey {

// Runs the command in /bin/sh, and returns its wait status. Its output goes to `sink`, or if that
// is null to the process's own. A limit or an interrupt ends it, and the processes that it has
// started.
std::int64_t run_shell_command(const std::string& command, std::ostream* sink, Watchdog& watchdog);

}  // namespace lamprey
