// Huet's steps write every λ that a type calls for. A value from elsewhere may be equal to theirs
// and yet print otherwise: `f` for `x\ f x`.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

// Whether the term lacks a λ, as far as declared types and its first few thousand nodes tell.
bool is_eta_short(Store& store, Term term, TypeId type);

}  // namespace lamprey
