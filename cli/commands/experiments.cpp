// The commands that run every strategy.
#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/report/json.hpp"
#include "cli/report/svg.hpp"
#include "cli/study/comparison_report.hpp"
#include "cli/study/csv.hpp"
#include "cli/study/study_report.hpp"
#include "platform/signals.hpp"

namespace lamprey::cli {
namespace {

std::string render(const Document& document, Format format) {
  if (format == Format::Html) return to_html(document);
  return format == Format::Markdown ? to_markdown(document) : to_text(document);
}

std::string comparison_output(const Comparison& comparison, const Settings& settings) {
  switch (settings.format) {
    case Format::Json: return to_json(comparison);
    case Format::Csv: return to_csv(comparison);
    default: return render(comparison_report(comparison, settings.file), settings.format);
  }
}

std::string study_output(const Study& study, const Settings& settings) {
  switch (settings.format) {
    case Format::Json: return to_json(study);
    case Format::Csv: return to_csv(study);
    case Format::Svg: return to_svg_file(study_chart(study));
    default:
      return render(study_report(study, settings.format != Format::Text || settings.stats),
                    settings.format);
  }
}

}  // namespace

Exit compare_command(const Settings& settings) {
  if (settings.goals.size() > 1) throw UsageError("compare takes one goal");
  check_writable(settings.output_file);
  Engine engine = load_program(settings);
  platform::stop_at_signals();
  const Comparison comparison = compare(engine, settings.goals[0], settings.most_answers);
  report(comparison.runs[0].diagnostics);
  write_result(settings.output_file, comparison_output(comparison, settings));
  report_trouble(comparison);
  return comparison.exit();
}

Exit study_command(const Settings& settings) {
  check_writable(settings.output_file);
  platform::stop_at_signals();
  const Study study = run_study(settings);
  write_result(settings.output_file, study_output(study, settings));
  Exit worst = Exit::Success;
  const auto judge = [&](std::string_view name, const Experiment& experiment) {
    for (const Comparison* comparison : experiment.comparisons()) {
      report_trouble(*comparison);
      if (comparison->exit() == Exit::NoAnswer)
        report_error("", fmt::format("{} failed its own check in '{}'", name, comparison->goal));
      worst = std::max(worst, comparison->exit());
    }
  };
  for (const auto& [workload, experiment] : study.workloads) judge(workload->name, experiment);
  for (const Study::Size& size : study.sizes) judge(kSizedWorkload, size.experiment);
  return worst;
}

}  // namespace lamprey::cli
