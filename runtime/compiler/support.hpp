// The routines that no program writes: the machine's own, and one predicate for each built-in,
// which a goal held in a term may call.
#pragma once

#include "runtime/compiler/compiler.hpp"

namespace lamprey {

void compile_support(Compiler& compiler);

}  // namespace lamprey
