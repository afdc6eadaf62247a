// The interactive top level.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/trim.hpp>
#include <iostream>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/progress.hpp"
#include "cli/repl/dialogue.hpp"
#include "cli/repl/editor.hpp"
#include "cli/repl/help.hpp"
#include "cli/wrapping.hpp"
#include "platform/signals.hpp"

namespace lamprey::cli {
namespace {

std::vector<std::string> files_like(std::string_view start) {
  const std::string folder(start.substr(0, start.find_last_of('/') + 1));
  std::vector<std::string> names;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, failure), end;
       !failure && entry != end; entry.increment(failure)) {
    std::error_code ignored;
    const bool is_folder = entry->is_directory(ignored);
    if (is_folder || is_program_name(entry->path().string()))
      names.push_back(folder + entry->path().filename().string() + (is_folder ? "/" : ""));
  }
  std::sort(names.begin(), names.end());
  return names;
}

// Pasted text may hold no-break spaces. The parser accepts them, but commands and blank lines never
// reach it. From the first quote on, the line stays as it is.
std::string with_plain_spaces(std::string line) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (std::size_t at = 0; (at = line.find(kNoBreakSpace, at)) < line.find('"');)
    line.replace(at, kNoBreakSpace.size(), " ");
  return line;
}

class Repl {
 public:
  explicit Repl(const Settings& settings)
      : engine_(settings.options),
        reader_(make_line_reader([this](std::string_view line, std::string_view word) {
          return completions(line, word);
        })),
        manner_{.shows_statistics = settings.stats},
        is_quiet_(settings.quiet) {
    const std::string greeting =
        fmt::format("lamprey {}. End a query with '.'; :help lists the commands.\n", version());
    if (reader_->is_interactive()) write_output(wrapped(greeting, Wrap::Prose, Channel::Output, 0));
    if (!settings.file.empty()) attempt([&] { load(settings.file); });
    if (!loaded_.empty()) report(engine_.check_trace());
  }

  Exit run() {
    platform::stop_at_signals_interactively();
    for (std::string entry;
         !exit_ && !platform::must_end() && read_entry(entry) && !platform::must_end();) {
      platform::interrupt_flag() = false;
      attempt([&] { obey(entry); });
      // A write that Ctrl-C broke off is no reason to end.
      if (platform::interrupt_flag()) std::cout.clear();
      LineTracker::start_line();
      flush_output();
    }
    return exit_.value_or(Exit::Success);
  }

 private:
  struct Directive {
    std::string_view name;
    std::string_view argument;
    std::string_view help;
    void (Repl::*action)(const std::string&);
  };

  static std::span<const Directive> directives() {
    static constexpr std::array<Directive, 16> kDirectives = {{
        {":load", "FILE", "replace the program", &Repl::load},
        {":reload", "", "load the last file again", &Repl::reload},
        {":type", "TERM", "show the type of a term", &Repl::show_type},
        {":strategy", "[NAME]", "show or set the reduction strategy", &Repl::set_strategy},
        {":annotations", "[on|off]", "show or set whether the reducer skips closed terms",
         &Repl::set_annotations},
        {":unify", "[huet|pattern|late]", "show or set what happens outside the pattern fragment",
         &Repl::set_unification},
        {":stats", "[on|off]", "show the meter after each query, or stop that",
         &Repl::set_statistics},
        {":profile", "[on|off]", "say where the cells go, for queries and :compare",
         &Repl::set_profile},
        {":trace", "[on|off|PREDICATE,...]", "trace all predicates, none, or those named",
         &Repl::set_trace},
        {":compare", "GOAL", "solve a goal under every strategy", &Repl::compare_strategies},
        {":help", "[NAME|builtins|library]", "show this list, or explain a command or a constant",
         &Repl::help},
        {":quit", "", "leave; so does Ctrl-D", &Repl::quit},
        {":conditions", "[LIST|none]", "show or set the habits of the thesis's machine",
         &Repl::set_conditions},
        {":listing", "PREDICATE", "show its clauses", &Repl::list},
        {":edit", "[FILE|PREDICATE]", "open it, or the last file, in your editor; then load",
         &Repl::edit},
        {":step", "[on|off|GOAL]", "stop at each port of every query, or of one", &Repl::step},
    }};
    return kDirectives;
  }

  Options& options() { return engine_.options(); }

  template <typename Work>
  static void attempt(const Work& work) {
    try {
      work();
    } catch (...) {
      report_exception();
    }
  }

  static bool is_blank(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    return first == std::string_view::npos || text[first] == '%';
  }

