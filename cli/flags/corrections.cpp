#include "cli/flags/corrections.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include "cli/commands/goals.hpp"
#include "cli/flags/flags.hpp"
#include "cli/loading.hpp"

namespace lamprey::cli {
namespace {

using WordList = std::vector<std::string>;

// A command line, sorted by what its words are.
struct SortedWords {
  std::string command;
  WordList programs{};
  WordList flags{};
  // Those that are neither a flag nor a program.
  WordList others{};
  // From `--` on.
  WordList passed_on{};
  // The first of Elpi's own flags.
  std::string elpi_flag{};
  bool has_unknown_flag = false;
};

// The extension may be left out, but hardly after a name that has it.
bool names_program(const std::string& word, const WordList& earlier) {
  return is_program_name(
      std::ranges::any_of(earlier, is_program_name) ? word : program_path(word).string());
}

// Returns how many words after it belong to the flag; nothing if it is not one of Elpi's.
std::optional<std::size_t> take_elpi_flag(std::span<const std::string> rest, SortedWords& sorted) {
  const std::string& flag = rest[0];
  const bool has_goal = flag == "-exec" && rest.size() > 1;
  if (has_goal || flag == "-test") {
    sorted.command = "run";
    if (has_goal && rest[1] != "main") sorted.flags.insert(sorted.flags.end(), {"-q", rest[1]});
    if (has_goal && std::ranges::count(rest, "--") == 0) sorted.passed_on = {"--"};
  } else if (flag == "-delay-problems-outside-pattern-fragment") {
    sorted.flags.insert(sorted.flags.end(), {"--unify", "pattern"});
  } else if (flag != "-no-tc" && flag != "-no-det") {
    return std::nullopt;
  }
  if (sorted.elpi_flag.empty()) sorted.elpi_flag = flag;
  return has_goal ? 1 : 0;
}

SortedWords sort_words(std::span<const std::string> words) {
  SortedWords sorted{words[0]};
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--") {
      sorted.passed_on.assign(words.begin() + static_cast<std::ptrdiff_t>(i), words.end());
      break;
    }
    if (!word.starts_with('-')) {
      (names_program(word, sorted.programs) ? sorted.programs : sorted.others).push_back(word);
    } else if (const std::optional<std::size_t> taken = take_elpi_flag(words.subspan(i), sorted)) {
      i += *taken;
    } else {
      sorted.has_unknown_flag |= flag_in(word, words[0]) == nullptr;
      sorted.flags.push_back(word);
      const bool has_value = awaits_value(word, words[0]) && i + 1 < words.size() &&
                             !(word == "--trace" && words[i + 1].starts_with('-'));
      if (has_value) sorted.flags.push_back(words[++i]);
    }
  }
  return sorted;
}

std::string for_shell(const std::string& word) {
  if (!word.empty() && boost::all(word, boost::is_alnum() || boost::is_any_of("_-+=.,/:@%")))
    return word;
  return "'" + boost::replace_all_copy(word, "'", R"('\'')") + "'";
}

// Each word with a space before it.
std::string for_shell(const WordList& words) {
  std::string text;
  for (const std::string& word : words) text += " " + for_shell(word);
  return text;
}

// `file` is already quoted.
std::string command_on(const std::string& file, const SortedWords& sorted) {
  return fmt::format("lamprey {} {}{}{}", sorted.command, file, for_shell(sorted.flags),
                     for_shell(sorted.passed_on));
}

// Writes a file that accumulates all the programs, and names that file in their place.
std::string command_on_all(SortedWords sorted) {
  const bool is_elpi = boost::iends_with(program_path(sorted.programs[0]).string(), ".elpi");
  WordList names;
  for (const std::string& program : sorted.programs) {
    const std::filesystem::path path = program_path(program);
    const std::string folder = path.parent_path().string();
    names.push_back(is_elpi
                        ? quoted_string(std::filesystem::path(path).replace_extension().string())
                        : path.stem().string());
    if (!is_elpi && !folder.empty() && std::ranges::count(sorted.flags, folder) == 0)
      sorted.flags.insert(sorted.flags.end(), {"-I", folder});
  }
  // The command must not overwrite a file, nor accumulate the one that it writes.
  std::string stem = "all";
  std::error_code ignored;
  for (int n = 2;
       std::filesystem::exists(program_path(stem), ignored) || std::ranges::count(names, stem) > 0;
       ++n)
    stem = fmt::format("all{}", n);
  const std::string file = stem + (is_elpi ? ".elpi" : ".mod");
  return fmt::format("echo {} > {} && {}",
                     for_shell(fmt::format("accumulate {}.", fmt::join(names, ", "))), file,
                     command_on(file, sorted));
}

}  // namespace

std::optional<Correction> correction(std::span<const std::string> words) {
  SortedWords sorted = sort_words(words);
  const bool takes_program = flag_in("-I", sorted.command) != nullptr;
  if (!takes_program || sorted.has_unknown_flag) return std::nullopt;
  if (!sorted.others.empty()) {
    if (sorted.command != "run" || sorted.programs.size() != 1 || !sorted.passed_on.empty())
      return std::nullopt;
    sorted.passed_on = {"--"};
    sorted.passed_on.insert(sorted.passed_on.end(), sorted.others.begin(), sorted.others.end());
    return Correction{"a goal must follow -q, and arguments for 'main' must follow '--':",
                      command_on(for_shell(sorted.programs[0]), sorted)};
  }
  if (!sorted.passed_on.empty() && sorted.command == kImpliedCommand) sorted.command = "run";
  if (sorted.programs.size() > 1 && sorted.command == "check") {
    return Correction{"'check' takes one file; this checks each:",
                      fmt::format("for f in{}; do {}; done", for_shell(sorted.programs),
                                  command_on("\"$f\"", sorted))};
  }
  if (sorted.programs.size() > 1) {
    return Correction{"lamprey loads one file, which may accumulate others; this joins them:",
                      command_on_all(sorted)};
  }
  if (sorted.elpi_flag.empty() && sorted.command == words[0]) return std::nullopt;
  return Correction{
      sorted.elpi_flag.empty()
          ? "only 'run' passes arguments to 'main':"
          : fmt::format("'{}' is a flag of Elpi; the same in lamprey is:", sorted.elpi_flag),
      command_on(sorted.programs.empty() ? "FILE" : for_shell(sorted.programs[0]), sorted)};
}

}  // namespace lamprey::cli
