// What the console and the exit status say of goals that have run.
#pragma once

#include "cli/console.hpp"
#include "study/experiments/solving.hpp"

namespace lamprey::cli {

Exit exit_of(const study::Outcome& outcome);
Exit exit_of(const study::Comparison& comparison);

// In colour, if standard output takes it.
std::string styled_answer(const Answer& answer);

// These say on standard error what went wrong, if anything, or that answers may be missing.
void report_trouble(const study::Outcome& outcome);
void report_trouble(const study::Comparison& comparison);

// These two follow a goal whose answers were written as they came. The second writes its trouble,
// statistics and profile.
void write_no_if_failed(const study::Outcome& outcome);
void finish_goal(const study::Outcome& outcome, bool with_statistics);

}  // namespace lamprey::cli