  // A directive is one line. A query runs to its full stop, or to an empty line.
  bool read_entry(std::string& entry) {
    entry.clear();
    for (std::string line;;) {
      const LineReader::Status status = reader_->read(entry.empty() ? "?- " : "|  ", line);
      if (status == LineReader::Status::End || platform::must_end()) return !entry.empty();
      if (status == LineReader::Status::Interrupted) entry.clear();
      if (entry.empty()) line = with_plain_spaces(line);
      if (status == LineReader::Status::Interrupted || (entry.empty() && is_blank(line))) continue;
      entry = entry.empty() ? boost::trim_left_copy(line) : fmt::format("{}\n{}", entry, line);
      const bool gives_up = line.empty() && reader_->is_interactive();
      if (entry[0] == ':' || boost::trim_copy(entry) == ";" || gives_up ||
          engine_.is_complete(entry + "\n"))
        break;
    }
    boost::trim(entry);
    reader_->remember(entry.find('%') == std::string::npos ? printable(entry) : entry);
    return true;
  }

  static const Directive& directive_named(const std::string& start) {
    std::vector<std::string_view> names;
    for (const Directive& directive : directives()) {
      if (directive.name.starts_with(start)) names.push_back(directive.name);
    }
    // These had one meaning before there was a second command that begins so.
    if (start == ":c" || start == ":co" || start == ":l") names.resize(1);
    if (names.empty())
      throw UsageError(fmt::format("unknown command '{}'; :help lists them", start));
    if (names.size() > 1)
      throw UsageError(fmt::format("'{}' could be {}", start, fmt::join(names, ", ")));
    return *std::ranges::find(directives(), names[0], &Directive::name);
  }

  void obey(const std::string& entry) {
    if (entry == ";") return write_output("no\n");
    if (entry[0] != ':') return query(entry, manner_);
    const std::size_t space = std::min(entry.find_first_of(" \t"), entry.size());
    const std::string name =
        boost::trim_right_copy_if(entry.substr(0, space), [](char c) { return c == '.'; });
    const Directive& directive = directive_named(name);
    std::string argument = boost::trim_copy(entry.substr(space));
    if (argument.ends_with('.')) argument.pop_back();
    if (argument.empty() && !directive.argument.empty() && directive.argument[0] != '[') {
      throw UsageError(fmt::format("usage: {} {}", directive.name, directive.argument));
    }
    (this->*directive.action)(argument);
  }

  void query(const std::string& goal, Manner manner) {
    if (const std::string_view reply = reply_to(engine_, goal); !reply.empty())
      throw UsageError(std::string(reply));
    if (converse(engine_, *reader_, goal, manner).halted) exit_ = Exit::NoAnswer;
  }

  std::vector<std::string> completions(std::string_view line, std::string_view word) {
    if (line.starts_with(":load ")) return files_like(word);
    if (line.starts_with(":edit ")) return files_and_predicates_like(word);
    if (line.starts_with(":strategy ")) return engine_.strategies().names();
    if (line.starts_with(":unify ")) return unification_names();
    if (line.starts_with(":conditions ")) return condition_words();
    if (!line.starts_with(':') || line != word) return engine_.names();
    std::vector<std::string> names;
    for (const Directive& directive : directives()) names.emplace_back(directive.name);
    return names;
  }

  std::vector<std::string> files_and_predicates_like(std::string_view start) {
    std::vector<std::string> names = files_like(start);
    for (const std::string& name : engine_.names()) {
      if (!start.empty() && name.starts_with(start) && !engine_.clause_sites(name).empty())
        names.push_back(name);
    }
    return names;
  }

  // Directives.

  static std::string unquoted(const std::string& file) {
    const bool is_quoted =
        file.size() > 1 && (file[0] == '"' || file[0] == '\'') && file.back() == file[0];
    return is_quoted ? file.substr(1, file.size() - 2) : file;
  }

  // The name is kept even if the load fails, so that :reload tries the mended file.
  void load(const std::string& file) {
    file_ = unquoted(file);
    if (!load_program(engine_, file_, is_quiet_ ? Warnings::None : Warnings::Advice)) {
      return write_output(loaded_.empty()
                              ? "nothing is loaded\n"
                              : fmt::format("{} stays loaded as it was\n", printable(loaded_)));
    }
    const bool is_first = std::exchange(loaded_, file_).empty();
    if (reader_->is_interactive() || !is_first)
      write_output(fmt::format("loaded {}\n", printable(loaded_)));
  }

  void reload(const std::string& /*argument*/) {
    if (file_.empty()) throw UsageError("no file has been loaded; use :load FILE");
    load(std::string(file_));
  }

  void edit(const std::string& argument) {
    if (!reader_->is_interactive() || options().sandbox)
      throw UsageError(":edit needs a terminal, and is not allowed with --sandbox");
    if (argument.empty() && file_.empty())
      throw UsageError("no file has been loaded; use :edit FILE");
    const EditTarget target = argument.empty() ? EditTarget{program_path(file_).string()}
                                               : edit_target(engine_, unquoted(argument));
    run_editor(target);
    // A clause may stand in a file that the program only accumulates.
    load(target.line > 0 ? std::string(loaded_) : target.file);
  }

