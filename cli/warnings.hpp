// Keeps a program's warnings from flooding the screen.
#pragma once

#include "cli/console.hpp"

namespace lamprey::cli {

// Of those that differ only in the names that they quote, the first few and a count of the rest.
// Errors are all shown, unless they are warnings that --strict has made errors.
void report_few_of_a_kind(const std::vector<Diagnostic>& diagnostics, bool is_strict);
// All the errors, but only a handful of the warnings and a count of the rest.
void report_briefly(std::vector<Diagnostic> diagnostics, bool with_warnings);

}  // namespace lamprey::cli
