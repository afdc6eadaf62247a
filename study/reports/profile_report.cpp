#include "study/reports/profile_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "study/experiments/explanation.hpp"

namespace lamprey::study {
namespace {

constexpr std::size_t kMostSitesShown = 5;
// A shorter timeline has no shape to show.
constexpr std::size_t kFewestSamples = 8;

using Runs = std::vector<const Outcome*>;

// One site, with its cells in each of several runs.
struct SiteAcrossRuns {
  // With one run, that is all of its cells.
  std::uint64_t spread() const {
    const auto [least, most] = std::ranges::minmax(kinds, {}, &CellKinds::total);
    return most.total() - (kinds.size() > 1 ? least.total() : 0);
  }

  const Site* site = nullptr;
  std::vector<CellKinds> kinds;
};

// Those at which the reducer made something; the one where the runs differ most comes first.
std::vector<SiteAcrossRuns> sites_across(const Runs& runs) {
  std::vector<SiteAcrossRuns> sites;
  std::map<std::string_view, std::size_t> numbers;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (const Site& site : runs[i]->statistics.sites) {
      if (site.reducer_cells == 0) continue;
      const auto [entry, is_new] = numbers.try_emplace(site.place, sites.size());
      if (is_new) sites.push_back({&site, std::vector<CellKinds>(runs.size())});
      sites[entry->second].kinds[i] += site.kinds;
    }
  }
  std::ranges::stable_sort(sites, std::greater<>(), &SiteAcrossRuns::spread);
  return sites;
}

std::vector<std::string> strategies_of(const Runs& runs) {
  std::vector<std::string> names;
  for (const Outcome* run : runs) names.push_back(run->statistics.strategy);
  return names;
}

// The site that has the most of the excess, and the kind that is most of it there.
std::string blame_text(const std::vector<SiteAcrossRuns>& sites, std::size_t costly,
                       std::optional<std::size_t> lean) {
  const auto lean_kinds = [&](const SiteAcrossRuns& site) {
    return lean ? site.kinds[*lean] : CellKinds{};
  };
  const auto extra = [&](const SiteAcrossRuns& site) {
    return site.kinds[costly].total() -
           std::min(site.kinds[costly].total(), lean_kinds(site).total());
  };
  std::uint64_t all = 0;
  for (const SiteAcrossRuns& site : sites) all += extra(site);
  const SiteAcrossRuns& worst = *std::ranges::max_element(sites, {}, extra);
  const CellKinds kinds = excess(worst.kinds[costly], lean_kinds(worst));
  const Kind& kind = largest_kind(kinds);
  const std::string share = share_text(extra(worst), all);
  return fmt::format("{} of {} at {}, {} in {}.",
                     share == "100%"   ? "All"
                     : share == ">99%" ? "Nearly all"
                                       : share,
                     lean ? "the difference is" : "them are", short_place(worst.site->place),
                     2 * (kinds.*kind.cells) > kinds.total() ? "mostly" : "above all", kind.phrase);
}

// Of the costliest run against the leanest.
std::string opening_text(const Runs& runs, const std::vector<SiteAcrossRuns>& sites) {
  const auto cells = [](const Outcome* run) { return run->statistics.reducer.cells; };
  const auto costly = std::ranges::max_element(runs, {}, cells);
  const auto lean = std::ranges::min_element(runs, {}, cells);
  const auto number = [&](auto run) { return static_cast<std::size_t>(run - runs.begin()); };
  const std::string start = "With " + annotations_text(runs[0]->statistics.annotations);
  const std::string& name = (*costly)->statistics.strategy;
  if (sites.empty()) return start + ", the reducer puts nothing on the heap.";
  if (cells(*costly) == cells(*lean)) {
    return fmt::format("{}, {} takes {}. {}", start, runs.size() > 1 ? "each strategy" : name,
                       counted(cells(*costly), "cell"),
                       blame_text(sites, number(costly), std::nullopt));
  }
  const double times = static_cast<double>(cells(*costly)) /
                       static_cast<double>(std::max<std::uint64_t>(cells(*lean), 1));
  const std::string measure = cells(*lean) == 0 || times < 1.01
                                  ? counted(cells(*costly) - cells(*lean), "more cell") + " than"
                                  : fmt::format("{:.{}f} times the cells of", times,
                                                times < 2     ? 2
                                                : times < 100 ? 1
                                                              : 0);
  return fmt::format("{}, {} takes {} {}. {}", start, name, measure, (*lean)->statistics.strategy,
                     blame_text(sites, number(costly), number(lean)));
}

std::string site_heading(const Site& site) {
  return fmt::format("{}  {}", short_place(site.place), site.text);
}

std::string main_kind_text(const CellKinds& kinds) {
  return kinds.total() == 0 ? "-" : std::string(largest_kind(kinds).name);
}

void add_sites(Document& report, const Runs& runs) {
  const std::vector<SiteAcrossRuns> sites = sites_across(runs);
  report.add(Paragraph{opening_text(runs, sites)});
  if (sites.empty()) return;
  Table table{strategies_of(runs), 1};
  table.columns.insert(table.columns.begin(), "");
  for (const auto& [site, kinds] :
       std::span(sites).first(std::min(sites.size(), kMostSitesShown))) {
    Table::Row cells{.cells = {"cells"}, .place = site->place};
    Table::Row main_kinds{.cells = {"main kind"}, .place = site->place};
    for (const CellKinds& of_run : kinds) {
      cells.cells.push_back(count_text(of_run.total()));
      main_kinds.cells.push_back(main_kind_text(of_run));
    }
    table.rows.insert(table.rows.end(),
                      {{.cells = {site_heading(*site)}, .is_source = true, .place = site->place},
                       cells,
                       main_kinds});
  }
  report.add(table);
}

void add_sources(Document& report, const Runs& runs) {
  const std::string title =
      "The reducer's cells by line, with " + annotations_text(runs[0]->statistics.annotations);
  std::map<std::string_view, AnnotatedSource> sources;
  for (const Outcome* run : runs) {
    for (const SourceFile& file : run->statistics.sources) {
      if (!sources.contains(file.name)) sources[file.name] = {title, file, strategies_of(runs)};
    }
  }
  // The file where the runs differ most comes first.
  std::vector<const AnnotatedSource*> shown;
  for (const auto& [site, kinds] : sites_across(runs)) {
    AnnotatedSource& source = sources[site->file];
    if (source.figures.empty()) shown.push_back(&source);
    std::vector<std::uint64_t>& figures = source.figures[site->line];
    figures.resize(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) figures[i] += kinds[i].total();
  }
  for (const AnnotatedSource* source : shown) report.add(*source);
}

Sparklines heap_sparklines(const std::vector<const Statistics*>& runs) {
  Sparklines block{"Cells on the heap from start to end, as a part of the peak"};
  for (const Statistics* run : runs) {
    Sparklines::Line& line = block.lines.emplace_back(Sparklines::Line{
        run->strategy, {}, fmt::format("peak {}", count_text(run->peak_bytes / sizeof(Term)))});
    for (const Sample& sample : run->timeline) line.values.push_back(sample.in_use);
  }
  return block;
}

LineChart timeline_chart(std::string title, const Runs& runs, std::uint64_t Sample::*figure,
                         bool is_of_terms) {
  LineChart chart{std::move(title), is_of_terms ? "terms" : "inferences", {}, false};
  const std::vector<Series> series = series_of(strategies_of(runs));
  for (std::size_t i = 0; i < runs.size(); ++i) {
    LineChart::Line& line = chart.lines.emplace_back(LineChart::Line{series[i], {{0, 0}}});
    for (const Sample& sample : runs[i]->statistics.timeline)
      line.points.emplace_back(sample.inferences, sample.*figure);
  }
  return with_equal_lines_merged(chart);
}

void add_timelines(Document& report, const Runs& runs, bool is_of_terms) {
  if (runs[0]->statistics.timeline.size() < kFewestSamples) return;
  std::vector<const Statistics*> statistics;
  for (const Outcome* run : runs) statistics.push_back(&run->statistics);
  report.add(Heading{"When: the heap over time, with " +
                     annotations_text(runs[0]->statistics.annotations)},
             heap_sparklines(statistics),
             LineCharts{{timeline_chart("Cells made so far", runs, &Sample::cells, is_of_terms),
                         timeline_chart("Cells on the heap", runs, &Sample::in_use, is_of_terms)}});
}

void add_kinds(Document& report, const Comparison& comparison) {
  const double full = full_bar_of_cells(comparison);
  std::vector<std::string> columns = kind_names();
  columns.insert(columns.begin(), "cells");
  Table table = table_of_runs(comparison, columns, [&](const Outcome& run) {
    return kinds_row(run.statistics.kinds, full);
  });
  table.stack_names = kind_names();
  std::vector<BarChart> charts;
  for (const bool annotations : {false, true}) {
    if (const Runs runs = ended_runs(comparison, annotations); !runs.empty())
      charts.push_back(kinds_chart("Cells, " + annotations_text(annotations), runs));
  }
  report.add(Heading{"Why: what the cells were for"}, with_legend_of_kinds(charts), table,
             kind_definitions());
}

Table predicates_table(const Statistics& run) {
  Table table{{"predicate", "calls", "reducer cells", "share"}, 1};
  for (const ProfileRow& row : run.profile) {
    const double share = static_cast<double>(row.reducer_cells) /
                         static_cast<double>(std::max<std::uint64_t>(run.reducer.cells, 1));
    table.rows.push_back({{row.predicate, count_text(row.calls), count_text(row.reducer_cells),
                           fmt::format("{:.1f}%", 100 * share)},
                          share});
  }
  return table;
}

Table clauses_table(const Statistics& run) {
  Table table{{"calls", "heap cells", "reducer cells"}};
  for (const std::string& name : kind_names()) table.columns.push_back(name);
  for (const Site& site : std::span(run.sites).first(std::min(run.sites.size(), kMostSitesShown))) {
    if (site.heap_cells == 0) continue;
    Table::Row row{{count_text(site.calls), count_text(site.heap_cells)}};
    for (const std::string& cell : kinds_row(site.kinds, 1).cells) row.cells.push_back(cell);
    table.rows.insert(table.rows.end(), {{.cells = {site_heading(site)}, .is_source = true}, row});
  }
  return table;
}

}  // namespace

