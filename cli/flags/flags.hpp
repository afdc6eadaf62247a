// The commands and their flags, each declared once. The parser of the arguments, the help, the
// completion and the man page are all made from these two tables.
#pragma once

#include <span>

#include "cli/settings.hpp"

namespace lamprey::cli {

struct Subcommand {
  std::string_view name;
  Command run;
  std::string_view summary;
  std::string_view example;
};

struct Flag {
  enum class Use : std::uint8_t {
    Once,      // of several, the last counts
    Repeated,  // all count
    Optional,  // its value may be left out, and is then empty
  };
  // Which names of files complete its value.
  enum class Files : std::uint8_t { None, Modules, Folders, Any };

  bool is_positional() const { return !names.starts_with('-'); }
  bool is_taken_by(std::string_view command) const;
  // `value`, or else the choices as {a,b}; empty for a switch.
  std::string value_text() const;

  // "-q,--query", or a word in capitals for an argument without a flag.
  std::string_view names;
  // What its value is called. One that has only `choices` takes no other word.
  std::string_view value{};
  std::string_view help;
  // The names of the commands that take it, between spaces.
  std::string_view commands;
  // Throws std::invalid_argument. Flags are applied in the order of the table.
  void (*apply)(Settings& settings, const std::string& value);
  std::vector<std::string> (*choices)() = nullptr;
  Use use = Use::Once;
  Files files = Files::None;
};

constexpr std::string_view kSummary =
    "lamprey runs λProlog programs, and compares how reduction strategies use the heap.";
// The command that is meant if none is named.
constexpr std::string_view kImpliedCommand = "repl";

std::span<const Subcommand> subcommands();
// Null if there is none of that name.
const Subcommand* find_subcommand(std::string_view name);
std::span<const Flag> flags();
// The flag of the command that the word names: as --name, as --name=value, or as -nvalue. Else
// null.
const Flag* flag_in(std::string_view word, std::string_view command);
// Whether the word is a flag of the command that takes a value, and does not hold it.
bool awaits_value(std::string_view word, std::string_view command);

// For the shell: which files could stand at the last of these words, then the other words that
// could, a line each.
std::string completions(std::span<const std::string> words);
std::string man_page();

}  // namespace lamprey::cli
