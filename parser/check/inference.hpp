// Type inference for one sentence.
#pragma once

#include "parser/check/draft.hpp"

namespace lamprey::front {

// Gives every variable its type and every constant its instances, and returns the type of the
// whole. A formula must have type `o`.
Type* infer_types(Draft& draft, const Scope& scope, const Program& program, bool is_formula);

// Instead or afterwards: one type stands in for all. Returns it.
Type* erase_types(Draft& draft, Type* stand_in);

}  // namespace lamprey::front
