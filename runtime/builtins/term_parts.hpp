// Terms seen as a head and a list, for programs that inspect them.
#pragma once

#include "unify/unifier.hpp"

namespace lamprey {

Term list_of(Heap& heap, std::span<const Term> elements, bool closed = true);
// The `pi` constants up to that universe, if their types are erased.
std::vector<Term> constants_up_to(Universe universe);

// The term itself if it is flexible, `F c` for `x\ F c x`, and else nothing.
Term flexible_by_eta(Store& store, HeadNormalForm form);
// The term, with a new variable for each of its wildcards.
Term without_wildcards(Unifier& unifier, Term term, Universe universe);
// Calls `visit` with each element of a list, and returns the head normal form of what ends it.
Term for_each_element(Store& store, Term list, const std::function<void(Term)>& visit);

struct TermParts {
  Term head;
  Term arguments;
};

// Takes a head normal form without binders. A variable at its head is first raised out of all `pi`
// goals, so that the list shows all that it may depend on.
TermParts parts_of(Store& store, Term body);

}  // namespace lamprey