  void list(const std::string& predicate) {
    const std::string clauses = engine_.listing(predicate);
    write_output(clauses.empty() ? fmt::format("% {} has no clauses\n", printable(predicate))
                                 : wrapped(clauses, Wrap::Terms, Channel::Output));
  }

  void step(const std::string& word) {
    if (word.empty() || word == "on" || word == "off") {
      manner_.steps = choose("step", word, !manner_.steps);
    } else {
      query(word, {manner_.shows_statistics, true});
    }
  }

  void show_type(const std::string& term) {
    write_output(wrapped(fmt::format("{} : {}\n", printable(term), engine_.type_of(term)),
                         Wrap::Terms, Channel::Output));
  }

  void set_strategy(const std::string& name) {
    if (!name.empty()) {
      engine_.strategies().find(name);
      options().strategy = name;
    }
    write_output(fmt::format("strategy {}\n", options().strategy));
  }

  void set_conditions(const std::string& list) {
    if (!list.empty()) options().conditions = Conditions::parse(list);
    write_output(fmt::format("conditions {}\n", options().conditions.text()));
  }

  // With no word, the choice is `otherwise`.
  static bool choose(std::string_view name, const std::string& word, bool otherwise) {
    if (!word.empty() && word != "on" && word != "off")
      throw UsageError(fmt::format("usage: :{} [on|off]", name));
    const bool chosen = word.empty() ? otherwise : word == "on";
    write_output(fmt::format("{} {}\n", name, chosen ? "on" : "off"));
    return chosen;
  }

  void set_annotations(const std::string& word) {
    options().annotations = choose("annotations", word, options().annotations);
  }
  void set_statistics(const std::string& word) {
    manner_.shows_statistics = choose("stats", word, !manner_.shows_statistics);
  }
  void set_profile(const std::string& word) {
    options().profile = choose("profile", word, !options().profile);
  }

  void set_unification(const std::string& word) {
    const std::optional<Unification> named = unification_named(word);
    if (!named && !word.empty())
      throw UsageError(fmt::format("usage: :unify [{}]", fmt::join(unification_names(), "|")));
    options().unification = named.value_or(options().unification);
    write_output(fmt::format("unify {}\n", name_of(options().unification)));
  }

  void set_trace(const std::string& word) {
    auto& trace = options().trace;
    if (word.empty() || word == "on" || word == "off") {
      trace =
          choose("trace", word, !trace) ? std::optional(std::vector<std::string>{}) : std::nullopt;
    } else {
      trace = split(word, ", ");
      report(engine_.check_trace());
      write_output(fmt::format("trace {}\n", printable(word)));
    }
  }

  void compare_strategies(const std::string& goal) {
    const study::Comparison comparison =
        study::compare(engine_, goal, {.on_progress = ProgressLine().sink()});
    write_output(write_up(comparison, Format::Text));
    report_trouble(comparison);
  }

  static std::string help_line(const Directive& directive) {
    constexpr std::size_t kUsageWidth = 31;
    const std::string usage = fmt::format("{} {}", directive.name, directive.argument);
    return wrapped(fmt::format("  {:<{}}{}\n", usage, kUsageWidth, directive.help), Wrap::Prose,
                   Channel::Output, kUsageWidth);
  }

  void help(const std::string& topic) {
    if (topic.size() > 1 && topic[0] == ':' &&
        std::isalpha(static_cast<unsigned char>(topic[1])) != 0)
      return write_output(help_line(directive_named(topic)));
    const auto command = std::ranges::find(directives(), ":" + topic, &Directive::name);
    if (command != directives().end()) write_output(help_line(*command));
    if (!topic.empty()) {
      const bool is_constant_too = std::ranges::count(engine_.names(), topic) > 0;
      if (command == directives().end() || is_constant_too) write_output(help_on(engine_, topic));
      return;
    }
    write_output(wrapped(
        "A query ends with '.'. After an answer, ';' asks for the next. Ctrl-C stops a query.\n",
        Wrap::Prose, Channel::Output, 0));
    for (const Directive& directive : directives()) write_output(help_line(directive));
  }

  void quit(const std::string& /*argument*/) { exit_ = Exit::Success; }

  Engine engine_;
  std::unique_ptr<LineReader> reader_;
  Manner manner_;
  bool is_quiet_;
  // The file that was named last, and the one whose program is loaded.
  std::string file_;
  std::string loaded_;
  std::optional<Exit> exit_;
};

}  // namespace

Exit repl_command(const Settings& settings) { return Repl(settings).run(); }

}  // namespace lamprey::cli
