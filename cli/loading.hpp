// Loading the program or the terms that the command line names.
#pragma once

#include "cli/console.hpp"

namespace lamprey::cli {

enum class Warnings : std::uint8_t {
  None,
  Usual,   // those that every load gives
  Advice,  // for a person at a terminal: the first few of those that `check` gives
};

// False if the program is refused, which it has then reported.
bool load_program(Engine& engine, const std::string& file, Warnings warnings = Warnings::Usual);

// "-" is standard input. Throws SourceError.
TermFile load_terms(const std::string& file);

// Adds .mod or .elpi to a name that is not a file.
std::filesystem::path program_path(const std::string& file);

}  // namespace lamprey::cli
