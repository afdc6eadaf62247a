// Matches a term against a pattern one way: where the term is flexible and the pattern is not, it
// fails. Where the pattern is flexible, the two are unified.
#pragma once

#include "unify/unifier.hpp"

namespace lamprey {

class Matcher {
 public:
  Matcher(Unifier& unifier, const Universe& universe)
      : unifier_(unifier),
        store_(unifier.store()),
        universe_(universe),
        parts_(store_),
        pairs_(&store_.heap.budget()) {}

  bool match(Term term, Term pattern);
  // The term's head normal form, with η undone if that gives a structure with that header.
  Term as_structure(Term term, Term header);

 private:
  bool step(const Pair& pair);
  bool match_unbound(HeadNormalForm term, const Spine& pattern, Level depth);

  Unifier& unifier_;
  Store& store_;
  const Universe& universe_;
  Decomposer parts_;
  WorkStack<Pair> pairs_;
};

}  // namespace lamprey
