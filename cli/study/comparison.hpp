// One goal under every strategy, without and with annotations.
#pragma once

#include "cli/report/document.hpp"
#include "cli/solving.hpp"

namespace lamprey::cli {

// The strategy that the others are measured against.
constexpr std::string_view kBaseline = "combined";

struct Comparison {
  // Null unless that run ended without a limit or an error.
  const Meter* meter(std::string_view strategy, bool annotations) const;
  Exit exit() const;

  std::string goal;
  // All without annotations first.
  std::vector<Outcome> runs;
  // Empty if all the runs that no limit ended have the same answers and output.
  std::string disagreement;
};

// Every run reads the same standard input. Throws SourceError if the goal is refused.
Comparison compare(Engine& engine, const std::string& goal, std::size_t most_answers,
                   const std::function<void(const Options&)>& before_run = {});

// Says on standard error what went wrong, if anything.
void report_trouble(const Comparison& comparison);

}  // namespace lamprey::cli
