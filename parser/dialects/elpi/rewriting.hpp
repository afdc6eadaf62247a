// Rewrites a term whose macros are expanded into plain λProlog.
//
//   - A spill becomes a variable, and a call before the smallest formula that holds it.
//   - In a head or an equation, outside all abstractions, a wildcard does just what a new variable
//     does, and becomes one. So does one below a variable head, which then sees the binders around
//     it. Any other stays: see unify/wildcards.hpp.
//   - `as` in an equation becomes one more equation.
//   - In goals that are compiled, lists, `if`, `not` and a few more become what the library would
//     do with them.
#pragma once

#include "parser/dialects/elpi/shapes.hpp"

namespace lamprey::front::elpi {

enum class Reading : std::uint8_t { Clause, Goal, Term };

// Throws Refusal.
TermSyntax* rewrite(TermSyntax* term, Reading reading, const Shapes& shapes, Arena& arena);

}  // namespace lamprey::front::elpi
