// Comparisons on bare λ-terms. Those of a file are made term by term, and added up.
#include <fmt/format.h>

#include <algorithm>

#include "study/experiments/comparison.hpp"
#include "study/experiments/runner.hpp"
#include "study/experiments/solving.hpp"

namespace lamprey::study {
namespace {

// A normal form may be very large, and is of no more use once the settings have been seen to agree.
void shorten_outputs(Comparison& comparison) {
  constexpr std::size_t kMostBytes = 4096;
  for (Outcome& run : comparison.runs) run.output = run.output.substr(0, kMostBytes);
}

void add_meter(Meter& sum, const Meter& more) {
  for (const auto count :
       {&Meter::applications, &Meter::abstractions, &Meter::suspensions, &Meter::environments,
        &Meter::cells, &Meter::calls, &Meter::beta_steps, &Meter::scratch_cells})
    sum.*count += more.*count;
}

// Each term counts as one inference, so the timeline has a sample after each.
void add_statistics(Statistics& sum, const Statistics& more) {
  for (const Sample& sample : more.timeline)
    sum.timeline.push_back(
        {sum.inferences + sample.inferences, sum.heap_cells + sample.cells, sample.in_use});
  sum.inferences += more.inferences;
  add_meter(sum.reducer, more.reducer);
  sum.heap_cells += more.heap_cells;
  sum.peak_bytes = std::max(sum.peak_bytes, more.peak_bytes);
  sum.peak_live_bytes = std::max(sum.peak_live_bytes, more.peak_live_bytes);
  sum.collections += more.collections;
  sum.gc_seconds += more.gc_seconds;
  sum.kinds += more.kinds;
  sum.sites.insert(sum.sites.end(), more.sites.begin(), more.sites.end());
  if (!sum.profile.empty())
    sum.profile[0] = {sum.profile[0].predicate, sum.inferences, sum.reducer.cells};
}

void add_term(Comparison& sum, Comparison term) {
  if (sum.terms++ == 0) {
    sum.runs = std::move(term.runs);
    return;
  }
  for (std::size_t i = 0; i < sum.runs.size(); ++i) {
    Outcome& total = sum.runs[i];
    const Outcome& run = term.runs[i];
    add_statistics(total.statistics, run.statistics);
    total.output += "\n" + run.output;
    total.times.resize(std::min(total.times.size(), run.times.size()));
    for (std::size_t round = 0; round < total.times.size(); ++round)
      total.times[round] += run.times[round];
  }
  shorten_outputs(sum);
}

void finish_sums(Comparison& sum, const SourceFile& source) {
  for (Outcome& run : sum.runs) {
    Statistics& s = run.statistics;
    take_median_time(run);
    std::ranges::stable_sort(s.sites, std::greater<>(), &Site::reducer_cells);
    const std::size_t stride = (s.timeline.size() + Sample::kMost - 1) / Sample::kMost;
    std::erase_if(s.timeline,
                  [&](const Sample& sample) { return sample.inferences % stride != 0; });
    if (!s.sites.empty()) s.sources = {source};
  }
}

}  // namespace

Comparison compare_term(Engine& engine, const std::string& term, const Plan& plan) {
  Runner runner(engine, plan, 1);
  Comparison comparison = runner.compare(term, "", runner.settings(), [&] {
    return record_reduction(engine, [&] { return engine.reduce(term); });
  });
  throw_if_refused(comparison);
  comparison.terms = 1;
  shorten_outputs(comparison);
  finish_sums(comparison, TermFile(term, "<term>").source());
  return comparison;
}

Comparison compare_terms(Engine& engine, const TermFile& file, const Plan& plan) {
  const SourceFile source = file.source();
  if (file.size() == 0)
    throw SourceError({{true, "", fmt::format("'{}' holds no term", printable(source.name)), ""}});
  Runner runner(engine, plan, file.size());
  Comparison sum{source.name, {}, ""};
  for (std::size_t i = 0; i < file.size() && (i == 0 || !runner.is_interrupted()); ++i) {
    Comparison term = runner.compare(
        file.place(i), fmt::format("term {}", i + 1), runner.settings(),
        [&] { return record_reduction(engine, [&] { return engine.reduce(file, i); }); });
    shorten_outputs(term);
    if (sum.disagreement.empty() && !term.disagreement.empty())
      sum.disagreement = fmt::format("{} for the term at {}", term.disagreement, term.goal);
    // Sums can only be compared if they are over the same terms.
    const bool is_whole =
        term.runs.size() == runner.settings().size() &&
        std::ranges::none_of(term.runs, [](const Outcome& run) { return run.failure.has_value(); });
    if (is_whole) {
      add_term(sum, std::move(term));
    } else {
      sum.left_out.push_back(std::move(term));
    }
  }
  // With nothing to add up, the runs of one term are better than none.
  const auto first = std::ranges::find_if_not(sum.left_out, is_refused);
  if (sum.terms == 0 && first != sum.left_out.end()) {
    add_term(sum, std::move(*first));
    sum.left_out.erase(first);
  }
  if (sum.terms == 0) throw_if_refused(sum.left_out[0]);
  finish_sums(sum, source);
  return sum;
}

}  // namespace lamprey::study
