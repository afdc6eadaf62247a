// One source clause becomes several routines: its own, one for each branch of a disjunction or
// negation, and one for each clause that it assumes.
#pragma once

#include "runtime/compiler/compiler.hpp"

namespace lamprey {

// Adds the clause to the predicate.
void compile_clause(Compiler& compiler, TermBuilder& statics, const front::Sentence& sentence,
                    const front::Clause& clause, Predicate& predicate, bool has_successor);

const Instruction* compile_query(Compiler& compiler, const front::Phrase& query);

}  // namespace lamprey
