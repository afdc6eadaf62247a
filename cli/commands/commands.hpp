#pragma once

#include "cli/solving.hpp"

namespace lamprey::cli {

Exit run_command(const Settings& settings);
Exit check_command(const Settings& settings);
Exit disasm_command(const Settings& settings);
Exit reduce_command(const Settings& settings);
Exit compare_command(const Settings& settings);
Exit study_command(const Settings& settings);
Exit repl_command(const Settings& settings);

// An engine with the program loaded, and its warnings shown.
Engine load_program(const Settings& settings);

}  // namespace lamprey::cli
