// The wording of the machine's errors, and the place that each one names.
#pragma once

#include "runtime/builtins/printer.hpp"
#include "runtime/machine/state/state.hpp"

namespace lamprey {

[[noreturn]] void refuse_flexible_goal(Printer& printer, Term goal);
[[noreturn]] void refuse_assumption(Printer& printer, Term formula, Term head);

// The clause that the instruction belongs to. The machine's own routines have no place, so the
// nearest caller that has one stands in. Null if there is none, or no instruction.
const Routine* running_clause(const Image& image, const State& state, const Instruction* pc);
// FILE:LINE:COLUMN, or empty for null.
std::string place_of(const Routine* clause);

// Adds to the exception that is being handled: the place, the goal and its callers, the source
// names of variables, and for a limit the predicate. `pc` is where the machine was, or null.
[[noreturn]] void rethrow_in(const Image& image, const State& state, Printer& printer,
                             const Instruction* pc);

}  // namespace lamprey
