// An assumption that is a term is as polymorphic as one that is compiled.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

// Puts a `pi` over the formula for each type variable that is marked as its own. In the place of
// its variable's type, such a `pi` has an integer: the mark that an instance of the variable takes.
Term quantify_generic_types(Store& store, Term formula);

}  // namespace lamprey
