// One goal under every strategy, without and with annotations.
#pragma once

#include "cli/solving.hpp"

namespace lamprey::cli {

// The strategy that the others are measured against.
constexpr std::string_view kBaseline = "combined";

struct Setting {
  std::string strategy;
  bool annotations;
};

// Whether the thesis describes it. The rows of any other come after all of theirs, where no script
// that reads a report by position is upset by them.
bool is_from_thesis(std::string_view strategy);

// The thesis's strategies and then the others, each group without annotations first.
std::vector<Setting> every_setting(const StrategyRegistry& strategies);

struct Comparison {
  // Null unless that run ended without a limit or an error.
  const Meter* meter(std::string_view strategy, bool annotations) const;
  Exit exit() const;

  std::string goal;
  // In the order of their settings. After an interrupt there are fewer.
  std::vector<Outcome> runs;
  // Empty if all the runs that no limit ended have the same answers and output.
  std::string disagreement;
};

// Every run reads the same standard input. Throws SourceError if the goal is refused.
Comparison compare(Engine& engine, const std::string& goal, std::size_t most_answers,
                   std::span<const Setting> settings,
                   const std::function<void(const Options&)>& before_run);
// Under every setting, and with its progress shown.
Comparison compare(Engine& engine, const std::string& goal, std::size_t most_answers);

// Notes a disagreement in `comparison` unless its runs agree with those of `reference`.
void hold_against(Comparison& comparison, const Comparison& reference);

// "eager with annotations on", and the conditions if there are any.
std::string setting_text(const Statistics& run);

// Says on standard error what went wrong, if anything.
void report_trouble(const Comparison& comparison);

}  // namespace lamprey::cli
