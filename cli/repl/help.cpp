#include "cli/repl/help.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/console.hpp"

namespace lamprey::cli {
namespace {

using Origin = Description::Origin;

std::string entry_for(const Description& about) {
  const std::string text = about.origin == Origin::Program
                               ? fmt::format("The program's own; try :listing {}", about.name)
                               : about.text;
  return fmt::format("{} : {}\n    {}\n", printable(about.name), printable(about.type),
                     printable(text));
}

bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split(words, " "), word) > 0;
}

}  // namespace

std::string help_on(Engine& engine, const std::string& topic) {
  const std::vector<Description> all = engine.descriptions();
  const bool is_alias = topic == "=<" && std::ranges::count(all, topic, &Description::name) == 0;
  const std::string name = is_alias ? "<=" : topic;
  if (const auto found = std::ranges::find(all, name, &Description::name); found != all.end())
    return entry_for(*found);
  if (topic != "builtins" && topic != "library") {
    throw UsageError(fmt::format(
        "nothing is called '{}'; :help builtins and :help library list the names", topic));
  }
  std::string text;
  for (const Description& about : all) {
    if (about.origin == (topic == "library" ? Origin::Library : Origin::Builtin))
      text += entry_for(about);
  }
  return text;
}

std::string_view reply_to(Engine& engine, const std::string& entry) {
  const std::vector<std::string> words = split(entry, " \t\n.");
  if (words.empty()) return "";
  if (is_one_of(words[0],
                "kind type typeabbrev infix infixl infixr prefix prefixr postfix postfixl "
                "local localkind closed exportdef useonly module sig accumulate import")) {
    return "a declaration belongs in a file, which :edit FILE opens and then loads; in a query, "
           "'pi c\\ G' makes a constant, and 'D => G' assumes a clause";
  }
  if (words.size() > 1 || !is_one_of(words[0], "help quit exit bye listing") ||
      std::ranges::count(engine.names(), words[0]) > 0)
    return "";
  if (words[0] == "help") return "commands begin with a colon: :help lists them";
  return words[0] == "listing" ? ":listing PREDICATE shows its clauses"
                               : "to leave, type :quit or Ctrl-D";
}

}  // namespace lamprey::cli