std::string kinds_text(const Statistics& run) {
  std::string text = fmt::format("The reducer made {}", counted(run.reducer.cells, "cell"));
  for (const Kind& kind : std::span(kKinds).first(run.reducer.cells > 0 ? kKinds.size() : 0)) {
    text += fmt::format("{} {} {}", &kind == kKinds.data() ? ":" : ",",
                        share_text(run.kinds.*kind.cells, run.reducer.cells), kind.name);
  }
  return to_text({"", {Paragraph{text + "."}}});
}

std::string profile_text(const Statistics& run) {
  Document report{"", {predicates_table(run)}};
  if (const Table clauses = clauses_table(run); !clauses.rows.empty()) report.add(clauses);
  if (run.timeline.size() >= kFewestSamples) report.add(heap_sparklines({&run}));
  return to_text(report) + "\n" + kinds_text(run);
}

// The setting with annotations comes first, since that is the one a program runs under by default.
bool add_profiles(Document& report, const Comparison& comparison) {
  const Runs with = ended_runs(comparison, true);
  const Runs without = ended_runs(comparison, false);
  const Runs& first = with.empty() ? without : with;
  if (first.empty() || first[0]->statistics.sites.empty()) return false;
  add_sites(report, first);
  if (!with.empty() && !without.empty()) {
    report.add(Fold{"Where, with annotations off"});
    add_sites(report, without);
    add_sources(report, without);
  }
  add_kinds(report, comparison);
  add_timelines(report, first, comparison.terms > 0);
  add_sources(report, first);
  return true;
}

