// The condition huet-only: a pattern gets its value one head at a time, as Huet's procedure gives
// it, and so with a redex in the place of every argument.
#pragma once

#include "unify/occurs_check.hpp"
#include "unify/pattern.hpp"

namespace lamprey {

// Takes a flex-rigid pair as PatternSolver::solve() does. Of a pattern's imitation and projections
// at most one can succeed, and only that is taken. Flex-flex pairs that arise go on the agenda.
Outcome solve_stepwise(Store& store, OccursCheck& occurs, PatternSolver& patterns,
                       const Pair& pair);

}  // namespace lamprey
