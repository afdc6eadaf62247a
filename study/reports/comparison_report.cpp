#include "study/reports/comparison_report.hpp"

#include <fmt/format.h>

#include "study/experiments/ratios.hpp"
#include "study/reports/answers.hpp"
#include "study/reports/profile_report.hpp"
#include "study/reports/run_tables.hpp"

namespace lamprey::study {
namespace {

Table nodes_table(const Comparison& comparison) {
  return table_of_runs(
      comparison, {"all nodes", "application", "abstraction", "suspension", "environment"},
      [](const Outcome& run) {
        const Meter& meter = run.statistics.reducer;
        return Table::Row{{count_text(meter.nodes()), count_text(meter.applications),
                           count_text(meter.abstractions), count_text(meter.suspensions),
                           count_text(meter.environments)}};
      });
}

Table memory_table(const Comparison& comparison) {
  return table_of_runs(
      comparison, {"reducer bytes", "peak heap", "collections", "collecting", "peak live"},
      [](const Outcome& run) {
        const Statistics& s = run.statistics;
        return Table::Row{{count_text(s.reducer.bytes()), size_text(s.peak_bytes),
                           count_text(s.collections),
                           s.collections > 0 ? duration_text(s.gc_seconds) : "-",
                           s.collections > 0 ? size_text(s.peak_live_bytes) : "-"}};
      });
}

BarChart nodes_chart(const Comparison& comparison, bool annotations) {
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
  if (run.answer_count == 0) text += "no";
  Listing listing{split(text, "\n")};
  if (listing.lines.size() > kMostLines) {
    listing.lines.resize(kMostLines);
    listing.lines.back() = "...";
  }
  return listing;
}

// Only a setting whose slowest run beat the fastest run of every other is called the fastest.
std::string fastest_text(const std::vector<const Outcome*>& runs) {
  if (runs.size() < 2) return "";
  if (std::ranges::any_of(runs, [](const Outcome* run) { return run->times.size() < 2; }))
    return " Each was timed once, which cannot tell the fastest; --repeat can.";
  const Outcome* best =
      std::ranges::min(runs, {}, [](const Outcome* run) { return run->statistics.seconds; });
  const auto rivals = std::ranges::count_if(runs, [&](const Outcome* run) {
    return run != best && std::ranges::min(run->times) <= std::ranges::max(best->times);
  });
  if (rivals > 0)
    return fmt::format(" No setting is clearly the fastest: the times of the best {} overlap.",
                       rivals + 1);
  return fmt::format(" Fastest: {}, {} in the median of {} runs.", setting_text(best->statistics),
                     duration_text(best->statistics.seconds), best->times.size());
}

std::string winners_text(const std::vector<const Outcome*>& runs) {
  const auto cells = [](const Outcome* run) { return run->statistics.reducer.cells; };
  if (std::ranges::all_of(runs,
                          [](const Outcome* run) { return run->statistics.reducer.calls == 0; })) {
    return "This reduces nothing, so the strategy makes no difference to it. The times differ "
           "only by chance.";
  }
  const Statistics& leanest = std::ranges::min(runs, {}, cells)->statistics;
  const auto ties = std::ranges::count(runs, leanest.reducer.cells, cells) - 1;
  return fmt::format(
      "Leanest: {}, {} cells{}{}.{}", setting_text(leanest), count_text(leanest.reducer.cells),
      leanest.reducer.scratch_cells > 0
          ? fmt::format(" and {} in scratch", count_text(leanest.reducer.scratch_cells))
          : "",
      ties > 0 ? fmt::format(" (level with {} more)", ties) : "", fastest_text(runs));
}

Table times_table(const Comparison& comparison) {
  std::vector<double> medians;
  for (const Outcome* run : ended_runs(comparison)) medians.push_back(run->statistics.seconds);
  const double full = full_bar(medians);
  return table_of_runs(
      comparison, {"median", "fastest", "slowest", "runs"}, [&](const Outcome& run) {
        return Table::Row{
            {duration_text(run.statistics.seconds), duration_text(std::ranges::min(run.times)),
             duration_text(std::ranges::max(run.times)), count_text(run.times.size())},
            run.statistics.seconds / full};
      });
}

void add_left_out(Document& report, const Comparison& comparison) {
  constexpr std::size_t kMostShown = 10;
  if (comparison.left_out.empty()) return;
  Table table{{"term", "why", ""}, 2};
  for (const Comparison& term :
       std::span(comparison.left_out).first(std::min(kMostShown, comparison.left_out.size()))) {
    const auto failed =
        std::ranges::find_if(term.runs, [](const Outcome& run) { return run.failure.has_value(); });
    table.rows.push_back(
        {{short_place(term.goal), is_refused(term) ? term.runs[0].diagnostics.at(0).message
                                  : failed == term.runs.end()
                                      ? "interrupted"
                                      : fmt::format("{}: {}", setting_text(failed->statistics),
                                                    failed->failure->message)}});
  }
  report.add(Paragraph{fmt::format("The sums leave out {} that not every setting normalised.",
                                   counted(comparison.left_out.size(), "term"))},
             table);
}

}  // namespace

std::string agreement_text(const Comparison& comparison) {
  if (!comparison.disagreement.empty())
    return fmt::format("The strategies DISAGREE: {}.", comparison.disagreement);
  const std::vector<const Outcome*> ended = ended_runs(comparison);
  if (ended.empty()) return "No run came to its end.";
  const std::size_t answers = ended[0]->answer_count;
  const std::string found = comparison.terms > 0 ? counted(comparison.terms, "normal form")
                            : answers > 0        ? counted(answers, "answer")
                                                 : "no answer";
  if (comparison.runs.size() == 1) return fmt::format("The one setting gives {}.", found);
  return fmt::format(
      "{} agree: {}{}.",
      ended.size() == comparison.runs.size()
          ? fmt::format("All {} settings", ended.size())
          : fmt::format("The {} of {} settings that ended", ended.size(), comparison.runs.size()),
      found, comparison.terms > 0 ? "" : ", and the same output");
}

Table cells_table(const Comparison& comparison) {
  const double full = full_bar_of_cells(comparison);
  const bool has_baseline = std::ranges::any_of(
      comparison.runs, [](const Outcome& run) { return run.statistics.strategy == kBaseline; });
  const std::string baseline = has_baseline || comparison.runs.empty()
                                   ? std::string(kBaseline)
                                   : comparison.runs[0].statistics.strategy;
  // Bare terms are compared by their β-steps too.
  const bool is_bare = comparison.terms > 0;
  return table_of_runs(
      comparison,
      {"cells", fmt::format("cells ÷\n{}'s", baseline), "time", "scratch\ncells",
       is_bare ? "β-steps" : "term\nnodes"},
      [&](const Outcome& run) {
        const Statistics& s = run.statistics;
        const Meter& meter = s.reducer;
        return Table::Row{
            {count_text(meter.cells),
             ratio_text(ratio(&meter, comparison.meter(baseline, s.annotations), cells_of)),
             duration_text(s.seconds), count_text(meter.scratch_cells),
             count_text(is_bare ? meter.beta_steps : meter.term_nodes())},
            static_cast<double>(meter.cells) / full};
      });
}

void add_details(Document& report, Comparison comparison) {
  std::erase_if(comparison.runs, [](const Outcome& run) { return run.failure.has_value(); });
  BarCharts charts{{{"application", Colour::Application},
                    {"abstraction", Colour::Abstraction},
                    {"suspension", Colour::Suspension},
                    {"environment", Colour::Environment}},
                   {nodes_chart(comparison, false), nodes_chart(comparison, true)}};
  std::erase_if(charts.charts, [](const BarChart& chart) { return chart.bars.empty(); });
  report.add(nodes_table(comparison), charts, memory_table(comparison));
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
  Document report{title_of(file, comparison.goal)};
  const std::vector<const Outcome*> ended = ended_runs(comparison);
  const bool is_sound = !ended.empty() && comparison.disagreement.empty();
  if (is_sound && add_profiles(report, comparison)) report.add(Heading{"The runs"});
  if (is_sound) report.add(Paragraph{winners_text(ended)});
  report.add(Paragraph{agreement_text(comparison)});
  if (!ended.empty()) report.add(answer_listing(*ended[0]));
  add_left_out(report, comparison);
  report.add(Heading{"What head normalisation put on the heap"}, cells_table(comparison));
  if (std::ranges::any_of(ended, [](const Outcome* run) { return run->times.size() > 1; }))
    report.add(Heading{"Time"}, times_table(comparison));
  if (!ended.empty()) {
    report.add(Fold{"Nodes by kind, and the collector"});
    add_details(report, comparison);
  }
  report.add(Fold{"Strategies and units"}, strategy_definitions(), unit_definitions());
  return report;
}

}  // namespace lamprey::study