Table::Row kinds_row(const CellKinds& kinds, double full_bar) {
  Table::Row row{{count_text(kinds.total())}, static_cast<double>(kinds.total()) / full_bar};
  for (const Kind& kind : kKinds) {
    row.cells.push_back(share_text(kinds.*kind.cells, kinds.total()));
    row.stack.push_back(kinds.*kind.cells);
  }
  return row;
}

std::vector<std::string> kind_names() {
  std::vector<std::string> names(kKinds.size());
  std::ranges::transform(kKinds, names.begin(), &Kind::name);
  return names;
}

BarChart kinds_chart(std::string title, const std::vector<const Outcome*>& runs) {
  BarChart chart{std::move(title)};
  for (const Outcome* run : runs) {
    const Table::Row row = kinds_row(run->statistics.kinds, 1);
    chart.bars.push_back({run->statistics.strategy, row.stack, row.cells[0]});
  }
  return chart;
}

BarCharts with_legend_of_kinds(std::vector<BarChart> charts) {
  constexpr std::array kColours = {Colour::Head, Colour::Ahead, Colour::Deferred, Colour::Passing};
  BarCharts group{{}, std::move(charts)};
  for (const std::string& name : kind_names())
    group.series.push_back({name, kColours.at(group.series.size())});
  return group;
}

Definitions kind_definitions() {
  Definitions definitions;
  for (const Kind& kind : kKinds) definitions.entries.emplace_back(kind.name, kind.meaning);
  return definitions;
}

}  // namespace lamprey::study
