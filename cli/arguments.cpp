#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <boost/algorithm/string.hpp>
#include <charconv>
#include <cmath>

#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/study/workloads.hpp"

namespace lamprey::cli {
namespace {

template <typename T>
using Choices = std::vector<std::pair<std::string, T>>;

template <typename T>
void add_choice(CLI::App& app, const std::string& flag, T& target, const Choices<T>& choices,
                const std::string& help) {
  std::vector<std::string> names;
  for (const auto& [name, value] : choices) names.push_back(name);
  const auto choose = [&target, choices](const std::string& chosen) {
    for (const auto& [name, value] : choices) {
      if (name == chosen) target = value;
    }
  };
  app.add_option_function<std::string>(flag, choose, help)
      ->check(CLI::IsMember(names))
      ->type_name("");
}

// CLI11 would let a negative number wrap around, and a huge one saturate.
CLI::Validator whole_number(std::int64_t least, std::int64_t most) {
  return {[=](const std::string& text) -> std::string {
            std::int64_t value = 0;
            const auto [end, error] =
                std::from_chars(text.data(), text.data() + text.size(), value);
            if (error == std::errc{} && end == text.data() + text.size() && value >= least &&
                value <= most)
              return "";
            return fmt::format("'{}' is not a whole number from {} to {}", text, least, most);
          },
          ""};
}

std::size_t memory_size(const std::string& text) {
  constexpr double kLeast = 1U << 20U;
  constexpr double kMost = 0x1p50;
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string unit = boost::to_upper_copy(std::string(end));
  const std::size_t power = unit.empty() ? 0 : std::string_view("BKMGT").find(unit[0]);
  const bool unit_is_known = power != std::string_view::npos &&
                             (unit.size() <= 1 || unit.substr(1) == "B" || unit.substr(1) == "IB");
  const double bytes = unit_is_known ? std::ldexp(number, 10 * static_cast<int>(power)) : 0;
  if (error != std::errc{} || !(bytes >= kLeast && bytes <= kMost)) {
    throw CLI::ValidationError(
        "--max-memory", fmt::format("'{}' is not a size of at least 1M, such as 64M or 8G", text));
  }
  return static_cast<std::size_t>(bytes);
}

class Parser {
 public:
  Parser()
      : app_("lamprey runs λProlog programs, and compares how reduction strategies use the heap.",
             "lamprey") {
    app_.set_version_flag("--version", fmt::format("lamprey {}", version()));
    app_.require_subcommand(1);
    app_.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app_.footer(
        "With no command, lamprey [FILE] starts the top level.\n\nExample:\n  lamprey run "
        "lists.mod -q 'append X Y [1, 2]' --all");
    add_run();
    add_check();
    add_repl();
    add_compare();
    add_study();
    add_reduce();
    add_disasm();
  }

  Invocation parse(std::vector<std::string> arguments) {
    try {
      add_implied_command(arguments);
      std::reverse(arguments.begin(), arguments.end());
      app_.parse(arguments);
      complete();
    } catch (const CLI::Success& request) {
      app_.exit(request);
      result_.command = nullptr;
    } catch (const CLI::ParseError& error) {
      report_error("", error.what(),
                   "Run 'lamprey --help' or 'lamprey COMMAND --help' for the usage.\n");
      return {nullptr, {}, Exit::Refused};
    }
    return result_;
  }

 private:
  Settings& settings() { return result_.settings; }
  Options& options() { return result_.settings.options; }

  void add_implied_command(std::vector<std::string>& arguments) {
    const std::string first = arguments.empty() ? "" : arguments[0];
    const auto is_first = [&](const CLI::App* command) { return command->get_name() == first; };
    if (first == "-h" || first == "--help" || first == "--version" ||
        !app_.get_subcommands(is_first).empty())
      return;
    std::error_code ignored;
    if (!first.empty() && first.find_first_of("-./") == std::string::npos &&
        !std::filesystem::exists(program_path(first), ignored)) {
      throw CLI::ValidationError(fmt::format("'{}' is neither a command nor a file", first));
    }
    arguments.insert(arguments.begin(), "repl");
  }

