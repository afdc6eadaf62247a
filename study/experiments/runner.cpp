#include "study/experiments/runner.hpp"

#include <algorithm>
#include <iostream>

#include "study/experiments/comparison.hpp"
#include "study/experiments/solving.hpp"

namespace lamprey::study {

bool Runner::Replay::is_ready(std::chrono::milliseconds patience) {
  auto* waiting = dynamic_cast<WaitingInput*>(source_);
  return gptr() != egptr() || waiting == nullptr || waiting->is_ready(patience);
}

Runner::Replay::int_type Runner::Replay::underflow() {
  const int_type next = source_->sbumpc();
  if (next == traits_type::eof()) return next;
  text_ += traits_type::to_char_type(next);
  setg(text_.data(), &text_.back(), &text_.back() + 1);
  return next;
}

Runner::Runner(Engine& engine, const Plan& plan, std::size_t comparisons)
    : engine_(engine),
      plan_(plan),
      given_(engine.options()),
      settings_(plan.settings.empty() ? every_setting(engine.strategies()) : plan.settings),
      replay_((given_.input != nullptr ? *given_.input : std::cin).rdbuf()),
      input_(&replay_),
      runs_planned_(comparisons * settings_.size() * std::max<std::size_t>(plan.repeats, 1)) {
  for (const Setting& setting : settings_) engine.strategies().find(setting.strategy);
  engine.options().input = &input_;
}

Runner::~Runner() { engine_.options() = std::move(given_); }

Outcome Runner::run_under(const Setting& setting, std::string_view subject,
                          const std::function<Outcome()>& run) {
  engine_.options().strategy = setting.strategy;
  engine_.options().annotations = setting.annotations;
  replay_.rewind();
  engine_.discard_input();
  if (plan_.on_progress) plan_.on_progress({++runs_begun_, runs_planned_, subject, setting});
  return run();
}

Comparison Runner::compare(std::string goal, std::string_view subject,
                           std::span<const Setting> settings, const std::function<Outcome()>& run) {
  Comparison comparison{std::move(goal), {}, ""};
  const std::size_t repeats = std::max<std::size_t>(plan_.repeats, 1);
  const std::size_t begun_before = runs_begun_;
  for (const Setting& setting : settings) {
    if (is_interrupted() && !comparison.runs.empty()) break;
    Outcome& outcome = comparison.runs.emplace_back(run_under(setting, subject, run));
    outcome.times = {outcome.statistics.seconds};
    if (outcome.failed_by(Failure::Kind::Refused)) break;
  }
  // In rounds, so that a slow spell of the computer falls on all settings alike.
  for (std::size_t round = 1; round < repeats && !is_interrupted(); ++round) {
    for (std::size_t i = 0; i < comparison.runs.size() && !is_interrupted(); ++i) {
      if (comparison.runs[i].failure) continue;
      const Outcome again = run_under(settings[i], subject, run);
      if (!again.failure) comparison.runs[i].times.push_back(again.statistics.seconds);
    }
  }
  runs_planned_ -= settings_.size() * repeats - (runs_begun_ - begun_before);
  std::ranges::for_each(comparison.runs, take_median_time);
  hold_against(comparison, comparison);
  return comparison;
}

Comparison Runner::compare_goal(const std::string& goal, std::string_view subject,
                                std::span<const Setting> settings) {
  Comparison comparison = compare(goal, subject, settings, [&] {
    return record(engine_, goal, plan_.most_answers, {.with_shape = true});
  });
  throw_if_refused(comparison);
  return comparison;
}

void take_median_time(Outcome& run) {
  std::vector<double> times = run.times;
  std::ranges::sort(times);
  run.statistics.seconds = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
}

}  // namespace lamprey::study
