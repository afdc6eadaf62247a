// Bare λ-terms under one strategy.
#include <fmt/format.h>

#include <iostream>

#include "cli/commands/commands.hpp"
#include "platform/signals.hpp"
#include "study/reports/answers.hpp"
#include "study/reports/json.hpp"
#include "study/reports/profile_report.hpp"

namespace lamprey::cli {
namespace {

constexpr std::size_t kMostStepsKept = 100'000;

// Text has each step as it comes; JSON gathers them.
StepWriter::Sink step_sink(const Settings& settings, std::vector<RuleStep>& gathered) {
  if (!settings.steps) return nullptr;
  if (settings.format != Format::Json) {
    return [](const RuleStep& step) {
      write_output(fmt::format("{:<7}{}  →  {}{}\n", step.rule, step.redex, step.result,
                               step.cells > 0 ? fmt::format("  [{} cells]", step.cells) : ""));
    };
  }
  return [&gathered](const RuleStep& step) {
    if (gathered.size() == kMostStepsKept) {
      throw LimitError(
          Limit::Memory,
          fmt::format("JSON holds at most {} steps; text holds any number", kMostStepsKept));
    }
    gathered.push_back(step);
  };
}

// `place` is that of a term in a file, which has its line of output even if it fails.
Exit reduce_one(const Settings& settings, Engine& engine, const std::string& place,
                const std::function<Reduction(const StepWriter::Sink&)>& reduce) {
  std::vector<RuleStep> steps;
  study::Outcome outcome =
      study::record_reduction(engine, [&] { return reduce(step_sink(settings, steps)); });
  outcome.goal = place;
  report_trouble(outcome);
  if (outcome.failure && (place.empty() || !std::cout)) return exit_of(outcome);
  if (settings.format == Format::Json) {
    write_output(study::reduction_json(outcome, settings.steps ? &steps : nullptr));
  } else if (outcome.failure) {
    write_output(fmt::format("-- {}: no result\n", place));
  } else {
    write_output(outcome.output);
    write_output("\n");
    if (settings.stats) std::cerr << study::statistics_text(outcome.statistics);
    if (settings.options.profile) std::cerr << study::kinds_text(outcome.statistics);
  }
  return exit_of(outcome);
}

}  // namespace

Exit reduce_command(const Settings& settings) {
  Engine engine(settings.options);
  if (!settings.term_file) {
    platform::stop_at_signals();
    return reduce_one(settings, engine, "", [&](const StepWriter::Sink& on_step) {
      return engine.reduce(settings.term.value_or(""), on_step);
    });
  }
  const TermFile file = load_terms(*settings.term_file);
  platform::stop_at_signals();
  Exit worst = Exit::Success;
  for (std::size_t i = 0; i < file.size() && !platform::must_end() && std::cout; ++i) {
    flush_output();
    worst = std::max(
        worst, reduce_one(settings, engine, file.place(i), [&](const StepWriter::Sink& on_step) {
          return engine.reduce(file, i, on_step);
        }));
  }
  return worst;
}

}  // namespace lamprey::cli
