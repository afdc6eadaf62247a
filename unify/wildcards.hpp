// A wildcard matches any term, and keeps nothing of it.
//
// Terms with wildcards look flexible, so every fast path passes them on to a slow one, and only
// the slow paths need to know of them. Their head is the *mark*: a variable of a universe of its
// own, which nothing binds.
//
//   _         mark 0
//   f a _     mark f a (mark 0)      a *wrapper*: a constant with a wildcard for an argument
//
// No variable's value holds the mark. A term that is stored in a variable gets a new variable for
// each wildcard, and so does a clause's variable that meets one. The verifier checks the first.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

constexpr Universe kUniverseOfMark{raw(kNotGround) - 1};

Term make_mark(Heap& heap);

inline bool is_mark(const Term* variable) { return variable->universe() == kUniverseOfMark; }
// These two take a dereferenced term. The first holds of a wildcard and of a wrapper.
inline bool is_marked(Term term) {
  return is_application(term) && is_variable(spine_of(term).head) &&
         is_mark(spine_of(term).head.target());
}
inline bool is_wildcard(Term term) { return is_marked(term) && spine_of(term).size() == 1; }
inline Term wrapped_head(Store& store, Term marked) {
  return store.reducer.head_normalize(spine_of(marked)[0]);
}

// The head normal form with no wrapper at its top. Its arguments may be wildcards.
HeadNormalForm unwrap_marked(Store& store, HeadNormalForm form);
inline HeadNormalForm unwrap(Store& store, HeadNormalForm form) {
  return store.program_has_wildcards() ? unwrap_marked(store, form) : form;
}
// The same for a marked term, but the arguments that are wildcards become new variables, unless
// `stays` holds of their position. A wildcard itself becomes one too.
Term open_marked(Store& store, Term term, Universe universe,
                 const std::function<bool(std::size_t)>& stays = {});

}  // namespace lamprey
