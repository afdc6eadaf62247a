#include "study/experiments/explanation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace lamprey::study {
namespace {

// The thesis blames that kind for what the strategy takes beyond `combined`. It is right on a
// workload if the kind is more than half of the excess.
Verdict judge_reason(const Study& study, std::string_view strategy, const Kind& blamed,
                     bool with_conditions) {
  std::vector<std::string> supporting;
  std::vector<std::string> opposing;
  std::vector<std::string> without_loss;
  std::vector<std::string> missing = workload_names();
  for (const auto& [workload, experiment] : study.workloads) {
    const Comparison& runs = with_conditions ? experiment.thesis_kinds : experiment.modern_kinds;
    const Statistics* costly = runs.statistics(strategy, false);
    const Statistics* baseline = runs.statistics(kBaseline, false);
    if (costly == nullptr || baseline == nullptr) continue;
    std::erase(missing, workload->name);
    if (costly->reducer.cells <= baseline->reducer.cells) {
      without_loss.emplace_back(workload->name);
      continue;
    }
    const CellKinds extra = excess(costly->kinds, baseline->kinds);
    (2 * (extra.*blamed.cells) > extra.total() ? supporting : opposing)
        .push_back(
            fmt::format("{} {}", workload->name, share_text(extra.*blamed.cells, extra.total())));
  }
  Verdict verdict{
      fmt::format("{}, where {} takes more cells than combined, most of the excess is {}.",
                  with_conditions ? "Under the conditions" : "With no condition", strategy,
                  blamed.name),
      std::nullopt,
      fmt::format("The share of {} cells in the excess.", blamed.name) +
          lists_text({{"For", supporting},
                      {"Against", opposing},
                      {"No excess on", without_loss},
                      {"No figure for", missing}})};
  if (missing.empty() && !(supporting.empty() && opposing.empty())) verdict.held = opposing.empty();
  return verdict;
}

}  // namespace

CellKinds excess(const CellKinds& costly, const CellKinds& lean) {
  CellKinds extra;
  for (const Kind& kind : kKinds)
    extra.*kind.cells = costly.*kind.cells - std::min(costly.*kind.cells, lean.*kind.cells);
  return extra;
}

const Kind& largest_kind(const CellKinds& kinds) {
  return *std::ranges::max_element(kKinds, {}, [&](const Kind& kind) { return kinds.*kind.cells; });
}

std::vector<Verdict> judge_explanation(const Study& study) {
  std::vector<Verdict> verdicts;
  for (const bool with_conditions : {true, false}) {
    verdicts.push_back(judge_reason(study, "implicit", kKinds[1], with_conditions));
    verdicts.push_back(judge_reason(study, "explicit", kKinds[3], with_conditions));
  }
  return verdicts;
}

std::string summarise_explanation(const Study& study) {
  const std::vector<Verdict> verdicts = judge_explanation(study);
  if (std::ranges::count(verdicts, std::optional<bool>(), &Verdict::held) > 0)
    return "This run is too partial to test the thesis's explanation.";
  const auto finding = [&](std::size_t reason) {
    const bool then = verdicts[reason].held.value_or(false);
    const bool today = verdicts[reason + 2].held.value_or(false);
    return then && today ? "holds, with its conditions and without"
           : then        ? "holds only under its conditions"
           : today       ? "holds only without its conditions"
                         : "does not hold on every workload";
  };
  return fmt::format(
      "The thesis's reason for the cost of implicit, that it builds arguments before anyone asks, "
      "{}. Its "
      "reason for the cost of explicit, that it makes nodes which are garbage at once, {}.",
      finding(0), finding(1));
}

}  // namespace lamprey::study
