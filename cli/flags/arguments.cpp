// CLI11 takes the arguments apart. It is given only strings: its own conversions read 010 as 8, and
// may split a goal in square brackets at the commas.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <utility>

#include "cli/flags/corrections.hpp"
#include "cli/flags/flags.hpp"
#include "cli/loading.hpp"
#include "platform/processes.hpp"
#include "platform/signals.hpp"

namespace lamprey::cli {
namespace {

void add_flag(CLI::App& app, const Flag& flag, Settings& settings) {
  const std::string names(flag.names);
  const std::string help(flag.help);
  if (!flag.is_positional() && flag.value_text().empty()) {
    app.add_flag_callback(
        names, [&] { flag.apply(settings, ""); }, help);
    return;
  }
  const auto apply = [&](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) flag.apply(settings, value);
      if (values.empty()) flag.apply(settings, "");
    } catch (const std::invalid_argument& error) {
      throw CLI::ValidationError(split(flag.names, ",").back(), error.what());
    }
    return true;
  };
  CLI::Option* option = app.add_option(names, apply, help)->type_name(flag.value_text());
  if (flag.value.empty() && flag.choices != nullptr)
    option->check(CLI::IsMember(flag.choices()).description(""));
  if (flag.use == Flag::Use::Optional) option->expected(0, 1);
  if (flag.use != Flag::Use::Repeated) return;
  option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (flag.is_positional())
    option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
}

void add_command(CLI::App& parent, const Subcommand& command, Settings& settings) {
  CLI::App* app = parent.add_subcommand(std::string(command.name), std::string(command.summary));
  app->footer(fmt::format("Example:\n  lamprey {}", command.example));
  // Only the command that is named needs its flags.
  app->preparse_callback([app, &command, &settings](std::size_t /*remaining*/) {
    for (const Flag& flag : flags()) {
      if (flag.is_taken_by(command.name)) add_flag(*app, flag, settings);
    }
  });
}

void add_implied_command(std::vector<std::string>& arguments) {
  const std::string first = arguments.empty() ? "" : arguments[0];
  if (first == "-h" || first == "--help" || first == "--version" ||
      find_subcommand(first) != nullptr)
    return;
  std::error_code ignored;
  if (!first.empty() && first.find_first_of("-./") == std::string::npos &&
      !std::filesystem::exists(program_path(first), ignored)) {
    throw CLI::ValidationError(fmt::format("'{}' is neither a command nor a file", first));
  }
  arguments.emplace(arguments.begin(), kImpliedCommand);
}

// CLI11 takes whatever follows a flag for its value, even another flag. So `-I --sandbox`, with an
// empty shell variable between them, would run outside the sandbox.
void refuse_missing_values(const std::vector<std::string>& arguments) {
  for (std::size_t i = 1; i + 1 < arguments.size() && arguments[i] != "--"; ++i) {
    const std::string& word = arguments[i];
    const Flag* flag = flag_in(word, arguments[0]);
    if (!awaits_value(word, arguments[0]) || flag->use == Flag::Use::Optional) continue;
    const std::string& next = arguments[++i];
    const Flag* following = flag_in(next, arguments[0]);
    // A flag that counts only once is not written twice in a row: `-o -out.txt` names a file.
    if (following == flag && flag->use == Flag::Use::Once && next.size() > 2 && next[1] != '-')
      continue;
    if (following == nullptr && next != "-h" && next != "--help") continue;
    const std::string name = split(flag->names, ",").back();
    throw CLI::ValidationError(fmt::format(
        "{0} needs a value, but the flag '{1}' follows it; if that is the value, write {0}{2}{1}",
        name, next, name.starts_with("--") ? "=" : ""));
  }
}

// For `run` and `compare`, removes the words after `--`, which are the program's, and returns them.
std::optional<std::vector<std::string>> take_program_arguments(std::vector<std::string>& words) {
  if (words[0] != "run" && words[0] != "compare") return std::nullopt;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i] == "--") {
      std::vector<std::string> taken(words.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                                     words.end());
      words.resize(i);
      return taken;
    }
    if (awaits_value(words[i], words[0]) && flag_in(words[i], words[0])->use != Flag::Use::Optional)
      ++i;
  }
  return std::nullopt;
}

