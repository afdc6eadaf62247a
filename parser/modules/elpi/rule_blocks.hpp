// Gives a program its blocks of rules over stored goals. All throw Refusal.
#pragma once

#include "parser/check/scope.hpp"
#include "parser/dialects/elpi/text.hpp"

namespace lamprey::front {

// Returns its place among the program's blocks. Two for the same predicates are one.
std::size_t add_block(const elpi::BlockHeader& header, const Scope& scope, Program& program);
// `clause` is what the rule has become.
void add_rule(const elpi::Rule& rule, const Clause& clause, std::size_t block, Program& program);

}  // namespace lamprey::front
