#include "study/reports/run_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace lamprey::study {

std::vector<const Outcome*> ended_runs(const Comparison& comparison,
                                       std::optional<bool> annotations) {
  std::vector<const Outcome*> ended;
  for (const Outcome& run : comparison.runs) {
    if (!run.failure && (!annotations || annotations == run.statistics.annotations))
      ended.push_back(&run);
  }
  return ended;
}

Table table_of_runs(const Comparison& comparison, std::vector<std::string> columns,
                    const std::function<Table::Row(const Outcome&)>& numbers) {
  columns.insert(columns.begin(), "strategy");
  Table table{columns, 1};
  for (const bool annotations : {false, true}) {
    bool has_heading = false;
    for (const Outcome& run : comparison.runs) {
      if (run.statistics.annotations != annotations) continue;
      if (!std::exchange(has_heading, true))
        table.rows.push_back({{annotations_text(annotations)}});
      Table::Row row =
          run.failure ? Table::Row{{"stopped: " + run.failure->message}} : numbers(run);
      row.cells.insert(row.cells.begin(), run.statistics.strategy);
      table.rows.push_back(row);
    }
  }
  return table;
}

double full_bar_of_cells(const Comparison& comparison) {
  std::vector<double> cells;
  for (const Outcome* run : ended_runs(comparison))
    cells.push_back(static_cast<double>(run->statistics.reducer.cells));
  return full_bar(cells);
}

std::vector<Series> series_of(const std::vector<std::string>& strategies) {
  const std::map<std::string_view, Colour> colours{{"implicit", Colour::Implicit},
                                                   {"explicit", Colour::Explicit},
                                                   {"combined", Colour::Combined},
                                                   {"eager", Colour::Eager},
                                                   {"adaptive", Colour::Adaptive}};
  std::vector<Series> series;
  std::size_t guests = 0;
  for (const std::string& name : strategies) {
    const auto known = colours.find(name);
    series.push_back({name, known != colours.end() ? known->second
                            : guests++ % 2 == 0    ? Colour::Guest
                                                   : Colour::SecondGuest});
  }
  return series;
}

LineChart with_equal_lines_merged(LineChart chart) {
  for (const LineChart::Line& line : std::exchange(chart.lines, {})) {
    const auto twin = std::ranges::find(chart.lines, line.points, &LineChart::Line::points);
    if (twin == chart.lines.end()) {
      chart.lines.push_back(line);
    } else {
      twin->series.name += ", " + line.series.name;
    }
  }
  return chart;
}

std::string annotations_text(bool annotations) {
  return annotations ? "annotations on" : "annotations off";
}

std::string title_of(std::string_view program, const std::string& goal) {
  return program.empty() ? goal : fmt::format("{}: {}", program, goal);
}

std::string short_place(std::string_view place) {
  place.remove_prefix(place.rfind('/') + 1);
  if (place.ends_with(":1")) place.remove_suffix(2);
  return std::string(place);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

}  // namespace lamprey::study
