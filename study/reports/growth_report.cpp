#include "study/reports/growth_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "study/reports/comparison_report.hpp"
#include "study/reports/profile_report.hpp"

namespace lamprey::study {
namespace {

std::vector<std::string> strategies_with(const Growth& growth, bool annotations) {
  std::vector<std::string> names;
  for (const Setting& setting : growth.settings) {
    if (setting.annotations == annotations) names.push_back(setting.strategy);
  }
  return names;
}

// Empty if no strategy has an exponent.
std::string exponents_text(const Growth& growth, bool annotations) {
  // Exponents that are nearer to each other say nothing about the strategies.
  constexpr double kLeastGap = 0.05;
  std::vector<std::pair<double, std::string>> found;
  for (const std::string& strategy : strategies_with(growth, annotations)) {
    if (const std::optional<double> exponent = growth.exponent({strategy, annotations}))
      found.emplace_back(*exponent, strategy);
  }
  if (found.empty()) return "";
  const auto [least, most] = std::ranges::minmax(found, {}, &std::pair<double, std::string>::first);
  const std::string start = "With " + annotations_text(annotations) + ", the cells";
  if (found.size() > 1 && most.first - least.first < kLeastGap)
    return fmt::format("{} of all {} strategies grow as about {}^{:.1f}. ", start, found.size(),
                       growth.variable, most.first);
  return fmt::format("{} of {} grow as {}^{:.2f}{}. ", start, most.second, growth.variable,
                     most.first,
                     found.size() > 1 ? fmt::format(", and those of {} as {}^{:.2f}", least.second,
                                                    growth.variable, least.first)
                                      : "");
}

std::string sizes_text(const Growth& growth) {
  for (const auto& [value, comparison] : growth.points) {
    if (!comparison.disagreement.empty())
      return fmt::format("At {} = {}: {}", growth.variable, value, agreement_text(comparison));
  }
  for (const auto& [value, comparison] : growth.points) {
    const std::vector<const Outcome*> ended = ended_runs(comparison);
    if (!ended.empty() && ended[0]->answer_count == 0)
      return fmt::format("The settings agree, but at {} = {} the goal has no answer.",
                         growth.variable, value);
  }
  return "At each size, the settings that ended agree on answers and output.";
}

std::string cells_text(const Outcome* run) {
  if (run == nullptr) return "-";
  if (!run->failure) return count_text(run->statistics.reducer.cells);
  return run->failed_by(Failure::Kind::Limit) ? "stopped" : "error";
}

Table sizes_table(const Growth& growth, bool annotations, std::string (*figure)(const Outcome*)) {
  Table table{{growth.variable}};
  const std::vector<std::string> strategies = strategies_with(growth, annotations);
  table.columns.insert(table.columns.end(), strategies.begin(), strategies.end());
  for (const auto& [value, comparison] : growth.points) {
    Table::Row& row = table.rows.emplace_back(Table::Row{{fmt::format("{}", value)}});
    for (const std::string& strategy : strategies)
      row.cells.push_back(figure(run_of(comparison, strategy, annotations)));
  }
  return table;
}

Table cells_by_size(const Growth& growth, bool annotations) {
  Table table = sizes_table(growth, annotations, cells_text);
  Table::Row& last = table.rows.emplace_back(Table::Row{{"exponent"}});
  for (const std::string& strategy : strategies_with(growth, annotations))
    last.cells.push_back(ratio_text(growth.exponent({strategy, annotations})));
  return table;
}

// The median and, if there were repeats, half the distance from the fastest to the slowest.
std::string time_text(const Outcome* run) {
  if (run == nullptr || run->failure) return "-";
  const auto [least, most] = std::ranges::minmax(run->times);
  const double median = run->statistics.seconds;
  if (run->times.size() < 2 || median == 0) return duration_text(median);
  return fmt::format("{} ±{:.0f}%", duration_text(median), 50 * (most - least) / median);
}

// It has no chart unless some line has two points.
LineCharts growth_chart(const Growth& growth, bool annotations) {
  LineChart chart{
      fmt::format("Cells, {}, log-log", annotations_text(annotations)), growth.variable, {}};
  for (const Series& series : series_of(strategies_with(growth, annotations))) {
    LineChart::Line& line = chart.lines.emplace_back(LineChart::Line{series});
    for (const auto& [value, comparison] : growth.points) {
      const Meter* meter = comparison.meter(series.name, annotations);
      if (value > 0 && meter != nullptr && meter->cells > 0)
        line.points.emplace_back(value, meter->cells);
    }
    if (line.points.empty()) chart.lines.pop_back();
  }
  if (std::ranges::all_of(chart.lines, [](const auto& line) { return line.points.size() < 2; }))
    return {};
  return {{with_equal_lines_merged(chart)}, true};
}

void add_stops(Document& report, const Growth& growth, bool annotations) {
  for (const auto& [value, comparison] : growth.points) {
    for (const Outcome& run : comparison.runs) {
      if (run.statistics.annotations != annotations || !run.failed_by(Failure::Kind::Limit))
        continue;
      report.add(Paragraph{fmt::format("{} stopped at {} = {}, and ran no larger size: {}.",
                                       run.statistics.strategy, growth.variable, value,
                                       run.failure.value_or(Failure{}).message)});
    }
  }
}

// Of the largest size at which the most runs ended.
void add_largest_profile(Document& report, const Growth& growth) {
  const auto largest = std::ranges::max_element(
      growth.points.rbegin(), growth.points.rend(), {},
      [](const Growth::Point& point) { return ended_runs(point.comparison).size(); });
  if (largest == growth.points.rend()) return;
  Document part{"", {Heading{fmt::format("Where, at {} = {}", growth.variable, largest->value)}}};
  if (add_profiles(part, largest->comparison))
    report.blocks.insert(report.blocks.end(), part.blocks.begin(), part.blocks.end());
}

}  // namespace

Document growth_report(const Growth& growth, std::string_view file) {
  Document report{title_of(file, growth.goal)};
  const std::string exponents = exponents_text(growth, true) + exponents_text(growth, false);
  report.add(
      Paragraph{
          exponents.empty()
              ? "There is no growth to fit: that takes two sizes at which the reducer made cells."
              : exponents},
      Paragraph{sizes_text(growth)});
  for (const bool annotations : {true, false}) {
    if (strategies_with(growth, annotations).empty()) continue;
    report.add(Heading{"The reducer's cells, with " + annotations_text(annotations)},
               cells_by_size(growth, annotations), growth_chart(growth, annotations));
    add_stops(report, growth, annotations);
    report.add(Fold{"Time, with " + annotations_text(annotations)},
               sizes_table(growth, annotations, time_text));
  }
  add_largest_profile(report, growth);
  return report;
}

}  // namespace lamprey::study
