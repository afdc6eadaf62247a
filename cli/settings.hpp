// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lamprey/options.hpp"

namespace lamprey::cli {

// In rising order of gravity.
enum class Exit : std::uint8_t { Success = 0, NoAnswer = 1, Refused = 2, Error = 3 };

enum class Format : std::uint8_t { Text, Json, Csv, Markdown, Html, Svg };

struct Settings {
  Options options;
  std::string file;
  std::vector<std::string> goals;
  std::size_t most_answers = 1;
  bool stats = false;
  Format format = Format::Text;
  std::string output_file;

  std::string term;
  bool steps = false;

  std::vector<std::string> workloads;
  std::int64_t scale = 1;
};

using Command = Exit (*)(const Settings&);

struct Invocation {
  // Null if the arguments were answered, or refused, while they were read.
  Command command = nullptr;
  Settings settings;
  Exit exit = Exit::Success;
};

Invocation read_arguments(std::vector<std::string> arguments);

// "p,q" as a list.
std::vector<std::string> split(std::string_view text, std::string_view separators);

}  // namespace lamprey::cli
