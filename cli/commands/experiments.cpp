// The commands that run every strategy.
#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/progress.hpp"
#include "platform/signals.hpp"
#include "study/reports/study_report.hpp"

namespace lamprey::cli {

using study::Comparison;
using study::Experiment;
using study::Study;

Exit compare_command(const Settings& settings) {
  if (settings.goals.size() > 1) throw UsageError("compare takes one goal");
  check_writable(settings.output_file);
  Engine engine(settings.options);
  if (!load_program(engine, settings.file)) return Exit::Refused;
  platform::stop_at_signals();
  const Comparison comparison =
      study::compare(engine, settings.goals[0],
                     {.most_answers = settings.most_answers, .on_progress = ProgressLine().sink()});
  report(comparison.runs[0].diagnostics);
  write_result(settings.output_file, write_up(comparison, settings.format, settings.file));
  report_trouble(comparison);
  return exit_of(comparison);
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
