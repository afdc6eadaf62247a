// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lamprey/reports.hpp"
#include "study/experiments/wording.hpp"

namespace lamprey::cli {

// The status of the process. Of several, the highest counts.
enum class Exit : std::uint8_t { Success = 0, NoAnswer = 1, Refused = 2, Error = 3 };

using study::Format;
using study::split;

struct Variation {
  std::string variable;
  std::vector<std::int64_t> values;
};

struct Settings {
  Options options;
  std::string file;
  std::vector<std::string> goals;
  // No goal was given, so `goals` is just main.
  bool has_default_goal = false;
  // For `run`: the words after `--`, if that was given.
  std::optional<std::vector<std::string>> arguments;
  std::size_t most_answers = 1;
  bool shows_answers = true;
  bool stats = false;
  bool quiet = false;
  bool shows_every_warning = false;
  Format format = Format::Text;
  std::string output_file;

  // A bare term, or a file of them.
  std::optional<std::string> term;
  std::optional<std::string> term_file;
  bool steps = false;

  // What `compare` runs; all that are not narrowed down.
  std::vector<std::string> strategies;
  std::optional<bool> annotations;
  std::size_t repeats = 1;
  std::optional<Variation> variation;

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

// The words that stand for settings, on the command line and at the top level.
std::optional<Format> format_named(std::string_view name);
// By its extension; it need not be the name of any format.
std::string format_name_for(const std::filesystem::path& file);
std::optional<Unification> unification_named(std::string_view name);
std::string_view name_of(Unification unification);
std::vector<std::string> unification_names();
std::vector<std::string> condition_words();
bool is_program_name(std::string_view file);
bool is_term_file_name(const std::string& file);

}  // namespace lamprey::cli
