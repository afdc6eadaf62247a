#include "study/experiments/comparison.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "lamprey/input.hpp"
#include "study/experiments/solving.hpp"

namespace lamprey::study {
namespace {

// Reads its source only as far as some run asks, and gives that to the next run again.
class Replay final : public WaitingInput {
 public:
  explicit Replay(std::streambuf* source) : source_(source) {}

  bool is_ready(std::chrono::milliseconds patience) override {
    auto* waiting = dynamic_cast<WaitingInput*>(source_);
    return gptr() != egptr() || waiting == nullptr || waiting->is_ready(patience);
  }
  void rewind() { setg(text_.data(), text_.data(), text_.data() + text_.size()); }

 private:
  int_type underflow() override {
    const int_type next = source_->sbumpc();
    if (next == traits_type::eof()) return next;
    text_ += traits_type::to_char_type(next);
    setg(text_.data(), &text_.back(), &text_.back() + 1);
    return next;
  }

  std::streambuf* source_;
  std::string text_;
};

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

const Meter* Comparison::meter(std::string_view strategy, bool annotations) const {
  for (const Outcome& run : runs) {
    if (run.statistics.strategy == strategy && run.statistics.annotations == annotations &&
        !run.failure)
      return &run.statistics.reducer;
  }
  return nullptr;
}

Comparison compare(Engine& engine, const std::string& goal, const Plan& plan) {
  Comparison comparison{goal, {}, ""};
  const std::vector<Setting> settings =
      plan.settings.empty() ? every_setting(engine.strategies()) : plan.settings;
  Options& options = engine.options();
  const Options given = options;
  Replay replay((given.input != nullptr ? *given.input : std::cin).rdbuf());
  std::istream input(&replay);
  options.input = &input;
  for (const Setting& setting : settings) {
    if (options.interrupt != nullptr && *options.interrupt && !comparison.runs.empty()) break;
    options.strategy = setting.strategy;
    options.annotations = setting.annotations;
    replay.rewind();
    engine.discard_input();
    if (plan.on_progress)
      plan.on_progress({comparison.runs.size() + 1, settings.size(), "", setting});
    comparison.runs.push_back(record(engine, goal, plan.most_answers, {.with_shape = true}));
  }
  options = given;
  if (comparison.runs[0].failed_by(Failure::Kind::Refused))
    throw SourceError(comparison.runs[0].diagnostics);
  hold_against(comparison, comparison);
  return comparison;
}

}  // namespace lamprey::study
