// Experiments on an engine: one goal under several strategies. They return data, which
// <lamprey/reports.hpp> can write up. A strategy that was added to the engine takes part like any
// other.
#pragma once

#include "lamprey/engine.hpp"

namespace lamprey::study {

struct Failure {
  enum class Kind : std::uint8_t { Refused, Error, Limit };

  Kind kind;
  std::string place;
  std::string message;
  std::string detail{};
};

// One goal, run to its end.
struct Outcome {
  // "yes", "no" or "error".
  std::string_view status() const;
  bool failed_by(Failure::Kind kind) const { return failure && failure->kind == kind; }

  std::string goal;
  std::size_t answer_count = 0;
  // Empty if they were handed on as they came.
  std::vector<Answer> answers;
  std::string output;

  std::optional<Failure> failure;
  // The warnings of the goal, or why it was refused.
  std::vector<Diagnostic> diagnostics;
  std::vector<Diagnostic> notes;
  bool was_cut_short = false;
  bool halted = false;
  Statistics statistics;
};

struct Setting {
  std::string strategy;
  bool annotations;

  friend bool operator==(const Setting&, const Setting&) = default;
};

// The thesis's strategies and then the others, each group without annotations first.
std::vector<Setting> every_setting(const StrategyRegistry& strategies);

// The run that is about to begin.
struct Progress {
  // From 1, and how many are planned.
  std::size_t number;
  std::size_t runs;
  // What it is a run of, if the experiment has several goals.
  std::string_view subject;
  Setting setting;
};
using ProgressSink = std::function<void(const Progress&)>;

struct Plan {
  // If there are none, every setting of the engine.
  std::vector<Setting> settings{};
  std::size_t most_answers = 1;
  ProgressSink on_progress{};
};

struct Comparison {
  // Null unless that run ended without a limit or an error.
  const Meter* meter(std::string_view strategy, bool annotations) const;

  std::string goal;
  // In the order of their settings. After an interrupt there are fewer.
  std::vector<Outcome> runs;
  // Empty if all the runs that no limit ended have the same output, and the same answers but for
  // the names of unbound variables.
  std::string disagreement;
};

// Every run reads the same input. Throws SourceError if the goal is refused.
Comparison compare(Engine& engine, const std::string& goal, const Plan& plan = {});

}  // namespace lamprey::study
