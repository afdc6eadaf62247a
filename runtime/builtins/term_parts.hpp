// Terms seen as a head and a list, for programs that inspect them.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

Term list_of(Heap& heap, std::span<const Term> elements, bool closed = true);
// The `pi` constants up to that universe, if their types are erased.
std::vector<Term> constants_up_to(Universe universe);

struct TermParts {
  Term head;
  Term arguments;
};

// Takes a head normal form without binders. A variable at its head is first raised out of all `pi`
// goals, so that the list shows all that it may depend on.
TermParts parts_of(Store& store, Term body);

}  // namespace lamprey
