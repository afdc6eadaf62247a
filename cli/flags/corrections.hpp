// For a command line that follows the habits of another system: the lamprey command that is meant.
#pragma once

#include <optional>
#include <span>
#include <string>

namespace lamprey::cli {

struct Correction {
  // It ends by introducing the command.
  std::string problem;
  // As a shell would read it.
  std::string command;
};

// The first word is the name of a command. Nothing if the words follow no known habit.
std::optional<Correction> correction(std::span<const std::string> words);

}  // namespace lamprey::cli