  void complete() {
    // In `--trace FILE`, the file was taken for the flag's optional list.
    if (settings().file.empty() && traced_.ends_with(".mod"))
      settings().file = std::exchange(traced_, "");
    if (options().trace) options().trace = split(traced_, ",");
    if (settings().file.empty() && needs_file_) throw CLI::RequiredError("FILE");
    if (settings().goals.empty()) settings().goals = {"main"};
    for (const std::string& folder : folders_) options().include_folders.emplace_back(folder);
    const char* path = std::getenv("TJPATH");  // NOLINT(concurrency-mt-unsafe)
    for (const std::string& folder : split(path != nullptr ? path : "", ":"))
      options().include_folders.emplace_back(folder);
  }

  CLI::App& command(const std::string& name, Command action, const std::string& summary,
                    const std::string& example) {
    CLI::App* made = app_.add_subcommand(name, summary);
    made->footer("Example:\n  lamprey " + example);
    made->parse_complete_callback([this, action] { result_.command = action; });
    return *made;
  }

  // The options of a command are only set up if it is the one that is named.
  void on_use(CLI::App& app, const std::function<void(CLI::App&)>& set_up) {
    app.preparse_callback([&app, set_up](std::size_t /*remaining*/) { set_up(app); });
  }

  void add_file(CLI::App& app, bool required) {
    needs_file_ = required;
    app.add_option("FILE", settings().file, "The program: a .mod file")->type_name("");
    app.add_option("-I", folders_, "One more folder to find modules in")
        ->type_name("DIR")
        ->allow_extra_args(false)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  void add_goals(CLI::App& app) {
    app.add_option("-q,--query", settings().goals, "A goal to solve (default: main)")
        ->type_name("GOAL")
        ->allow_extra_args(false)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    app.add_flag_callback(
        "--all", [this] { settings().most_answers = SIZE_MAX; },
        "Find all answers, not only the first");
    app.add_option("--max", settings().most_answers, "Find at most N answers")
        ->type_name("N")
        ->check(whole_number(1, INT64_MAX));
  }

  void add_strategy(CLI::App& app) {
    app.add_option("--strategy", options().strategy,
                   "How terms are head-normalised (default: combined)")
        ->type_name("")
        ->check(CLI::IsMember(StrategyRegistry().names()));
    add_choice<bool>(app, "--annotations", options().annotations, {{"on", true}, {"off", false}},
                     "Whether the reducer may skip terms known to be closed (default: on)");
    add_conditions(app);
  }

  void add_conditions(CLI::App& app) {
    const auto set = [this](const std::string& list) {
      try {
        options().conditions = Conditions::parse(list);
      } catch (const std::invalid_argument& error) {
        throw CLI::ValidationError("--conditions", error.what());
      }
    };
    app.add_option_function<std::string>("--conditions", set, "Habits of the thesis's machine")
        ->type_name("LIST");
  }

  void add_machine(CLI::App& app) {
    add_choice<Unification>(
        app, "--unify", options().unification,
        {{"huet", Unification::Huet}, {"pattern", Unification::Pattern}},
        "Search for unifiers of pairs that are not patterns, or delay them (default: huet)");
    app.add_option_function<std::uint32_t>(
           "--huet-depth", [this](std::uint32_t depth) { options().huet_depth = depth; },
           "Bound Huet's search to N steps on a branch")
        ->type_name("N")
        ->check(whole_number(0, UINT32_MAX));
    app.add_option_function<std::string>(
           "--max-memory",
           [this](const std::string& size) { options().max_memory = memory_size(size); },
           "Bound all the machine's memory: 64M, 8G (default: 2G)")
        ->type_name("SIZE");
    const auto set_timeout = [this](double seconds) {
      if (!(seconds > 0))
        throw CLI::ValidationError("--timeout", "the time must be more than 0 seconds");
      options().timeout = seconds;
    };
    app.add_option_function<double>("--timeout", set_timeout, "Give up on a goal after this long")
        ->type_name("SECONDS");
    app.add_flag("--sandbox", options().sandbox,
                 "Make access to files, the environment or the shell an error");
    app.add_flag("--gc-stress", options().collector_stress,
                 "Collect garbage at every call (for testing)");
    app.add_flag("--stats", settings().stats, "Show the meter");
  }

  void add_observers(CLI::App& app) {
    const auto trace = [this](const CLI::results_t& lists) {
      options().trace.emplace();
      traced_ = lists.empty() ? "" : lists.back();
      return true;
    };
    app.add_option("--trace", trace,
                   "Show call, exit, redo and fail of these predicates, or of all")
        ->type_name("[PREDICATE,...]")
        ->expected(0, 1);
    app.add_flag("--profile", options().profile, "List calls and reducer cells for each predicate");
  }

  void add_format(CLI::App& app, Format last) {
    Choices<Format> formats{{"text", Format::Text}, {"json", Format::Json},
                            {"csv", Format::Csv},   {"markdown", Format::Markdown},
                            {"html", Format::Html}, {"svg", Format::Svg}};
    formats.resize(raw(last) + 1);
    add_choice(app, "--format", settings().format, formats,
               "The form of the output (default: text)");
  }

  void add_output_file(CLI::App& app) {
    app.add_option("-o,--output", settings().output_file, "Write there, not to standard output")
        ->type_name("FILE");
  }

  void add_program_flags(CLI::App& app, bool needs_file) {
    add_file(app, needs_file);
    add_strategy(app);
    add_machine(app);
  }

  void add_run() {
    on_use(command("run", run_command, "Load a program and solve goals",
                   "run lists.mod -q 'append X Y [1]' --all --stats"),
           [this](CLI::App& app) {
             add_program_flags(app, true);
             add_goals(app);
             add_observers(app);
             add_format(app, Format::Json);
           });
  }

  void add_check() {
    on_use(command("check", check_command, "Load and type-check a program, and show warnings",
                   "check lists.mod -I lib"),
           [this](CLI::App& app) {
             add_program_flags(app, true);
             add_format(app, Format::Json);
           });
  }

  void add_repl() {
    on_use(command("repl", repl_command, "Start the interactive top level",
                   "repl lists.mod --strategy explicit"),
           [this](CLI::App& app) {
             add_program_flags(app, false);
             add_observers(app);
           });
  }

  void add_compare() {
    on_use(command("compare", compare_command,
                   "Solve a goal under every strategy and tabulate the heap use",
                   "compare church.mod -q 'run 1' --format html -o church.html"),
           [this](CLI::App& app) {
             add_file(app, true);
             add_goals(app);
             add_conditions(app);
             add_machine(app);
             add_format(app, Format::Html);
             add_output_file(app);
           });
  }

  void add_study() {
    on_use(command("study", study_command,
                   "Compare the strategies on the six workloads, beside the thesis's figures",
                   "study --format html -o study.html"),
           [this](CLI::App& app) {
             app.add_option("WORKLOAD", settings().workloads, "The workloads to run (default: all)")
                 ->type_name("")
                 ->check(CLI::IsMember(workload_names()))
                 ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
             app.add_option("--scale", settings().scale, "Make the workloads N times as large")
                 ->type_name("N")
                 ->check(whole_number(1, 1'000'000));
             add_machine(app);
             add_format(app, Format::Svg);
             add_output_file(app);
           });
  }

  void add_reduce() {
    on_use(command("reduce", reduce_command, "Normalise one untyped λ-term",
                   R"(reduce '(x\ y\ x y) f a' --steps --strategy explicit)"),
           [this](CLI::App& app) {
             app.add_option("TERM", settings().term,
                            "The term; a name that no λ binds is a constant")
                 ->type_name("")
                 ->required();
             app.add_flag("--steps", settings().steps, "Show each rule that is applied");
             add_strategy(app);
             add_machine(app);
             add_format(app, Format::Json);
           });
  }

  void add_disasm() {
    on_use(command("disasm", disasm_command, "List the bytecode of a program", "disasm lists.mod"),
           [this](CLI::App& app) {
             add_program_flags(app, true);
             add_output_file(app);
           });
  }

  CLI::App app_;
  Invocation result_;
  bool needs_file_ = false;
  std::vector<std::string> folders_;
  std::string traced_;
};

}  // namespace

Invocation read_arguments(std::vector<std::string> arguments) {
  return Parser().parse(std::move(arguments));
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  boost::split(parts, text,
               [separators](char c) { return separators.find(c) != std::string_view::npos; });
  std::erase(parts, "");
  return parts;
}

}  // namespace lamprey::cli
