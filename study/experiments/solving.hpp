// Runs one goal to its end, and keeps what a report needs of it.
#pragma once

#include "lamprey/experiments.hpp"

namespace lamprey::study {

constexpr std::string_view kCutShort = "--huet-depth cut the search short";

// Of the exception that is being handled.
Failure describe_exception();

struct AnswerHandler {
  // Is given the goal's warnings before it runs.
  std::function<void(const std::vector<Diagnostic>&)> on_start;
  // Returns whether to look for another answer.
  std::function<bool(const Answer&, Query&)> on_answer;
  AnswerStyle style{};
};

Outcome solve(Engine& engine, const std::string& goal, const AnswerHandler& handler);

// Gathers the answers and the output in memory, up to a quarter of the memory limit.
Outcome record(Engine& engine, const std::string& goal, std::size_t most_answers,
               const AnswerStyle& style = {});

// For a bare term, which `reduce` normalises on the engine. The output is its normal form.
Outcome record_reduction(Engine& engine, const std::function<Reduction()>& reduce);

}  // namespace lamprey::study
