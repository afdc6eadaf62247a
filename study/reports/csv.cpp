#include "study/reports/csv.hpp"

#include <fmt/format.h>

#include "study/experiments/explanation.hpp"
#include "study/experiments/ratios.hpp"
#include "study/reports/document.hpp"

namespace lamprey::study {
namespace {

Table csv_table(const std::string& label_columns) {
  return {
      split(label_columns +
                " query strategy annotations status agree nodes cells bytes application"
                " abstraction suspension environment ratio_to_combined heap_cells peak_bytes"
                " peak_live_bytes collections gc_seconds seconds error term_nodes"
                " scratch_cells conditions head ahead deferred passing least_seconds most_seconds",
            " ")};
}

void add_rows(Table& table, const std::vector<std::string>& labels, const Comparison& comparison) {
  for (const Outcome& run : comparison.runs) {
    const Statistics& s = run.statistics;
    const Meter& meter = s.reducer;
    std::vector<std::string> cells = labels;
    const auto add = [&](const auto&... values) {
      (cells.push_back(fmt::format("{}", values)), ...);
    };
    const std::optional<double> relative =
        ratio(run.failure ? nullptr : &meter, comparison.meter(kBaseline, s.annotations), cells_of);
    add(comparison.goal, s.strategy, s.annotations ? "on" : "off", run.status(),
        comparison.disagreement.empty(), meter.nodes(), meter.cells, meter.bytes(),
        meter.applications, meter.abstractions, meter.suspensions, meter.environments,
        relative ? fmt::format("{:.4f}", *relative) : "", s.heap_cells, s.peak_bytes,
        s.peak_live_bytes, s.collections, fmt::format("{:.6f}", s.gc_seconds),
        fmt::format("{:.6f}", s.seconds), run.failure ? run.failure->message : "",
        meter.term_nodes(), meter.scratch_cells, s.conditions.text());
    for (const Kind& kind : kKinds) add(s.sites.empty() ? "" : std::to_string(s.kinds.*kind.cells));
    const auto [least, most] = std::ranges::minmax(run.times);
    add(fmt::format("{:.6f}", least), fmt::format("{:.6f}", most));
    table.rows.push_back({cells});
  }
}

}  // namespace

std::string to_csv(const Comparison& comparison) {
  Table table = csv_table("");
  add_rows(table, {}, comparison);
  return to_csv(table);
}

std::string to_csv(const Growth& growth) {
  Table table = csv_table("");
  const std::size_t run_columns = table.columns.size();
  table.columns.insert(table.columns.end(), {"variable", "value", "exponent"});
  for (const auto& [value, comparison] : growth.points) {
    Table made;
    add_rows(made, {}, comparison);
    for (const Setting& setting : growth.settings) {
      const Outcome* run = run_of(comparison, setting.strategy, setting.annotations);
      Table::Row row = run != nullptr
                           ? made.rows[static_cast<std::size_t>(run - comparison.runs.data())]
                           : Table::Row{{comparison.goal, setting.strategy,
                                         setting.annotations ? "on" : "off", "skipped"}};
      const std::optional<double> exponent = growth.exponent(setting);
      row.cells.resize(run_columns);
      row.cells.insert(row.cells.end(), {growth.variable, std::to_string(value),
                                         exponent ? fmt::format("{:.4f}", *exponent) : ""});
      table.rows.push_back(row);
    }
  }
  return to_csv(table);
}

std::string to_csv(const Study& study) {
  Table table = csv_table("experiment workload input_nodes");
  for (const auto& [prefix, part] :
       {std::pair{std::string(), &Experiment::modern}, {"thesis_", &Experiment::thesis}}) {
    for (const auto& [workload, experiment] : study.workloads)
      add_rows(table, {prefix + "heap", std::string(workload->name), ""}, experiment.*part);
    for (const Study::Size& size : study.sizes) {
      add_rows(table,
               {prefix + "term_size", std::string(kSizedWorkload), std::to_string(size.nodes)},
               size.experiment.*part);
    }
  }
  for (const auto& [workload, experiment] : study.workloads) {
    for (const Comparison& comparison : experiment.single)
      add_rows(table, {"condition", std::string(workload->name), ""}, comparison);
  }
  const auto column = static_cast<std::size_t>(std::ranges::find(table.columns, "strategy") -
                                               table.columns.begin());
  std::stable_partition(table.rows.begin(), table.rows.end(),
                        [&](const Table::Row& row) { return is_from_thesis(row.cells[column]); });
  for (const auto& [workload, experiment] : study.workloads) {
    add_rows(table, {"kinds", std::string(workload->name), ""}, experiment.modern_kinds);
    add_rows(table, {"thesis_kinds", std::string(workload->name), ""}, experiment.thesis_kinds);
  }
  return to_csv(table);
}

}  // namespace lamprey::study
