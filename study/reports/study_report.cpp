#include "study/reports/study_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "study/experiments/claims.hpp"
#include "study/experiments/explanation.hpp"
#include "study/experiments/ratios.hpp"
#include "study/reports/comparison_report.hpp"
#include "study/reports/profile_report.hpp"

namespace lamprey::study {
namespace {

std::string measured_text(const Meter* meter, Measure measure) {
  return meter != nullptr ? count_text(measure(*meter)) : "-";
}

std::string published_text(std::span<const PublishedCounts> published, std::string_view strategy) {
  const PublishedCounts* counts = find_published(published, strategy);
  return counts != nullptr ? count_text(counts->nodes) : "-";
}

// In each table our figures come first, so that a narrow screen shows them.
Table counts_table(const Study& study) {
  Table table{{"strategy", "term\nnodes", "term nodes ÷\ncombined's", "all nodes ÷\ncombined's",
               "thesis:\nnodes", "thesis: nodes ÷\ncombined's"},
              1};
  for (const auto& [workload, experiment] : study.workloads) {
    const Comparison& runs = experiment.thesis;
    table.rows.push_back({{std::string(workload->name)}});
    for (const std::string& strategy : StrategyRegistry().names()) {
      table.rows.push_back({{strategy, measured_text(runs.meter(strategy, false), term_nodes_of),
                             ratio_text(ratio(runs, strategy)),
                             ratio_text(ratio(runs, strategy, kBaseline, nodes_of)),
                             published_text(workload->published, strategy),
                             ratio_text(published_ratio(workload->published, strategy))}});
    }
  }
  return table;
}

Table size_table(const Study& study) {
  Table table{{"input\nnodes", "implicit ÷\ncombined", "the same,\nin the thesis",
               "the same,\nno condition", "implicit:\nterm nodes", "combined:\nterm nodes"}};
  for (const auto& [nodes, published, experiment] : study.sizes) {
    table.rows.push_back(
        {{count_text(static_cast<std::uint64_t>(nodes)),
          ratio_text(ratio(experiment.thesis, "implicit")),
          ratio_text(published_ratio(published, "implicit")),
          ratio_text(ratio(experiment.modern, "implicit")),
          measured_text(experiment.thesis.meter("implicit", false), term_nodes_of),
          measured_text(experiment.thesis.meter(kBaseline, false), term_nodes_of)}});
  }
  return table;
}

LineChart size_chart(const Study& study) {
  LineChart chart{"Term nodes of implicit ÷ combined's",
                  "nodes in the compiler's input",
                  {{{"the thesis", Colour::Thesis}},
                   {{"lamprey, under its conditions", Colour::Reproduced}},
                   {{"lamprey, no condition", Colour::Modern}}},
                  true,
                  1};
  const auto plot = [&](std::size_t line, std::int64_t nodes, std::optional<double> found) {
    if (found.value_or(0) > 0) chart.lines[line].points.emplace_back(nodes, *found);
  };
  for (const auto& [nodes, published] : term_sizes())
    plot(0, nodes, published_ratio(published, "implicit"));
  for (const Study::Size& size : study.sizes) {
    plot(1, size.nodes, ratio(size.experiment.thesis, "implicit"));
    plot(2, size.nodes, ratio(size.experiment.modern, "implicit"));
  }
  return chart;
}

Table conditions_table(const Study& study) {
  Table table{{"workload", "no\ncondition"}, 1};
  for (std::string name : Conditions::thesis().names())
    table.columns.push_back(name.insert(name.find('-') + 1, "\n"));
  table.columns.insert(table.columns.end(), {"all\nthree", "the\nthesis"});
  for (const std::string_view rival : kRivals) {
    table.rows.push_back({{fmt::format("term nodes of {} ÷ combined's", rival)}});
    for (const auto& [workload, experiment] : study.workloads) {
      Table::Row row{{std::string(workload->name), ratio_text(ratio(experiment.modern, rival))}};
      for (const Comparison& single : experiment.single)
        row.cells.push_back(ratio_text(ratio(single, rival)));
      row.cells.push_back(ratio_text(ratio(experiment.thesis, rival)));
      row.cells.push_back(ratio_text(published_ratio(workload->published, rival)));
      table.rows.push_back(row);
    }
  }
  return table;
}

Table modern_table(const Study& study) {
  const std::vector<std::string> strategies = StrategyRegistry().names();
  Table table{{"workload"}, 1};
  table.columns.insert(table.columns.end(), strategies.begin(), strategies.end());
  const auto add_rows = [&](std::string_view unit, Measure measure) {
    for (const bool annotations : {false, true}) {
      table.rows.push_back({{fmt::format("{}, annotations {}", unit, annotations ? "on" : "off")}});
      for (const auto& [workload, experiment] : study.workloads) {
        Table::Row& row = table.rows.emplace_back(Table::Row{{std::string(workload->name)}});
        for (const std::string& strategy : strategies)
          row.cells.push_back(
              measured_text(experiment.modern.meter(strategy, annotations), measure));
      }
    }
  };
  add_rows("cells", cells_of);
  add_rows("scratch cells", [](const Meter& meter) { return meter.scratch_cells; });
  return table;
}

std::string leanest_text(const Study& study) {
  std::vector<std::string> winners;
  for (const auto& [workload, experiment] : study.workloads) {
    const Statistics* leanest = nullptr;
    for (const Outcome& run : experiment.modern.runs) {
      const Statistics& s = run.statistics;
      if (!run.failure && s.annotations &&
          (leanest == nullptr || s.reducer.cells < leanest->reducer.cells))
        leanest = &s;
    }
    if (leanest != nullptr)
      winners.push_back(fmt::format("{} on {}", leanest->strategy, workload->name));
  }
  if (winners.empty()) return "";
  return fmt::format(
      "Without the thesis's conditions, and with annotations, the fewest cells are those of {}. ",
      fmt::join(winners, ", "));
}

// Whatever is wrong with the runs, or else that they agree.
std::string agreement_text(const Study& study) {
  std::vector<const Experiment*> experiments;
  for (const Study::Result& result : study.workloads) experiments.push_back(&result.experiment);
  for (const Study::Size& size : study.sizes) experiments.push_back(&size.experiment);
  std::size_t ended = 0;
  bool is_whole = true;
  for (const Experiment* experiment : experiments) {
    for (const Comparison* comparison : experiment->comparisons()) {
      if (!comparison->disagreement.empty()) return agreement_text(*comparison);
      is_whole = is_whole && !comparison->runs.empty();
      for (const Outcome& run : comparison->runs) {
        ended += run.failure ? 0 : 1;
        is_whole = is_whole && !run.failure;
      }
    }
  }
  return fmt::format("In all {} runs{}, the settings agree on answers and output.", ended,
                     is_whole ? "" : " that ended");
}

void add_thesis_question(Document& report, const Study& study) {
  report.add(Heading{"Does the thesis hold?"});
  for (const Verdict& verdict : judge_claims(study)) report.add(verdict);
  report.add(Fold{"The counts under the thesis's conditions"},
             Paragraph{"Annotations are off. \"All nodes\" counts environment entries too."},
             counts_table(study));
  if (study.sizes.empty()) return;
  report.add(Fold{"The effect of term size"},
             Paragraph{"The compiler on one input, with annotations off. Every ratio is in term "
                       "nodes. The thesis's inputs had 31, 49, 103 and 202 nodes; the larger ones "
                       "run only with no condition."},
             LineCharts{{size_chart(study)}}, size_table(study));
}

// Each workload's bars have a scale of their own.
void add_kinds_by_workload(Document& report, const Study& study, Comparison Experiment::*part) {
  Table table{{"strategy", "cells"}, 1, {}, kind_names()};
  table.columns.insert(table.columns.end(), table.stack_names.begin(), table.stack_names.end());
  std::vector<BarChart> charts;
  for (const auto& [workload, experiment] : study.workloads) {
    const std::vector<const Outcome*> runs = ended_runs(experiment.*part);
    table.rows.push_back({{std::string(workload->name)}});
    for (const Outcome* run : runs) {
      Table::Row& row = table.rows.emplace_back(
          kinds_row(run->statistics.kinds, full_bar_of_cells(experiment.*part)));
      row.cells.insert(row.cells.begin(), run->statistics.strategy);
    }
    charts.push_back(kinds_chart(std::string(workload->name), runs));
  }
  report.add(with_legend_of_kinds(charts), table);
}

void add_explanation_question(Document& report, const Study& study) {
  report.add(Heading{"Is the thesis right about why?"},
             Paragraph{summarise_explanation(study) +
                       " When a reduction ends, each cell that it made is of one kind:"},
             kind_definitions());
  for (const Verdict& verdict : judge_explanation(study)) report.add(verdict);
  report.add(Paragraph{"Cells by kind under the thesis's conditions, with annotations off:"});
  add_kinds_by_workload(report, study, &Experiment::thesis_kinds);
  report.add(Fold{"Cells by kind with no condition, and annotations off"});
  add_kinds_by_workload(report, study, &Experiment::modern_kinds);
}

void add_modern_question(Document& report, const Study& study, bool in_full) {
  report.add(
      Heading{"What changes on a modern machine?"},
      Paragraph{leanest_text(study) + "The conditions are three habits of the thesis's machine:"},
      Definitions{{{"normal-binding", "a variable's value is normalised before it is bound"},
                   {"read-atoms", "combined suspends no constant, variable or index"},
                   {"huet-only", "patterns too are solved by imitation and projection"}}},
      Fold{"How far each condition moves each ratio"},
      Paragraph{"Annotations are off. A condition's column has that one alone."},
      conditions_table(study), Fold{"Today's runs: no condition"}, modern_table(study));
  if (!in_full) return;
  for (const auto& [workload, experiment] : study.workloads) {
    report.add(
        Fold{fmt::format("{}: {}, no condition", workload->name, experiment.modern.goal)},
        Paragraph{fmt::format("{} {}", workload->summary, agreement_text(experiment.modern))},
        cells_table(experiment.modern));
    add_details(report, experiment.modern);
  }
}

}  // namespace

RatioChart study_chart(const Study& study) {
  RatioChart chart{"Term nodes ÷ combined's, log scale",
                   {"lamprey", Colour::Reproduced},
                   {"thesis", Colour::Thesis}};
  for (const auto& [workload, experiment] : study.workloads) {
    for (const std::string_view rival : kRivals) {
      chart.rows.push_back({std::string(rival == kRivals[0] ? workload->name : ""),
                            std::string(rival), ratio(experiment.thesis, rival),
                            published_ratio(workload->published, rival)});
    }
  }
  return chart;
}

Document study_report(const Study& study, bool in_full) {
  Document report{"Reduction strategies and their use of the heap"};
  report.add(
      Paragraph{summarise(study)}, study_chart(study), strategy_definitions(),
      Paragraph{"The thesis calls implicit \"eager substitution\"; eager is the strategy that "
                "its conclusions propose, and adaptive is lamprey's own."},
      unit_definitions());
  add_thesis_question(report, study);
  add_explanation_question(report, study);
  add_modern_question(report, study, in_full);
  report.add(
      Heading{"This run"},
      Paragraph{fmt::format(
          "lamprey {}, scale {}. {} The thesis is Xiaochu Qi's Reduction Strategies in Lambda Term "
          "Normalization and their Effects on Heap Usage. Its figures come from other programs on "
          "another machine, so compare the ratios and not the counts.{}",
          version(), study.scale, agreement_text(study),
          in_full ? "" : " --stats adds each workload's times, kinds of node and collections.")});
  return report;
}

}  // namespace lamprey::study