// In `run -- FILE`, the dashes only keep the name of the file from being read as a flag.
void take_file_from_arguments(Settings& settings) {
  std::optional<std::vector<std::string>>& words = settings.arguments;
  if (!settings.file.empty() || !words || words->empty()) return;
  settings.file = words->front();
  words->erase(words->begin());
  if (words->empty()) words.reset();
}

void take_format_from_extension(const CLI::App& app, Settings& settings) {
  const std::string name = format_name_for(settings.output_file);
  for (const Flag& flag : flags()) {
    if (flag.names != "--format" || !flag.is_taken_by(app.get_name())) continue;
    if (app.count("--format") == 0 && std::ranges::count(flag.choices(), name) > 0)
      flag.apply(settings, name);
  }
}

// There must be one thing to run: a program, a term or a file of terms.
void check_subject(const CLI::App& app, Settings& settings) {
  if (app.get_name() == "compare" && !settings.term_file && is_term_file_name(settings.file))
    settings.term_file = std::exchange(settings.file, "");
  const int subjects =
      (settings.file.empty() ? 0 : 1) + (settings.term ? 1 : 0) + (settings.term_file ? 1 : 0);
  const bool takes_file = app.get_option_no_throw("FILE") != nullptr;
  if (subjects == 0 && app.get_name() == "reduce") throw CLI::RequiredError("TERM or --file");
  if (subjects == 0 && takes_file && app.get_name() != kImpliedCommand)
    throw CLI::RequiredError("FILE");
  if (subjects > 1)
    throw CLI::ValidationError(takes_file ? "give only one of FILE, --term and --file"
                                          : "give only one of TERM and --file");
  if ((settings.term || settings.term_file) && (settings.variation || !settings.goals.empty()))
    throw CLI::ValidationError("--query and --vary are for a program, and not for bare terms");
}

void fill_in(const CLI::App& app, Settings& settings) {
  take_file_from_arguments(settings);
  check_subject(app, settings);
  if (!settings.shows_answers && settings.format == Format::Json)
    throw CLI::ValidationError("--no-answers is for text; JSON always holds the answers");
  if (!settings.output_file.empty()) take_format_from_extension(app, settings);
  settings.has_default_goal = settings.goals.empty();
  if (settings.has_default_goal) settings.goals = {"main"};
  settings.options.interrupt = &platform::interrupt_flag();
  for (const std::string& folder :
       split(platform::environment_variable("TJPATH").value_or(""), ":"))
    settings.options.include_folders.emplace_back(folder);
}

}  // namespace

Invocation read_arguments(std::vector<std::string> arguments) {
  // What the completion script and the build ask for.
  if (!arguments.empty() && (arguments[0] == "--complete" || arguments[0] == "--man")) {
    write_output(arguments[0] == "--man" ? man_page()
                                         : completions(std::span(arguments).subspan(1)));
    return {};
  }
  Invocation result;
  CLI::App app(std::string(kSummary), "lamprey");
  app.set_version_flag("--version", fmt::format("lamprey {}", version()));
  app.require_subcommand(1);
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.footer(
      "With no command, lamprey [FILE] starts the top level.\n\nExample:\n  lamprey run "
      "lists.mod -q 'append X Y [1, 2]' --all");
  for (const Subcommand& command : subcommands()) add_command(app, command, result.settings);
  try {
    add_implied_command(arguments);
    refuse_missing_values(arguments);
    std::vector<std::string> words = arguments;
    result.settings.arguments = take_program_arguments(words);
    std::reverse(words.begin(), words.end());
    app.parse(words);
    const CLI::App& named = *app.get_subcommands().front();
    fill_in(named, result.settings);
    result.command = find_subcommand(named.get_name())->run;
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    const bool has_extra_words = dynamic_cast<const CLI::ExtrasError*>(&error) != nullptr;
    const std::optional<Correction> meant = has_extra_words ? correction(arguments) : std::nullopt;
    report_error("", meant ? meant->problem : error.what(),
                 meant ? fmt::format("    {}\n", printable(meant->command))
                       : "Run 'lamprey --help' or 'lamprey COMMAND --help' for the usage.\n");
    result.exit = Exit::Refused;
  }
  return result;
}

}  // namespace lamprey::cli
