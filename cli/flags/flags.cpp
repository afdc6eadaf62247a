#include "cli/flags/flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands/commands.hpp"
#include "cli/flags/values.hpp"
#include "study/experiments/workloads.hpp"

namespace lamprey::cli {
namespace {

constexpr auto kSubcommands = std::to_array<Subcommand>({
    {"run", run_command, "Load a program and solve goals",
     "run lists.mod -q 'append X Y [1]' --all --stats"},
    {"check", check_command, "Load and type-check a program, and show warnings",
     "check lists.mod -I lib"},
    {"repl", repl_command, "Start the interactive top level", "repl lists.mod --strategy explicit"},
    {"compare", compare_command,
     "Run a goal or λ-terms under every strategy, and compare the heap use",
     "compare church.mod -q 'run 100' --profile -o church.html"},
    {"study", study_command, "Repeat the thesis's experiment, and judge its claims",
     "study -o study.html"},
    {"reduce", reduce_command, "Normalise an untyped λ-term, or a file of them",
     R"(reduce '(x\ y\ x y) f a' --steps --strategy explicit)"},
    {"disasm", disasm_command, "List the bytecode of a program", "disasm lists.mod"},
});

constexpr std::string_view kEvery = "run check repl compare study reduce disasm";
constexpr std::string_view kWithProgram = "run check repl compare disasm";
constexpr std::string_view kWithStrategy = "run check repl reduce disasm";

using Text = const std::string&;
using Words = std::vector<std::string>;

void set_format(Settings& settings, Text name) { settings.format = *format_named(name); }

Words on_and_off() { return {"on", "off"}; }

constexpr auto kFlags = std::to_array<Flag>({
    {.names = "FILE",
     .help = R"(The program: a .mod or .elpi file. With 'FILE -- a b' the goal is main ["a", "b"])",
     .commands = "run",
     .apply = [](Settings& s, Text file) { s.file = file; },
     .files = Flag::Files::Modules},
    {.names = "FILE",
     .help = "The program: a .mod or .elpi file",
     .commands = "check repl disasm",
     .apply = [](Settings& s, Text file) { s.file = file; },
     .files = Flag::Files::Modules},
    {.names = "FILE",
     .help = "The program, a .mod or .elpi file; or bare λ-terms, a .lam file",
     .commands = "compare",
     .apply = [](Settings& s, Text file) { s.file = file; },
     .files = Flag::Files::Any},
    {.names = "WORKLOAD",
     .help = "The workloads to run (default: all)",
     .commands = "study",
     .apply = [](Settings& s, Text name) { s.workloads.push_back(name); },
     .choices = study::workload_names,
     .use = Flag::Use::Repeated},
    {.names = "TERM",
     .help = "The term; a name that no λ binds is a constant",
     .commands = "reduce",
     .apply = [](Settings& s, Text term) { s.term = term; }},
    {.names = "--term",
     .value = "TERM",
     .help = "A bare λ-term to normalise, in place of a program",
     .commands = "compare",
     .apply = [](Settings& s, Text term) { s.term = term; }},
    {.names = "--file",
     .value = "FILE",
     .help = "A file of bare λ-terms to normalise; - is standard input",
     .commands = "reduce compare",
     .apply = [](Settings& s, Text file) { s.term_file = file; },
     .files = Flag::Files::Any},
    {.names = "--notation",
     .help = R"(Write an abstraction as x\ t or as λx. t (default: prolog))",
     .commands = "reduce compare",
     .apply =
         [](Settings& s, Text name) {
           s.options.notation = name == "lambda" ? Notation::Lambda : Notation::Prolog;
         },
     .choices =
         [] {
           return Words{"prolog", "lambda"};
         }},
    {.names = "-q,--query",
     .value = "GOAL",
     .help = "A goal to solve (default: main)",
     .commands = "run compare",
     .apply = [](Settings& s, Text goal) { s.goals.push_back(goal); },
     .use = Flag::Use::Repeated},
    {.names = "--all",
     .help = "Find all answers, not only the first",
     .commands = "run compare",
     .apply = [](Settings& s, Text) { s.most_answers = SIZE_MAX; }},
    {.names = "--max",
     .value = "N",
     .help = "Find at most N answers",
     .commands = "run compare",
     .apply =
         [](Settings& s, Text n) {
           s.most_answers = static_cast<std::size_t>(whole_number(n, 1, INT64_MAX));
         }},
    {.names = "-I",
     .value = "DIR",
     .help = "One more folder to find modules in",
     .commands = kWithProgram,
     .apply = [](Settings& s, Text folder) { s.options.include_folders.emplace_back(folder); },
     .use = Flag::Use::Repeated,
     .files = Flag::Files::Folders},
    {.names = "--dialect",
     .help = "The language of the program (default: elpi for a .elpi file, else teyjus)",
     .commands = kWithProgram,
     .apply =
         [](Settings& s, Text name) {
           s.options.dialect = name == "elpi" ? Dialect::Elpi : Dialect::Teyjus;
         },
     .choices =
         [] {
           return Words{"teyjus", "elpi"};
         }},
    {.names = "-D",
     .value = "NAME",
     .help = "Keep the clauses of an Elpi program that depend on :if \"NAME\"",
     .commands = kWithProgram,
     .apply = [](Settings& s, Text name) { s.options.defined.push_back(name); },
     .use = Flag::Use::Repeated},
    {.names = "--scale",
     .value = "N",
     .help = "Make the workloads N times as large",
     .commands = "study",
     .apply = [](Settings& s, Text n) { s.scale = whole_number(n, 1, 1'000'000); }},
    {.names = "--steps",
     .help = "Show each rule that is applied, and the cells that it takes",
     .commands = "reduce",
     .apply = [](Settings& s, Text) { s.steps = true; }},
    {.names = "--strategy",
     .help = "How terms are head-normalised (default: combined)",
     .commands = kWithStrategy,
     .apply = [](Settings& s, Text name) { s.options.strategy = name; },
     .choices = [] { return StrategyRegistry().names(); }},
    {.names = "--annotations",
     .help = "Whether the reducer may skip terms known to be closed (default: on)",
     .commands = kWithStrategy,
     .apply = [](Settings& s, Text word) { s.options.annotations = word == "on"; },
     .choices = on_and_off},
    {.names = "--strategy",
     .value = "LIST",
     .help = "Only these strategies, as in implicit,combined (default: all)",
     .commands = "compare",
     .apply =
         [](Settings& s, Text list) {
           std::ranges::move(strategy_list(list), std::back_inserter(s.strategies));
         },
     .choices = [] { return StrategyRegistry().names(); },
     .use = Flag::Use::Repeated},
    {.names = "--annotations",
     .help = "Only with annotations, or only without (default: both)",
     .commands = "compare",
     .apply = [](Settings& s, Text word) { s.annotations = word == "on"; },
     .choices = on_and_off},
    {.names = "--vary",
     .value = "NAME=SIZES",
     .help = "Run the goal with each integer for that variable, and fit the growth: N=100,200,400, "
             "or N=100..3200, which doubles",
     .commands = "compare",
     .apply = [](Settings& s, Text sizes) { s.variation = variation(sizes); }},
    {.names = "--repeat",
     .value = "N",
     .help = "Time each run N times, for a median and a spread",
     .commands = "compare",
     .apply = [](Settings& s,
                 Text n) { s.repeats = static_cast<std::size_t>(whole_number(n, 1, 1'000'000)); }},
    {.names = "--conditions",
     .value = "LIST",
     .help = "Habits of the thesis's machine: any of normal-binding, read-atoms and huet-only, or "
             "thesis for all (default: none)",
     .commands = "run check repl reduce disasm compare",
     .apply = [](Settings& s, Text list) { s.options.conditions = Conditions::parse(list); },
     .choices = condition_words},
    {.names = "--unify",
     .help = "For pairs that are not patterns: search, delay them, or delay them until the "
             "answer (default: huet)",
     .commands = kEvery,
     .apply = [](Settings& s, Text name) { s.options.unification = *unification_named(name); },
     .choices = unification_names},
    {.names = "--huet-depth",
     .value = "N",
     .help = "Bound Huet's search to N steps on a branch",
     .commands = kEvery,
     .apply =
         [](Settings& s, Text n) {
           s.options.huet_depth = static_cast<std::uint32_t>(whole_number(n, 0, UINT32_MAX));
         }},
    {.names = "--max-memory",
     .value = "SIZE",
     .help = "Bound all the machine's memory: 64M, 8G (default: 2G)",
     .commands = kEvery,
     .apply = [](Settings& s, Text size) { s.options.max_memory = memory_size(size); }},
    {.names = "--timeout",
     .value = "SECONDS",
     .help = "Give up on a goal after this long",
     .commands = kEvery,
     .apply = [](Settings& s, Text time) { s.options.timeout = positive_seconds(time); }},
    {.names = "--sandbox",
     .help = "Make access to files, the environment or the shell an error",
     .commands = kEvery,
     .apply = [](Settings& s, Text) { s.options.sandbox = true; }},
    {.names = "--gc-stress",
     .help = "Collect garbage and verify the heap at every call (for testing)",
     .commands = kEvery,
     .apply = [](Settings& s, Text) { s.options.collector_stress = true; }},
    {.names = "--stats",
     .help = "Show the meter",
     .commands = kEvery,
     .apply = [](Settings& s, Text) { s.stats = true; }},
    {.names = "--trace",
     .value = "[PREDICATE,...]",
     .help = "Show call, exit, redo and fail of these predicates, or of all",
     .commands = "run repl",
     .apply =
         [](Settings& s, Text list) {
           // In `--trace FILE`, the file was taken for the list.
           const bool is_file = s.file.empty() && is_program_name(list);
           if (is_file) s.file = list;
           s.options.trace = split(is_file ? "" : list, ",");
         },
     .use = Flag::Use::Optional,
     .files = Flag::Files::Modules},
    {.names = "--profile",
     .help = "Say where the cells went, and what for",
     .commands = "run repl compare reduce",
     .apply = [](Settings& s, Text) { s.options.profile = true; }},
    {.names = "--quiet",
     .help = "Show no warnings about the program",
     .commands = "run repl",
     .apply = [](Settings& s, Text) { s.quiet = true; }},
    {.names = "--strict",
     .help = "Refuse a program or a goal that has warnings",
     .commands = "run check",
     .apply = [](Settings& s, Text) { s.options.strict = true; }},
    {.names = "--all-warnings",
     .help = "Show every warning, not only the first few of each kind",
     .commands = "check",
     .apply = [](Settings& s, Text) { s.shows_every_warning = true; }},
    {.names = "--no-answers",
     .help = "Write only what the program prints: no 'yes', 'no' or bindings",
     .commands = "run",
     .apply = [](Settings& s, Text) { s.shows_answers = false; }},
    {.names = "-o,--output",
     .value = "FILE",
     .help = "Write there, not to standard output",
     .commands = "compare study disasm",
     .apply = [](Settings& s, Text file) { s.output_file = file; },
     .files = Flag::Files::Any},
    {.names = "--format",
     .help = "The form of the output (default: text)",
     .commands = "run check reduce",
     .apply = set_format,
     .choices =
         [] {
           return Words{"text", "json"};
         }},
    {.names = "--format",
     .help = "The form of the report (default: by the extension of -o, else text)",
     .commands = "compare",
     .apply = set_format,
     .choices =
         [] {
           return Words{"text", "json", "csv", "markdown", "html"};
         }},
    {.names = "--format",
     .help = "The form of the report; svg is its first chart (default: by the extension of -o, "
             "else text)",
     .commands = "study",
     .apply = set_format,
     .choices = [] { return Words{"text", "json", "csv", "markdown", "html", "svg"}; }},
});

}  // namespace

bool Flag::is_taken_by(std::string_view command) const {
  return fmt::format(" {} ", commands).find(fmt::format(" {} ", command)) != std::string::npos;
}

std::string Flag::value_text() const {
  if (!value.empty() || choices == nullptr) return std::string(value);
  return fmt::format("{{{}}}", fmt::join(choices(), ","));
}

std::span<const Subcommand> subcommands() { return kSubcommands; }

const Subcommand* find_subcommand(std::string_view name) {
  const auto found = std::ranges::find(kSubcommands, name, &Subcommand::name);
  return found == kSubcommands.end() ? nullptr : found;
}

std::span<const Flag> flags() { return kFlags; }

const Flag* flag_in(std::string_view word, std::string_view command) {
  const std::string_view name = word.substr(0, word.starts_with("--") ? word.find('=') : 2);
  for (const Flag& flag : flags()) {
    if (!flag.is_positional() && flag.is_taken_by(command) &&
        std::ranges::count(split(flag.names, ","), name) > 0)
      return &flag;
  }
  return nullptr;
}

bool awaits_value(std::string_view word, std::string_view command) {
  const Flag* flag = flag_in(word, command);
  if (flag == nullptr || flag->value_text().empty()) return false;
  return word.starts_with("--") ? word.find('=') >= word.size() - 1 : word.size() <= 2;
}

}  // namespace lamprey::cli
