#include <fmt/core.h>

#include "cli/report/svg.hpp"
#include "cli/study/claims.hpp"
#include "cli/study/tables.hpp"

namespace lamprey::cli {
namespace {

const PublishedCounts* find_published(std::span<const PublishedCounts> published,
                                      std::string_view strategy) {
  const auto found =
      std::find_if(published.begin(), published.end(),
                   [&](const PublishedCounts& counts) { return counts.strategy == strategy; });
  return found == published.end() ? nullptr : &*found;
}

std::string published_ratio(std::span<const PublishedCounts> published, std::string_view strategy) {
  const PublishedCounts* counts = find_published(published, strategy);
  if (counts == nullptr) return "-";
  return ratio_text(static_cast<double>(counts->nodes) /
                    static_cast<double>(find_published(published, kBaseline)->nodes));
}

std::string published_text(const PublishedCounts* counts, std::uint64_t PublishedCounts::*field) {
  return counts != nullptr ? count_text(counts->*field) : "-";
}

std::vector<const Outcome*> unannotated_runs(const Comparison& comparison) {
  std::vector<const Outcome*> runs;
  for (const Outcome& run : comparison.runs) {
    if (!run.statistics.annotations) runs.push_back(&run);
  }
  return runs;
}

Table thesis_table(const Study& study) {
  Table table{{"workload", "strategy", "thesis nodes", "thesis bytes", "thesis ratio", "our nodes",
               "our bytes", "our ratio"},
              2};
  for (const auto& [workload, comparison] : study.workloads) {
    const std::vector<const Outcome*> runs = unannotated_runs(comparison);
    std::uint64_t most = 1;
    for (const Outcome* run : runs)
      most = std::max(most, run->failure ? 0 : run->statistics.reducer.nodes());
    for (const Outcome* run : runs) {
      const std::string& strategy = run->statistics.strategy;
      const Meter& meter = run->statistics.reducer;
      const PublishedCounts* counts = find_published(workload->published, strategy);
      Table::Row row{{std::string(run == runs[0] ? workload->name : ""), strategy,
                      published_text(counts, &PublishedCounts::nodes),
                      published_text(counts, &PublishedCounts::bytes),
                      published_ratio(workload->published, strategy)}};
      if (run->failure) {
        row.cells.emplace_back("stopped");
      } else {
        row.cells.insert(row.cells.end(),
                         {count_text(meter.nodes()), count_text(meter.bytes()),
                          ratio_text(ratio(&meter, comparison.meter(kBaseline, false), nodes_of))});
        row.bar = static_cast<double>(meter.nodes()) / static_cast<double>(most);
      }
      table.rows.push_back(row);
    }
  }
  return table;
}

Table size_table(const Study& study) {
  Table table{{"input nodes", "thesis implicit", "thesis combined", "thesis ratio"}};
  for (const Outcome* run : unannotated_runs(study.sizes[0].comparison))
    table.columns.push_back(run->statistics.strategy);
  table.columns.emplace_back("ratio");
  for (const auto& [nodes, published, comparison] : study.sizes) {
    Table::Row row{{count_text(static_cast<std::uint64_t>(nodes)),
                    published_text(find_published(published, "implicit"), &PublishedCounts::nodes),
                    published_text(find_published(published, kBaseline), &PublishedCounts::nodes),
                    published_ratio(published, "implicit")}};
    for (const Outcome* run : unannotated_runs(comparison))
      row.cells.push_back(run->failure ? "stopped" : count_text(run->statistics.reducer.nodes()));
    row.cells.push_back(ratio_text(
        ratio(comparison.meter("implicit", false), comparison.meter(kBaseline, false), nodes_of)));
    table.rows.push_back(row);
  }
  return table;
}

LineChart size_chart(const Study& study) {
  LineChart chart{"Nodes made, by size of input", "nodes in the compiler's input"};
  const std::vector<const Outcome*> settings = unannotated_runs(study.sizes[0].comparison);
  std::vector<LineChart::Line> published_lines;
  for (std::size_t i = 0; i < settings.size(); ++i) {
    const std::string& strategy = settings[i]->statistics.strategy;
    LineChart::Line& ours = chart.lines.emplace_back(LineChart::Line{strategy, i});
    for (const Study::Size& size : study.sizes) {
      const Meter* meter = size.comparison.meter(strategy, false);
      if (meter != nullptr && meter->nodes() > 0)
        ours.points.emplace_back(size.nodes, meter->nodes());
    }
    LineChart::Line theirs{strategy + " (thesis)", i, {}, true};
    for (const auto& [nodes, published] : term_sizes()) {
      if (const PublishedCounts* counts = find_published(published, strategy))
        theirs.points.emplace_back(nodes, counts->nodes);
    }
    if (!theirs.points.empty()) published_lines.push_back(theirs);
  }
  chart.lines.insert(chart.lines.end(), published_lines.begin(), published_lines.end());
  return chart;
}

ChartGroup kind_charts(const Study& study) {
  ChartGroup group = kinds_of_node();
  for (const auto& [workload, comparison] : study.workloads)
    group.charts.push_back(nodes_by_kind(comparison, false, std::string(workload->name)));
  return group;
}

ChartGroup annotation_charts(const Study& study) {
  ChartGroup group{{"cells, annotations off", "cells, annotations on"}};
  for (const auto& [workload, comparison] : study.workloads)
    group.charts.push_back(cells_by_setting(comparison, std::string(workload->name)));
  return group;
}

}  // namespace

Document study_report(const Study& study) {
  Document report{"Reduction strategies and their use of the heap"};
  const auto add = [&](auto... blocks) { (report.blocks.emplace_back(std::move(blocks)), ...); };
  add(
      Paragraph{fmt::format("lamprey {}, scale {}. The figures marked \"thesis\" are published in "
                            "Xiaochu Qi's Reduction Strategies in Lambda Term "
                            "Normalization and their Effects on Heap Usage. They come from other "
                            "programs on another machine, so compare "
                            "the ratios and not the counts. All other figures are from this run.",
                            version(), study.scale)});
  add(Heading{"Heap usage"},
      Paragraph{"What head normalisation put on the heap with annotations off, as in the thesis. A "
                "ratio is nodes over those of combined."},
      kind_charts(study), thesis_table(study));
  if (!study.sizes.empty()) {
    add(Heading{"The effect of term size"},
        Paragraph{"Nodes made by the compiler on one input, with annotations off. A ratio is "
                  "implicit over combined. The thesis's inputs had 31, 49, 103 and 202 nodes."},
        size_chart(study), size_table(study));
  }
  add(Heading{"Annotations"},
      Paragraph{"Each workload again, without and with leave to skip closed terms."},
      annotation_charts(study));
  for (const auto& [workload, comparison] : study.workloads) {
    add(Heading{fmt::format("{}: {}", workload->name, comparison.goal)},
        Paragraph{fmt::format("{} {}", workload->summary, agreement_text(comparison))},
        heap_table(comparison), detail_table(comparison));
  }
  add(Heading{"The thesis's claims, by this run"});
  for (const Verdict& verdict : judge_claims(study)) add(verdict);
  return report;
}

Table study_csv(const Study& study) {
  Table table = csv_table({"experiment", "workload", "input_nodes"});
  for (const auto& [workload, comparison] : study.workloads)
    add_csv_rows(table, {"heap", std::string(workload->name), ""}, comparison);
  for (const Study::Size& size : study.sizes)
    add_csv_rows(table, {"term_size", "compiler", std::to_string(size.nodes)}, size.comparison);
  return table;
}

std::string study_chart(const Study& study) {
  return to_svg_file(kind_charts(study),
                     "Nodes that head normalisation put on the heap, annotations off");
}

}  // namespace lamprey::cli
