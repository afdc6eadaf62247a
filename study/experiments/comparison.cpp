#include "study/experiments/comparison.hpp"

#include <fmt/format.h>

#include "study/experiments/runner.hpp"

namespace lamprey::study {
namespace {

bool hit_limit(const Outcome& run) { return run.failed_by(Failure::Kind::Limit); }

// What differs, or nothing.
std::string_view difference(const Outcome& a, const Outcome& b) {
  if (a.status() != b.status() ||
      !std::ranges::equal(a.answers, b.answers, {}, &Answer::shape, &Answer::shape))
    return "answers";
  return a.output != b.output ? "output" : "";
}

}  // namespace

bool is_from_thesis(std::string_view strategy) {
  return strategy == "implicit" || strategy == "explicit" || strategy == kBaseline ||
         strategy == "eager";
}

std::vector<Setting> every_setting(const StrategyRegistry& strategies) {
  std::vector<Setting> settings;
  for (const bool annotations : {false, true}) {
    for (const std::string& strategy : strategies.names())
      settings.push_back({strategy, annotations});
  }
  std::stable_partition(settings.begin(), settings.end(),
                        [](const Setting& setting) { return is_from_thesis(setting.strategy); });
  return settings;
}

std::string setting_text(const Statistics& run) {
  return fmt::format("{} with annotations {}{}", run.strategy, run.annotations ? "on" : "off",
                     run.conditions == Conditions{} ? "" : " under " + run.conditions.text());
}

void hold_against(Comparison& comparison, const Comparison& reference) {
  const auto first = std::find_if_not(reference.runs.begin(), reference.runs.end(), hit_limit);
  if (first == reference.runs.end()) return;
  for (const Outcome& run : comparison.runs) {
    if (hit_limit(run) || difference(*first, run).empty()) continue;
    comparison.disagreement =
        fmt::format("{} and {} differ in their {}", setting_text(first->statistics),
                    setting_text(run.statistics), difference(*first, run));
    return;
  }
}

bool is_refused(const Comparison& comparison) {
  return !comparison.runs.empty() && comparison.runs[0].failed_by(Failure::Kind::Refused);
}

void throw_if_refused(const Comparison& comparison) {
  if (is_refused(comparison)) throw SourceError(comparison.runs[0].diagnostics);
}

const Outcome* run_of(const Comparison& comparison, std::string_view strategy, bool annotations) {
  for (const Outcome& run : comparison.runs) {
    if (run.statistics.strategy == strategy && run.statistics.annotations == annotations)
      return &run;
  }
  return nullptr;
}

const Statistics* Comparison::statistics(std::string_view strategy, bool annotations) const {
  const Outcome* run = run_of(*this, strategy, annotations);
  return run != nullptr && !run->failure ? &run->statistics : nullptr;
}

const Meter* Comparison::meter(std::string_view strategy, bool annotations) const {
  const Statistics* found = statistics(strategy, annotations);
  return found != nullptr ? &found->reducer : nullptr;
}

Comparison compare(Engine& engine, const std::string& goal, const Plan& plan) {
  Runner runner(engine, plan, 1);
  return runner.compare_goal(goal, "", runner.settings());
}

}  // namespace lamprey::study
