// A λProlog interpreter that is as plain as can be: terms are trees, a state is copied at every
// choice, and a variable is raised over the `pi` constants in scope as soon as it is made.
#pragma once

#include "tests/support/lambda.hpp"

namespace lamprey::naive {

// Unification met a pair that is not a pattern.
struct NotAPattern : std::exception {};

// Each answer, up to `most`, as the canonical text of the `shown` terms. The clauses are closed.
std::vector<std::string> solve(const std::vector<Tree>& clauses, const Tree& goal,
                               const std::vector<Tree>& shown, std::size_t most);

}  // namespace lamprey::naive
