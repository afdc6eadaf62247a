#include "cli/study/tables.hpp"

#include <fmt/core.h>

#include <utility>

namespace lamprey::cli {
namespace {

const char* on_or_off(const Outcome& run) { return run.statistics.annotations ? "on" : "off"; }

std::optional<double> ratio_to_baseline(const Comparison& comparison, const Outcome& run) {
  return ratio(run.failure ? nullptr : &run.statistics.reducer,
               comparison.meter(kBaseline, run.statistics.annotations), cells_of);
}

// A row for each run; one that did not end says why in place of its numbers.
template <typename Numbers>
Table table_of_runs(const Comparison& comparison, std::vector<std::string> columns,
                    const Numbers& numbers) {
  columns.insert(columns.begin(), {"annotations", "strategy"});
  Table table{columns, 2};
  std::string_view group;
  for (const Outcome& run : comparison.runs) {
    Table::Row row = run.failure ? Table::Row{{"stopped: " + run.failure->message}} : numbers(run);
    const bool begins_group = std::exchange(group, on_or_off(run)) != on_or_off(run);
    row.cells.insert(row.cells.begin(),
                     {begins_group ? on_or_off(run) : "", run.statistics.strategy});
    table.rows.push_back(row);
  }
  return table;
}

}  // namespace

std::uint64_t nodes_of(const Meter& meter) { return meter.nodes(); }

std::uint64_t cells_of(const Meter& meter) { return meter.cells; }

std::optional<double> ratio(const Meter* meter, const Meter* baseline,
                            std::uint64_t (*measure)(const Meter&)) {
  if (meter == nullptr || baseline == nullptr || measure(*baseline) == 0) return std::nullopt;
  return static_cast<double>(measure(*meter)) / static_cast<double>(measure(*baseline));
}

std::string ratio_text(std::optional<double> ratio) {
  return ratio ? fmt::format("{:.2f}", *ratio) : "-";
}

std::string agreement_text(const Comparison& comparison) {
  if (!comparison.disagreement.empty())
    return fmt::format("The strategies DISAGREE: {}.", comparison.disagreement);
  const auto ended = [](const Outcome& run) { return !run.failure; };
  const auto first = std::find_if(comparison.runs.begin(), comparison.runs.end(), ended);
  if (first == comparison.runs.end()) return "No run came to its end.";
  const auto count = static_cast<std::size_t>(std::count_if(first, comparison.runs.end(), ended));
  const std::size_t answers = first->answer_count;
  return fmt::format(
      "{} agree: {} answer{}, and the same output.",
      count == comparison.runs.size()
          ? fmt::format("All {} settings", count)
          : fmt::format("The {} of {} settings that ended", count, comparison.runs.size()),
      answers == 0 ? "no" : std::to_string(answers), answers > 1 ? "s" : "");
}

Table heap_table(const Comparison& comparison) {
  std::uint64_t most = 1;
  for (const Outcome& run : comparison.runs)
    most = std::max(most, run.failure ? 0 : run.statistics.reducer.cells);
  return table_of_runs(
      comparison, {"nodes", "cells", "bytes", "peak heap", "time", "× combined"},
      [&](const Outcome& run) {
        const Statistics& s = run.statistics;
        return Table::Row{
            {count_text(s.reducer.nodes()), count_text(s.reducer.cells),
             count_text(s.reducer.bytes()), size_text(s.peak_bytes), duration_text(s.seconds),
             ratio_text(ratio_to_baseline(comparison, run))},
            static_cast<double>(s.reducer.cells) / static_cast<double>(most)};
      });
}

Table detail_table(const Comparison& comparison) {
  return table_of_runs(
      comparison,
      {"application", "abstraction", "suspension", "environment", "GCs", "GC time", "peak live"},
      [](const Outcome& run) {
        const Statistics& s = run.statistics;
        const Meter& meter = s.reducer;
        return Table::Row{{count_text(meter.applications), count_text(meter.abstractions),
                           count_text(meter.suspensions), count_text(meter.environments),
                           count_text(s.collections),
                           s.collections > 0 ? duration_text(s.gc_seconds) : "-",
                           s.collections > 0 ? size_text(s.peak_live_bytes) : "-"}};
      });
}

ChartGroup kinds_of_node() { return {{"application", "abstraction", "suspension", "environment"}}; }

BarChart nodes_by_kind(const Comparison& comparison, bool annotations, std::string title) {
  BarChart chart{std::move(title)};
  for (const Outcome& run : comparison.runs) {
    if (run.statistics.annotations != annotations) continue;
    const Meter& meter = run.statistics.reducer;
    BarChart::Bar bar{
        run.statistics.strategy, {}, run.failure ? "stopped" : count_text(meter.nodes())};
    for (const std::uint64_t count :
         {meter.applications, meter.abstractions, meter.suspensions, meter.environments}) {
      bar.values.push_back(run.failure ? 0 : static_cast<double>(count));
    }
    chart.bars.push_back(bar);
  }
  return chart;
}

BarChart cells_by_setting(const Comparison& comparison, std::string title) {
  BarChart chart{std::move(title)};
  for (const Outcome& run : comparison.runs) {
    if (run.statistics.annotations) continue;
    for (const bool annotations : {false, true}) {
      const Meter* meter = comparison.meter(run.statistics.strategy, annotations);
      BarChart::Bar bar{annotations ? "" : run.statistics.strategy,
                        {0, 0},
                        meter != nullptr ? count_text(meter->cells) : "stopped"};
      if (meter != nullptr) bar.values[annotations ? 1 : 0] = static_cast<double>(meter->cells);
      chart.bars.push_back(bar);
    }
  }
  return chart;
}

Table csv_table(std::vector<std::string> label_columns) {
  label_columns.insert(label_columns.end(), {"query",
                                             "strategy",
                                             "annotations",
                                             "status",
                                             "agree",
                                             "nodes",
                                             "cells",
                                             "bytes",
                                             "application",
                                             "abstraction",
                                             "suspension",
                                             "environment",
                                             "ratio_to_combined",
                                             "heap_cells",
                                             "peak_bytes",
                                             "peak_live_bytes",
                                             "collections",
                                             "gc_seconds",
                                             "seconds",
                                             "error"});
  return {label_columns};
}

void add_csv_rows(Table& table, const std::vector<std::string>& labels,
                  const Comparison& comparison) {
  for (const Outcome& run : comparison.runs) {
    const Statistics& s = run.statistics;
    const Meter& meter = s.reducer;
    std::vector<std::string> cells = labels;
    const auto add = [&](const auto&... values) {
      (cells.push_back(fmt::format("{}", values)), ...);
    };
    const std::optional<double> relative = ratio_to_baseline(comparison, run);
    add(comparison.goal, s.strategy, on_or_off(run), run.status(), comparison.disagreement.empty(),
        meter.nodes(), meter.cells, meter.bytes(), meter.applications, meter.abstractions,
        meter.suspensions, meter.environments, relative ? fmt::format("{:.4f}", *relative) : "",
        s.heap_cells, s.peak_bytes, s.peak_live_bytes, s.collections,
        fmt::format("{:.6f}", s.gc_seconds), fmt::format("{:.6f}", s.seconds),
        run.failure ? run.failure->message : "");
    table.rows.push_back({cells});
  }
}

Document comparison_report(const Comparison& comparison, std::string_view file) {
  ChartGroup kinds = kinds_of_node();
  kinds.charts = {nodes_by_kind(comparison, false, "Nodes, annotations off"),
                  nodes_by_kind(comparison, true, "Nodes, annotations on")};
  return {file.empty() ? comparison.goal : fmt::format("{}: {}", file, comparison.goal),
          {Paragraph{agreement_text(comparison)},
           Heading{"What head normalisation put on the heap"}, heap_table(comparison),
           Heading{"Nodes by kind, and the collector"}, detail_table(comparison), kinds}};
}

std::string render(const Document& document, Format format) {
  if (format == Format::Html) return to_html(document);
  return format == Format::Markdown ? to_markdown(document) : to_text(document);
}

}  // namespace lamprey::cli
