#include "study/reports/comparison_report.hpp"

#include <fmt/format.h>

#include <utility>

#include "study/experiments/ratios.hpp"
#include "study/reports/answers.hpp"

namespace lamprey::study {
namespace {

std::vector<const Outcome*> ended_runs(const Comparison& comparison) {
  std::vector<const Outcome*> ended;
  for (const Outcome& run : comparison.runs) {
    if (!run.failure) ended.push_back(&run);
  }
  return ended;
}

// A row for each run; one that did not end says why in place of its numbers.
template <typename Numbers>
Table table_of_runs(const Comparison& comparison, std::vector<std::string> columns,
                    const Numbers& numbers) {
  columns.insert(columns.begin(), "strategy");
  Table table{columns, 1};
  std::optional<bool> group;
  for (const Outcome& run : comparison.runs) {
    const Statistics& s = run.statistics;
    if (std::exchange(group, s.annotations) != s.annotations)
      table.rows.push_back({{s.annotations ? "annotations on" : "annotations off"}});
    Table::Row row = run.failure ? Table::Row{{"stopped: " + run.failure->message}} : numbers(s);
    row.cells.insert(row.cells.begin(), s.strategy);
    table.rows.push_back(row);
  }
  return table;
}

Table kinds_table(const Comparison& comparison) {
  return table_of_runs(
      comparison, {"all nodes", "application", "abstraction", "suspension", "environment"},
      [](const Statistics& s) {
        const Meter& meter = s.reducer;
        return Table::Row{{count_text(meter.nodes()), count_text(meter.applications),
                           count_text(meter.abstractions), count_text(meter.suspensions),
                           count_text(meter.environments)}};
      });
}

Table memory_table(const Comparison& comparison) {
  return table_of_runs(
      comparison, {"reducer bytes", "peak heap", "collections", "collecting", "peak live"},
      [](const Statistics& s) {
        return Table::Row{{count_text(s.reducer.bytes()), size_text(s.peak_bytes),
                           count_text(s.collections),
                           s.collections > 0 ? duration_text(s.gc_seconds) : "-",
                           s.collections > 0 ? size_text(s.peak_live_bytes) : "-"}};
      });
}

BarChart kinds_chart(const Comparison& comparison, bool annotations) {
  BarChart chart{annotations ? "All nodes, annotations on" : "All nodes, annotations off"};
  for (const Outcome* run : ended_runs(comparison)) {
    if (run->statistics.annotations != annotations) continue;
    const Meter& meter = run->statistics.reducer;
    chart.bars.push_back(
        {run->statistics.strategy,
         {meter.applications, meter.abstractions, meter.suspensions, meter.environments},
         count_text(meter.nodes())});
  }
  return chart;
}

// The first few lines of what the goal printed and answered.
Listing answer_listing(const Outcome& run) {
  constexpr std::size_t kMostLines = 6;
  std::string text = run.output + "\n";
  for (std::size_t i = 0; i < run.answers.size() && i < kMostLines; ++i)
    text += (i > 0 ? ";\n" : "") + answer_text(run.answers[i]);
  if (run.answers.empty()) text += "no";
  Listing listing{split(text, "\n")};
  if (listing.lines.size() > kMostLines) {
    listing.lines.resize(kMostLines);
    listing.lines.back() = "...";
  }
  return listing;
}

std::string winners_text(const std::vector<const Outcome*>& runs) {
  const auto cells = [](const Outcome* run) { return run->statistics.reducer.cells; };
  if (std::ranges::all_of(runs,
                          [](const Outcome* run) { return run->statistics.reducer.calls == 0; })) {
    return "This goal reduces nothing, so the strategy makes no difference to it. The times differ "
           "only by chance.";
  }
  const Statistics& leanest = std::ranges::min(runs, {}, cells)->statistics;
  const Statistics& fastest = std::ranges::min(runs, {}, [](const Outcome* run) {
                                return run->statistics.seconds;
                              })->statistics;
  const auto ties = std::ranges::count(runs, leanest.reducer.cells, cells) - 1;
  return fmt::format(
      "Leanest: {}, {} cells{}{}. Fastest, in one run of each: {}, {}.", setting_text(leanest),
      count_text(leanest.reducer.cells),
      leanest.reducer.scratch_cells > 0
          ? fmt::format(" and {} in scratch", count_text(leanest.reducer.scratch_cells))
          : "",
      ties > 0 ? fmt::format(" (level with {} more)", ties) : "", setting_text(fastest),
      duration_text(fastest.seconds));
}

}  // namespace

std::string agreement_text(const Comparison& comparison) {
  if (!comparison.disagreement.empty())
    return fmt::format("The strategies DISAGREE: {}.", comparison.disagreement);
  const std::vector<const Outcome*> ended = ended_runs(comparison);
  if (ended.empty()) return "No run came to its end.";
  const std::size_t answers = ended[0]->answer_count;
  return fmt::format(
      "{} agree: {} answer{}, and the same output.",
      ended.size() == comparison.runs.size()
          ? fmt::format("All {} settings", ended.size())
          : fmt::format("The {} of {} settings that ended", ended.size(), comparison.runs.size()),
      answers == 0 ? "no" : std::to_string(answers), answers > 1 ? "s" : "");
}

Table cells_table(const Comparison& comparison) {
  std::uint64_t most = 1;
  for (const Outcome* run : ended_runs(comparison))
    most = std::max(most, run->statistics.reducer.cells);
  return table_of_runs(
      comparison, {"cells", "cells ÷\ncombined's", "time", "scratch\ncells", "term\nnodes"},
      [&](const Statistics& s) {
        const Meter& meter = s.reducer;
        return Table::Row{
            {count_text(meter.cells),
             ratio_text(ratio(&meter, comparison.meter(kBaseline, s.annotations), cells_of)),
             duration_text(s.seconds), count_text(meter.scratch_cells),
             count_text(meter.term_nodes())},
            static_cast<double>(meter.cells) / static_cast<double>(most)};
      });
}

void add_details(Document& report, Comparison comparison) {
  std::erase_if(comparison.runs, [](const Outcome& run) { return run.failure.has_value(); });
  report.add(kinds_table(comparison),
             BarCharts{{{"application", Colour::Application},
                        {"abstraction", Colour::Abstraction},
                        {"suspension", Colour::Suspension},
                        {"environment", Colour::Environment}},
                       {kinds_chart(comparison, false), kinds_chart(comparison, true)}},
             memory_table(comparison));
}

Definitions strategy_definitions() {
  return {{{"implicit", "substitutes into the arguments at once, and leaves their redexes"},
           {"explicit", "puts every step of a substitution on the heap, as a suspension"},
           {"combined", "finds the head as implicit does, and suspends the arguments"},
           {"eager", "is implicit, but normalises the arguments as it substitutes"},
           {"adaptive", "is combined, but reduces arguments at once while that pays"}}};
}

Definitions unit_definitions() {
  return {{{"term nodes", "applications, abstractions and suspensions that reduction made"},
           {"cells", "the 8-byte words of those, and of environments on the heap"},
           {"scratch", "cells that implicit, eager and adaptive keep off the heap"},
           {"annotations", "marks on closed terms, which a substitution may then skip"}}};
}

Document comparison_report(const Comparison& comparison, std::string_view file) {
  Document report{file.empty() ? comparison.goal : fmt::format("{}: {}", file, comparison.goal)};
  const std::vector<const Outcome*> ended = ended_runs(comparison);
  if (!ended.empty() && comparison.disagreement.empty()) report.add(Paragraph{winners_text(ended)});
  report.add(Paragraph{agreement_text(comparison)});
  if (!ended.empty()) report.add(answer_listing(*ended[0]));
  report.add(Heading{"What head normalisation put on the heap"}, cells_table(comparison));
  if (!ended.empty()) {
    report.add(Fold{"Nodes by kind, and the collector"});
    add_details(report, comparison);
  }
  report.add(Fold{"Strategies and units"}, strategy_definitions(), unit_definitions());
  return report;
}

}  // namespace lamprey::study
