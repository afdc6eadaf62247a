// Experiments on an engine: a goal or bare terms under several strategies. They return data, which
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
  // The seconds of each repeat; `statistics` has their median.
  std::vector<double> times{};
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
  // How often each run is timed. The settings take turns.
  std::size_t repeats = 1;
  ProgressSink on_progress{};
};

struct Comparison {
  // Both are null unless that run ended without a limit or an error.
  const Statistics* statistics(std::string_view strategy, bool annotations) const;
  const Meter* meter(std::string_view strategy, bool annotations) const;

  std::string goal;
  // In the order of their settings. After an interrupt there are fewer.
  std::vector<Outcome> runs;
  // Empty if all the runs that no limit ended have the same output, and the same answers but for
  // the names of unbound variables.
  std::string disagreement;

  // For bare terms: how many the runs add up. A run's output is the first few normal forms.
  std::size_t terms = 0;
  // The terms of a file that are malformed, or that some setting did not finish. Each has its place
  // for a goal.
  std::vector<Comparison> left_out{};
};

// One goal at several sizes.
struct Growth {
  struct Point {
    std::int64_t value;
    // It has no run for a setting that met a limit at a smaller size.
    Comparison comparison;
  };

  // The e for which the reducer's cells come nearest to c × value^e, by least squares on the
  // logarithms. Empty unless two sizes above 0 ended and took cells.
  std::optional<double> exponent(const Setting& setting) const;

  std::string goal;
  std::string variable;
  std::vector<Setting> settings;
  // The smallest first. After an interrupt there are fewer.
  std::vector<Point> points;
};

// With the engine's Options::profile, each run has a profile. Every run reads the same input. These
// throw SourceError if the goal or the term is refused, and std::invalid_argument if a strategy is
// unknown.
Comparison compare(Engine& engine, const std::string& goal, const Plan& plan = {});
Comparison compare_term(Engine& engine, const std::string& term, const Plan& plan = {});
Comparison compare_terms(Engine& engine, const TermFile& file, const Plan& plan = {});
// Runs the goal with each value for one of its free variables.
Growth vary(Engine& engine, const std::string& goal, const std::string& variable,
            std::vector<std::int64_t> values, const Plan& plan = {});

}  // namespace lamprey::study
