#include "cli/study/comparison.hpp"

#include <fmt/core.h>

#include <iostream>
#include <utility>

namespace lamprey::cli {
namespace {

// Reads standard input only as far as some run asks, and gives it to the next run again.
class Replay final : public std::streambuf {
 public:
  void rewind() { setg(text_.data(), text_.data(), text_.data() + text_.size()); }

 private:
  int_type underflow() override {
    const int_type next = std::cin.get();
    if (next == traits_type::eof()) return next;
    text_ += traits_type::to_char_type(next);
    setg(text_.data(), &text_.back(), &text_.back() + 1);
    return next;
  }

  std::string text_;
};

std::string setting_of(const Outcome& run) {
  return fmt::format("{} with annotations {}", run.statistics.strategy,
                     run.statistics.annotations ? "on" : "off");
}

bool hit_limit(const Outcome& run) { return run.failure && run.failure->is_limit; }

// What differs, or nothing.
std::string_view difference(const Outcome& a, const Outcome& b) {
  if (a.status() != b.status() || a.answers != b.answers) return "answers";
  return a.output != b.output ? "output" : "";
}

std::string find_disagreement(const std::vector<Outcome>& runs) {
  const auto first = std::find_if_not(runs.begin(), runs.end(), hit_limit);
  for (const Outcome& run : runs) {
    if (hit_limit(run) || difference(*first, run).empty()) continue;
    return fmt::format("{} and {} differ in their {}", setting_of(*first), setting_of(run),
                       difference(*first, run));
  }
  return "";
}

}  // namespace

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
                   const std::function<void(const Options&)>& before_run) {
  Comparison comparison{goal, {}, ""};
  Options& options = engine.options();
  const Options given = options;
  Replay replay;
  std::istream input(&replay);
  options.input = &input;
  for (const bool annotations : {false, true}) {
    for (const std::string& strategy : engine.strategies().names()) {
      if (options.interrupt != nullptr && *options.interrupt && !comparison.runs.empty()) break;
      options.strategy = strategy;
      options.annotations = annotations;
      replay.rewind();
      engine.discard_input();
      if (before_run) before_run(options);
      comparison.runs.push_back(record(engine, goal, most_answers));
    }
  }
  options = given;
  if (comparison.runs[0].exit() == Exit::Refused) throw SourceError(comparison.runs[0].diagnostics);
  comparison.disagreement = find_disagreement(comparison.runs);
  return comparison;
}

void report_trouble(const Comparison& comparison) {
  std::string last;
  for (const Outcome& run : comparison.runs) {
    if (hit_limit(run)) {
      report_error(run.failure->place,
                   fmt::format("{}: {}", setting_of(run), run.failure->message));
    } else if (run.failure && std::exchange(last, run.failure->message) != run.failure->message) {
      report_trouble(run);
    }
  }
  const Outcome& first = comparison.runs[0];
  if (!first.failure) report_trouble(first);
  if (!comparison.disagreement.empty()) {
    report_error("", fmt::format("the strategies DISAGREE on '{}': {}", comparison.goal,
                                 comparison.disagreement));
  }
}

}  // namespace lamprey::cli
