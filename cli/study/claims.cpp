#include "cli/study/claims.hpp"

#include <fmt/format.h>

#include "cli/study/tables.hpp"

namespace lamprey::cli {
namespace {

// What one workload says of a claim.
struct Finding {
  bool holds;
  std::string figure;
};
using Test = std::optional<Finding> (*)(const Comparison&);

struct Tally {
  std::vector<std::string> supporting;
  std::vector<std::string> opposing;
};

Tally tally(const Study& study, Test test, std::initializer_list<std::string_view> only = {}) {
  Tally result;
  for (const auto& [workload, comparison] : study.workloads) {
    if (only.size() > 0 && std::find(only.begin(), only.end(), workload->name) == only.end())
      continue;
    if (const std::optional<Finding> finding = test(comparison)) {
      (finding->holds ? result.supporting : result.opposing)
          .push_back(fmt::format("{} {}", workload->name, finding->figure));
    }
  }
  return result;
}

Verdict verdict(std::string claim, std::string_view measure, const Tally& tally,
                bool majority_is_enough = false) {
  if (tally.supporting.empty() && tally.opposing.empty())
    return {std::move(claim), std::nullopt, "No workload of this run bears on it."};
  std::string evidence(measure);
  if (!tally.supporting.empty())
    evidence += fmt::format(" For: {}.", fmt::join(tally.supporting, ", "));
  if (!tally.opposing.empty())
    evidence += fmt::format(" Against: {}.", fmt::join(tally.opposing, ", "));
  return {
      std::move(claim),
      majority_is_enough ? tally.supporting.size() > tally.opposing.size() : tally.opposing.empty(),
      evidence};
}

std::optional<double> node_ratio(const Comparison& comparison, std::string_view strategy,
                                 std::string_view to) {
  return ratio(comparison.meter(strategy, false), comparison.meter(to, false), nodes_of);
}

std::optional<Finding> combined_is_lowest(const Comparison& comparison) {
  const std::optional<double> implicit = node_ratio(comparison, "implicit", kBaseline);
  const std::optional<double> lazy = node_ratio(comparison, "explicit", kBaseline);
  if (!implicit || !lazy) return std::nullopt;
  return Finding{std::min(*implicit, *lazy) > 1, ratio_text(std::min(*implicit, *lazy))};
}

std::optional<Finding> explicit_loses(const Comparison& comparison) {
  const std::optional<double> found = node_ratio(comparison, "explicit", "implicit");
  return found ? std::optional(Finding{*found > 1, ratio_text(found)}) : std::nullopt;
}

std::optional<Finding> implicit_gains_most(const Comparison& comparison) {
  std::vector<double> kept;
  for (const std::string_view strategy : {"implicit", "explicit", "combined"}) {
    const std::optional<double> found =
        ratio(comparison.meter(strategy, true), comparison.meter(strategy, false), nodes_of);
    if (!found) return std::nullopt;
    kept.push_back(*found);
  }
  return Finding{kept[0] < std::min(kept[1], kept[2]),
                 fmt::format("{:.0f}/{:.0f}/{:.0f}%", 100 * (1 - kept[0]), 100 * (1 - kept[1]),
                             100 * (1 - kept[2]))};
}

std::optional<Finding> eager_is_close(const Comparison& comparison) {
  const std::optional<double> found = node_ratio(comparison, "eager", kBaseline);
  return found ? std::optional(Finding{*found >= 0.5 && *found <= 2, ratio_text(found)})
               : std::nullopt;
}

Verdict gap_grows(const Study& study) {
  Verdict result{"The disadvantage of implicit grows with the size of the term.", std::nullopt,
                 "It takes the compiler workload."};
  std::vector<double> ratios;
  std::vector<std::string> figures;
  for (const Study::Size& size : study.sizes) {
    if (const std::optional<double> found = node_ratio(size.comparison, "implicit", kBaseline)) {
      ratios.push_back(*found);
      figures.push_back(fmt::format("{} at {}", ratio_text(found), size.nodes));
    }
  }
  if (ratios.size() < 2) return result;
  result.held =
      std::adjacent_find(ratios.begin(), ratios.end(), std::greater_equal<>()) == ratios.end();
  result.evidence =
      fmt::format("Nodes of implicit over combined must rise at each size of input: {}.",
                  fmt::join(figures, ", "));
  return result;
}

}  // namespace

std::vector<Verdict> judge_claims(const Study& study) {
  return {verdict("Of the thesis's three strategies, combined is lowest everywhere.",
                  "Nodes of the better of implicit and explicit, over combined.",
                  tally(study, combined_is_lowest)),
          verdict("Explicit loses to implicit on typeinf, funtrans, ski and church.",
                  "Nodes of explicit over implicit.",
                  tally(study, explicit_loses, {"typeinf", "funtrans", "ski", "church"})),
          gap_grows(study),
          verdict("Annotations help implicit most, on most workloads.",
                  "Nodes saved by implicit/explicit/combined.", tally(study, implicit_gains_most),
                  true),
          verdict("Eager is close to combined.",
                  "Nodes of eager over combined must lie between 0.5 and 2.",
                  tally(study, eager_is_close))};
}

}  // namespace lamprey::cli
