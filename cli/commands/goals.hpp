// The goals that `run` solves: those of the command line, with the program's arguments.
#pragma once

#include "cli/console.hpp"

namespace lamprey::cli {

// Each goal gets the words after `--` as one more argument, a list of strings. If there are none,
// only a goal that needs the list gets an empty one. Throws UsageError if `main` is wanted and the
// program has none.
std::vector<std::string> goals_to_run(Engine& engine, const Settings& settings);

// A string literal that both dialects read as these bytes.
std::string quoted_string(std::string_view bytes);

}  // namespace lamprey::cli
