#pragma once

#include "cli/loading.hpp"
#include "cli/outcomes.hpp"

namespace lamprey::cli {

Exit run_command(const Settings& settings);
Exit check_command(const Settings& settings);
Exit disasm_command(const Settings& settings);
Exit reduce_command(const Settings& settings);
Exit compare_command(const Settings& settings);
Exit study_command(const Settings& settings);
Exit repl_command(const Settings& settings);

}  // namespace lamprey::cli
