// The commands that take one program under one strategy.
#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/goals.hpp"
#include "cli/warnings.hpp"
#include "platform/signals.hpp"
#include "study/reports/json.hpp"

namespace lamprey::cli {
namespace {

using study::Outcome;
using study::to_json;

Outcome run_as_text(Engine& engine, const std::string& goal, const Settings& settings) {
  std::size_t found = 0;
  const auto show = [&](const Answer& answer, const Query& /*query*/) {
    if (settings.shows_answers) {
      LineTracker::start_line();
      write_output((found > 0 ? ";\n" : "") + styled_answer(answer));
    }
    return ++found < settings.most_answers;
  };
  Outcome outcome = study::solve(engine, goal, {report, show});
  if (settings.shows_answers) write_no_if_failed(outcome);
  finish_goal(outcome, settings.stats);
  return outcome;
}

Outcome run_as_json(Engine& engine, const std::string& goal, const Settings& settings) {
  Outcome outcome = study::record(engine, goal, settings.most_answers);
  if (exit_of(outcome) != Exit::Refused) report(outcome.diagnostics);
  report_trouble(outcome);
  write_output(to_json(outcome, settings.stats));
  return outcome;
}

}  // namespace

Exit run_command(const Settings& settings) {
  const Warnings warnings = settings.quiet                 ? Warnings::None
                            : is_terminal(Channel::Errors) ? Warnings::Advice
                                                           : Warnings::Usual;
  Engine engine(settings.options);
  if (!load_program(engine, settings.file, warnings)) return Exit::Refused;
  report(engine.check_trace());
  const std::vector<std::string> goals = goals_to_run(engine, settings);
  platform::stop_at_signals();
  Exit worst = Exit::Success;
  for (const std::string& goal : goals) {
    const Outcome outcome =
        (settings.format == Format::Json ? run_as_json : run_as_text)(engine, goal, settings);
    worst = std::max(worst, exit_of(outcome));
    if (outcome.halted || platform::must_end() || (worst == Exit::Error && !std::cout)) break;
    flush_output();
  }
  return worst;
}

Exit check_command(const Settings& settings) {
  Engine engine(settings.options);
  engine.options().all_warnings = true;
  std::vector<Diagnostic> diagnostics;
  Exit exit = Exit::Success;
  try {
    diagnostics = engine.load_file(program_path(settings.file));
  } catch (const SourceError& error) {
    diagnostics = error.diagnostics();
    exit = Exit::Refused;
  }
  if (settings.shows_every_warning) {
    report(diagnostics);
  } else {
    report_few_of_a_kind(diagnostics, settings.options.strict);
  }
  if (settings.format == Format::Json) write_output(to_json(diagnostics));
  return exit;
}

Exit disasm_command(const Settings& settings) {
  Engine engine(settings.options);
  if (!load_program(engine, settings.file)) return Exit::Refused;
  write_result(settings.output_file, engine.disassemble());
  return Exit::Success;
}

}  // namespace lamprey::cli
