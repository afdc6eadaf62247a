// Notes in the program whether its clauses or a query pass wildcards, which the compiler must then
// allow for.
#pragma once

#include "parser/program/program.hpp"

namespace lamprey::front {

// A query has no head.
void note_wildcards(const Clause& clause, Program& program);

}  // namespace lamprey::front
