// `let a = t in v` is the redex (λa. v) t, which the strategy reduces like any other.
#pragma once

#include "parser/syntax/tree.hpp"

namespace lamprey::front::lambda {

// Rewrites each `let t (a\ v)` that the scanner has spelt.
void make_lets_redexes(TermSyntax& term, Arena& arena);

// Whether tokens of λProlog hold `let NAME =` and then `in`. That language would take the two words
// for constants.
bool has_let(std::span<const Token> tokens);

}  // namespace lamprey::front::lambda
