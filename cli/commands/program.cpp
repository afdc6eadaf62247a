// The commands that take one program or term under one strategy.
#include <fmt/format.h>

#include <iostream>

#include "cli/commands/commands.hpp"
#include "platform/signals.hpp"
#include "study/reports/answers.hpp"
#include "study/reports/json.hpp"

namespace lamprey::cli {
namespace {

using study::Outcome;
using study::to_json;

Outcome run_as_text(Engine& engine, const std::string& goal, const Settings& settings) {
  std::size_t shown = 0;
  const auto show = [&](const Answer& answer, const Query& /*query*/) {
    LineTracker::start_line();
    write_output((shown++ > 0 ? ";\n" : "") + styled_answer(answer));
    return shown < settings.most_answers;
  };
  Outcome outcome = study::solve(engine, goal, {report, show});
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
  if (settings.goals == std::vector<std::string>{"main"} && settings.format == Format::Text) {
    const std::vector<std::string> names = engine.names();
    if (!std::binary_search(names.begin(), names.end(), "main")) {
      throw UsageError(
          fmt::format("'{}' has no global 'main'; give a goal with -q", settings.file));
    }
  }
  platform::stop_at_signals();
  Exit worst = Exit::Success;
  for (const std::string& goal : settings.goals) {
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
  report(diagnostics);
  if (settings.format == Format::Json) write_output(to_json(diagnostics));
  return exit;
}

Exit disasm_command(const Settings& settings) {
  Engine engine(settings.options);
  if (!load_program(engine, settings.file)) return Exit::Refused;
  write_result(settings.output_file, engine.disassemble());
  return Exit::Success;
}

Exit reduce_command(const Settings& settings) {
  constexpr std::size_t kMostStepsKept = 100'000;
  const bool as_json = settings.format == Format::Json;
  std::vector<RuleStep> steps;
  const StepWriter::Sink on_step = [&](const RuleStep& step) {
    if (!as_json)
      return write_output(fmt::format("{:<7}{}  →  {}\n", step.rule, step.redex, step.result));
    if (steps.size() == kMostStepsKept) {
      throw LimitError(
          Limit::Memory,
          fmt::format("JSON holds at most {} steps; text holds any number", kMostStepsKept));
    }
    steps.push_back(step);
  };
  platform::stop_at_signals();
  const Reduction reduction =
      Engine(settings.options).reduce(settings.term, settings.steps ? on_step : nullptr);
  write_output(as_json ? to_json(reduction, settings.steps ? &steps : nullptr)
                       : reduction.normal_form + "\n");
  if (settings.stats && !as_json) std::cerr << study::statistics_text(reduction.statistics);
  return Exit::Success;
}

}  // namespace lamprey::cli
