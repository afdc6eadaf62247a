// Lets a clause that is assumed as a term be used at several types, as a compiled assumption can.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

// Puts a `pi` over the formula for each type variable that is marked as its own. In the place of
// its variable's type, such a `pi` has an integer: the mark that an instance of the variable takes.
Term quantify_generic_types(Store& store, Term formula);

}  // namespace lamprey
