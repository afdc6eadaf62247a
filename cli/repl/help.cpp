#include "cli/repl/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/trim.hpp>

#include "cli/loading.hpp"
#include "cli/wrapping.hpp"

namespace lamprey::cli {
namespace {

using Origin = Description::Origin;

std::string entry_for(const Description& about) {
  const std::string text = about.origin == Origin::Program
                               ? fmt::format("The program's own; try :listing {}", about.name)
                               : about.text;
  return wrapped(printable(fmt::format("{} : {}", about.name, about.type)) + "\n", Wrap::Prose,
                 Channel::Output) +
         wrapped(fmt::format("    {}\n", printable(text)), Wrap::Prose, Channel::Output, 0);
}

bool is_one_of(std::string_view word, std::string_view words) {
  return std::ranges::count(split(words, " "), word) > 0;
}

// Private predicates count too.
bool is_known_name(Engine& engine, const std::string& name) {
  return std::ranges::binary_search(engine.names(), name) || !engine.clause_sites(name).empty();
}

// What other top levels take as a goal, and this one as a command.
struct ForeignCommand {
  std::string_view names;
  bool takes_argument;
  std::string_view reply;
};

constexpr std::string_view kLoadReply = ":load FILE loads a program";
constexpr auto kForeignCommands = std::to_array<ForeignCommand>({
    {"help", true, "commands begin with a colon: :help lists them"},
    {"quit exit bye", false, "to leave, type :quit or Ctrl-D"},
    {"listing", true, ":listing PREDICATE shows its clauses"},
    {"trace debug", false,
     "commands begin with a colon: :trace on shows each call, and :step on stops at each"},
    {"trace spy", true, "commands begin with a colon: :trace PREDICATE shows its calls"},
    {"notrace nodebug nospy", true, "commands begin with a colon: :trace off ends the trace"},
    {"consult reconsult", true, kLoadReply},
    {"make", false, ":reload loads the last file again"},
    {"edit", false, "commands begin with a colon: :edit opens the last file"},
    {"statistics", false, ":stats on shows the meter after each query"},
});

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
  // Prolog loads a file by `[name].`
  if (words.size() == 1 && words[0].starts_with('[') && words[0].ends_with(']')) {
    const std::string file = words[0].substr(1, words[0].size() - 2);
    const bool is_file = is_program_name(program_path(file).string());
    return is_file && !is_known_name(engine, file) ? kLoadReply : "";
  }
  const std::string first = words[0].substr(0, words[0].find('('));
  const bool has_argument = words.size() > 1 || first != words[0];
  const auto command = std::ranges::find_if(kForeignCommands, [&](const ForeignCommand& known) {
    return is_one_of(first, known.names) && (known.takes_argument || !has_argument);
  });
  if (command == kForeignCommands.end()) return "";
  // The program may have that name itself. In Elpi a name may go on after a dot: `trace.counter`.
  const std::string name =
      boost::trim_right_copy_if(split(entry, " \t\n()")[0], boost::is_any_of("."));
  return is_known_name(engine, name) ? "" : command->reply;
}

}  // namespace lamprey::cli
