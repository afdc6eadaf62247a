#include "study/experiments/claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "study/experiments/ratios.hpp"

namespace lamprey::study {
namespace {

// Two counts, or two ratios, are close if neither is more than so many times the other.
constexpr double kCloseFactor = 2;

double factor_between(double a, double b) { return std::max(a / b, b / a); }

// What one workload says of a claim.
struct Finding {
  bool holds;
  std::string figure;
};

struct Claim {
  std::string text;
  std::string_view measure;
  std::optional<Finding> (*test)(const Comparison&);
  std::vector<std::string> workloads = workload_names();
  bool majority_is_enough = false;
};

Verdict judge(const Claim& claim, const Study& study) {
  std::vector<std::string> supporting;
  std::vector<std::string> opposing;
  std::vector<std::string> missing = claim.workloads;
  for (const auto& [workload, experiment] : study.workloads) {
    const std::optional<Finding> finding = claim.test(experiment.thesis);
    if (finding && std::erase(missing, workload->name) > 0) {
      (finding->holds ? supporting : opposing)
          .push_back(fmt::format("{} {}", workload->name, finding->figure));
    }
  }
  Verdict verdict{claim.text, std::nullopt, std::string(claim.measure)};
  verdict.evidence +=
      lists_text({{"For", supporting}, {"Against", opposing}, {"No figure for", missing}});
  if (missing.empty())
    verdict.held =
        claim.majority_is_enough ? supporting.size() > opposing.size() : opposing.empty();
  return verdict;
}

std::optional<Finding> combined_is_lowest(const Comparison& comparison) {
  const std::optional<double> implicit = ratio(comparison, "implicit");
  const std::optional<double> lazy = ratio(comparison, "explicit");
  if (!implicit || !lazy) return std::nullopt;
  return Finding{std::min(*implicit, *lazy) > 1, ratio_text(std::min(*implicit, *lazy))};
}

std::optional<Finding> explicit_loses(const Comparison& comparison) {
  const std::optional<double> found = ratio(comparison, "explicit", "implicit");
  return found ? std::optional(Finding{*found > 1, ratio_text(found)}) : std::nullopt;
}

std::optional<Finding> implicit_gains_most(const Comparison& comparison) {
  std::vector<double> saved;
  for (const std::string_view strategy : {"implicit", "explicit", "combined"}) {
    const std::optional<double> kept =
        ratio(comparison.meter(strategy, true), comparison.meter(strategy, false), term_nodes_of);
    if (!kept) return std::nullopt;
    saved.push_back(100 * (1 - *kept));
  }
  return Finding{saved[0] > std::max(saved[1], saved[2]),
                 fmt::format("{:.0f}%", fmt::join(saved, "/"))};
}

std::optional<Finding> eager_is_close(const Comparison& comparison) {
  const std::optional<double> found = ratio(comparison, "eager");
  if (!found) return std::nullopt;
  return Finding{factor_between(*found, 1) <= kCloseFactor, ratio_text(found)};
}

Verdict gap_grows(const Study& study) {
  Verdict result{"The disadvantage of implicit grows with the size of the term.", std::nullopt,
                 "It takes the compiler workload."};
  std::vector<double> ratios;
  std::vector<std::string> figures;
  for (const Study::Size& size : study.sizes) {
    if (const std::optional<double> found = ratio(size.experiment.thesis, "implicit")) {
      ratios.push_back(*found);
      figures.push_back(fmt::format("{} at {}", ratio_text(found), size.nodes));
    }
  }
  if (ratios.size() < 2) return result;
  result.held = std::ranges::adjacent_find(ratios, std::greater_equal<>()) == ratios.end();
  result.evidence =
      fmt::format("Term nodes of implicit over combined must rise at each size of input: {}.",
                  fmt::join(figures, ", "));
  return result;
}

std::string claims_sentence(const std::vector<Verdict>& verdicts) {
  const auto count = [&](std::optional<bool> held) {
    return static_cast<std::size_t>(std::ranges::count(verdicts, held, &Verdict::held));
  };
  const std::size_t held = count(true);
  const std::size_t tested = verdicts.size() - count(std::nullopt);
  if (tested == 0) return "This run is too partial to test any claim of the thesis.";
  if (tested < verdicts.size()) {
    return fmt::format("This run tests {} of the thesis's {} claims under its conditions: {} held.",
                       tested, verdicts.size(), held);
  }
  const char* extent = held == tested      ? "holds"
                       : 2 * held > tested ? "mostly holds"
                       : held > 0          ? "holds only in part"
                                           : "does not hold";
  return fmt::format("The thesis {}: under its conditions, {} of its {} claims held.", extent, held,
                     tested);
}

std::string lowest_sentence(const Study& study) {
  std::size_t tested = 0;
  std::size_t then = 0;
  std::size_t today = 0;
  for (const auto& [workload, experiment] : study.workloads) {
    const std::optional<Finding> thesis = combined_is_lowest(experiment.thesis);
    const std::optional<Finding> modern = combined_is_lowest(experiment.modern);
    if (!thesis || !modern) continue;
    ++tested;
    then += thesis->holds ? 1 : 0;
    today += modern->holds ? 1 : 0;
  }
  if (tested == 0) return "";
  return fmt::format(
      " Of its three strategies, combined makes the fewest term nodes on {} of {} workload{} ({} "
      "without those conditions).",
      then, tested, tested == 1 ? "" : "s", today);
}

std::string closeness_sentence(const Study& study) {
  std::size_t compared = 0;
  std::size_t close = 0;
  double worst = kCloseFactor;
  std::string furthest;
  for (const auto& [workload, experiment] : study.workloads) {
    for (const std::string_view rival : kRivals) {
      const std::optional<double> ours = ratio(experiment.thesis, rival);
      const std::optional<double> theirs = published_ratio(workload->published, rival);
      if (!ours || !theirs) continue;
      ++compared;
      const double factor = factor_between(*ours, *theirs);
      close += factor <= kCloseFactor ? 1 : 0;
      if (factor <= worst) continue;
      worst = factor;
      furthest = fmt::format("; furthest off is {} on {}", rival, workload->name);
    }
  }
  if (compared == 0) return "";
  return fmt::format(" Of {} published ratios, ours meet {} within a factor of {}{}.", compared,
                     close, kCloseFactor, furthest);
}

}  // namespace

std::vector<Verdict> judge_claims(const Study& study) {
  return {judge({"Of the thesis's three strategies, combined is lowest everywhere.",
                 "Term nodes of the better of implicit and explicit, over combined.",
                 combined_is_lowest},
                study),
          judge({"Explicit loses to implicit on typeinf, funtrans, ski and church.",
                 "Term nodes of explicit over implicit.",
                 explicit_loses,
                 {"typeinf", "funtrans", "ski", "church"}},
                study),
          gap_grows(study),
          judge({.text = "Annotations help implicit most, on most workloads.",
                 .measure = "Term nodes saved by implicit/explicit/combined.",
                 .test = implicit_gains_most,
                 .majority_is_enough = true},
                study),
          judge({"Eager is close to combined.",
                 "Term nodes of eager over combined must lie between 0.5 and 2.", eager_is_close},
                study)};
}

std::string summarise(const Study& study) {
  return claims_sentence(judge_claims(study)) + lowest_sentence(study) + closeness_sentence(study);
}

}  // namespace lamprey::study
