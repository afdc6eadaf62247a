// Runs one goal to its end, and keeps what a report needs of it.
#pragma once

#include <functional>
#include <ostream>

#include "cli/console.hpp"

namespace lamprey::cli {

struct Outcome {
  Exit exit() const;
  // "yes", "no" or "error".
  std::string_view status() const;

  std::string goal;
  std::size_t answer_count = 0;
  // Only what record() gathers.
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

struct AnswerHandler {
  // Is given the goal's warnings before it runs.
  std::function<void(const std::vector<Diagnostic>&)> on_start;
  // Returns whether to look for another answer.
  std::function<bool(const Answer&, Query&)> on_answer;
  AnswerStyle style{};
};

Outcome solve(Engine& engine, const std::string& goal, const AnswerHandler& handler);

// Gathers the answers and the output in memory, up to a quarter of the memory limit.
Outcome record(Engine& engine, const std::string& goal, std::size_t most_answers);

// Says on standard error why the goal failed, or that answers may be missing.
void report_trouble(const Outcome& outcome);

// For a person at a terminal: it shows the first few warnings of `check`. False if the program is
// refused, which it has then reported.
bool load_with_advice(Engine& engine, const std::string& file, bool is_quiet);

// Adds .mod to a name that is not a file.
std::filesystem::path program_path(const std::string& file);

}  // namespace lamprey::cli
