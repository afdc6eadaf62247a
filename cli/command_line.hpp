// One run of the command, from its arguments to its exit status.
#pragma once

#include "cli/settings.hpp"

namespace lamprey::cli {

// Reports every error itself, and leaves standard output flushed.
Exit run_command_line(std::vector<std::string> arguments);

}  // namespace lamprey::cli
