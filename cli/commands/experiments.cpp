// The commands that run every strategy.
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/report/json.hpp"
#include "cli/study/tables.hpp"

namespace lamprey::cli {
namespace {

std::string comparison_output(const Comparison& comparison, const Settings& settings) {
  if (settings.format == Format::Json) return to_json(comparison);
  if (settings.format != Format::Csv)
    return render(comparison_report(comparison, settings.file), settings.format);
  Table table = csv_table({});
  add_csv_rows(table, {}, comparison);
  return to_csv(table);
}

std::string study_output(const Study& study, Format format) {
  switch (format) {
    case Format::Json: return to_json(study);
    case Format::Csv: return to_csv(study_csv(study));
    case Format::Svg: return study_chart(study);
    default: return render(study_report(study), format);
  }
}

}  // namespace

Exit compare_command(const Settings& settings) {
  if (settings.goals.size() > 1) throw UsageError("compare takes one goal");
  check_writable(settings.output_file);
  Engine engine = load_program(settings);
  const Comparison comparison = compare(engine, settings.goals[0], settings.most_answers);
  report(comparison.runs[0].diagnostics);
  write_result(settings.output_file, comparison_output(comparison, settings));
  report_trouble(comparison);
  return comparison.exit();
}

Exit study_command(const Settings& settings) {
  check_writable(settings.output_file);
  const Study study = run_study(settings);
  write_result(settings.output_file, study_output(study, settings.format));
  Exit worst = Exit::Success;
  const auto judge = [&](std::string_view name, const Comparison& comparison) {
    report_trouble(comparison);
    if (comparison.exit() == Exit::NoAnswer)
      report_error("", fmt::format("{} failed its own check in '{}'", name, comparison.goal));
    worst = std::max(worst, comparison.exit());
  };
  for (const auto& [workload, comparison] : study.workloads) judge(workload->name, comparison);
  for (const Study::Size& size : study.sizes) judge("compiler", size.comparison);
  return worst;
}

}  // namespace lamprey::cli
