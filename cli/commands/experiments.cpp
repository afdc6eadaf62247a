// The commands that run every strategy.
#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/goals.hpp"
#include "cli/progress.hpp"
#include "platform/signals.hpp"
#include "study/reports/study_report.hpp"

namespace lamprey::cli {

using study::Comparison;
using study::Experiment;
using study::Study;

namespace {

study::Plan plan_for(const Settings& settings, Engine& engine, ProgressLine& progress) {
  study::Plan plan{study::every_setting(engine.strategies()), settings.most_answers,
                   settings.repeats, progress.sink()};
  std::erase_if(plan.settings, [&](const study::Setting& setting) {
    const bool is_named = settings.strategies.empty() ||
                          std::ranges::count(settings.strategies, setting.strategy) > 0;
    return !is_named || settings.annotations.value_or(setting.annotations) != setting.annotations;
  });
  return plan;
}

Comparison compare_as_asked(const Settings& settings, Engine& engine) {
  const std::optional<TermFile> terms =
      settings.term_file ? std::optional(load_terms(*settings.term_file)) : std::nullopt;
  platform::stop_at_signals();
  ProgressLine progress;
  const study::Plan plan = plan_for(settings, engine, progress);
  if (terms) return study::compare_terms(engine, *terms, plan);
  if (settings.term) return study::compare_term(engine, *settings.term, plan);
  return study::compare(engine, goals_to_run(engine, settings)[0], plan);
}

study::Growth vary_as_asked(const Settings& settings, Engine& engine, const Variation& variation) {
  platform::stop_at_signals();
  ProgressLine progress;
  return study::vary(engine, goals_to_run(engine, settings)[0], variation.variable,
                     variation.values, plan_for(settings, engine, progress));
}

}  // namespace

Exit compare_command(const Settings& settings) {
  if (settings.goals.size() > 1) throw UsageError("compare takes one goal");
  check_writable(settings.output_file);
  Engine engine(settings.options);
  if (!settings.file.empty() && !load_program(engine, settings.file)) return Exit::Refused;
  if (!settings.variation) {
    const Comparison comparison = compare_as_asked(settings, engine);
    report(comparison.runs[0].diagnostics);
    write_result(settings.output_file, write_up(comparison, settings.format, settings.file));
    report_trouble(comparison);
    return exit_of(comparison);
  }
  const study::Growth growth = vary_as_asked(settings, engine, *settings.variation);
  report(growth.points[0].comparison.runs[0].diagnostics);
  write_result(settings.output_file, write_up(growth, settings.format, settings.file));
  Exit worst = Exit::Success;
  for (const study::Growth::Point& point : growth.points) {
    report_trouble(point.comparison);
    worst = std::max(worst, exit_of(point.comparison));
  }
  return worst;
}

Exit study_command(const Settings& settings) {
  check_writable(settings.output_file);
  platform::stop_at_signals();
  const Study study = study::run_study(settings.options,
                                       {settings.workloads, settings.scale, ProgressLine().sink()});
  write_result(settings.output_file,
               write_up(study, settings.format, settings.format != Format::Text || settings.stats));
  Exit worst = Exit::Success;
  const auto judge = [&](std::string_view name, const Experiment& experiment) {
    for (const Comparison* comparison : experiment.comparisons()) {
      report_trouble(*comparison);
      if (exit_of(*comparison) == Exit::NoAnswer)
        report_error("", fmt::format("{} failed its own check in '{}'", name, comparison->goal));
      worst = std::max(worst, exit_of(*comparison));
    }
  };
  for (const auto& [workload, experiment] : study.workloads) judge(workload->name, experiment);
  for (const Study::Size& size : study.sizes) judge(study::kSizedWorkload, size.experiment);
  return worst;
}

}  // namespace lamprey::cli
