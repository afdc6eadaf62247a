#include "cli/study/comparison.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "cli/study/progress.hpp"

namespace lamprey::cli {
namespace {

// Reads standard input only as far as some run asks, and gives it to the next run again.
class Replay final : public WaitingInput {
 public:
  bool is_ready(std::chrono::milliseconds patience) override {
    return gptr() != egptr() || StandardInput::is_ready_within(patience);
  }
  void rewind() { setg(text_.data(), text_.data(), text_.data() + text_.size()); }

 private:
  int_type underflow() override {
    const int_type next = std::cin.rdbuf()->sbumpc();
    if (next == traits_type::eof()) return next;
    text_ += traits_type::to_char_type(next);
    setg(text_.data(), &text_.back(), &text_.back() + 1);
    return next;
  }

  std::string text_;
};

bool hit_limit(const Outcome& run) { return run.failure && run.failure->is_limit; }

// What differs, or nothing.
std::string_view difference(const Outcome& a, const Outcome& b) {
  if (a.status() != b.status() || a.answers != b.answers) return "answers";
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

Exit Comparison::exit() const {
  Exit worst = disagreement.empty() ? Exit::Success : Exit::Error;
  for (const Outcome& run : runs) worst = std::max(worst, run.exit());
  return worst;
}

Comparison compare(Engine& engine, const std::string& goal, std::size_t most_answers,
                   std::span<const Setting> settings,
                   const std::function<void(const Options&)>& before_run) {
  Comparison comparison{goal, {}, ""};
  Options& options = engine.options();
  const Options given = options;
  Replay replay;
  std::istream input(&replay);
  options.input = &input;
  for (const auto& [strategy, annotations] : settings) {
    if (options.interrupt != nullptr && *options.interrupt && !comparison.runs.empty()) break;
    options.strategy = strategy;
    options.annotations = annotations;
    replay.rewind();
    engine.discard_input();
    before_run(options);
    comparison.runs.push_back(record(engine, goal, most_answers));
  }
  options = given;
  if (comparison.runs[0].exit() == Exit::Refused) throw SourceError(comparison.runs[0].diagnostics);
  hold_against(comparison, comparison);
  return comparison;
}

Comparison compare(Engine& engine, const std::string& goal, std::size_t most_answers) {
  const std::vector<Setting> settings = every_setting(engine.strategies());
  Progress progress(settings.size());
  return compare(engine, goal, most_answers, settings,
                 [&](const Options& options) { progress.begin("", options); });
}

void report_trouble(const Comparison& comparison) {
  std::string last;
  for (const Outcome& run : comparison.runs) {
    if (hit_limit(run)) {
      report_error(run.failure->place,
                   fmt::format("{}: {}", setting_text(run.statistics), run.failure->message));
      if (&run == &comparison.runs.back()) report_notes(run.notes);
    } else if (run.failure && std::exchange(last, run.failure->message) != run.failure->message) {
      report_trouble(run);
    }
  }
  if (!comparison.runs.empty() && !comparison.runs[0].failure) report_trouble(comparison.runs[0]);
  if (!comparison.disagreement.empty()) {
    report_error("", fmt::format("the strategies DISAGREE on '{}': {}", comparison.goal,
                                 comparison.disagreement));
  }
}

}  // namespace lamprey::cli
