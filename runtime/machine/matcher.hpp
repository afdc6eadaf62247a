// Matches a term against a pattern one way: where the term is flexible and the pattern is not, it
// fails. Where the pattern is flexible, the two are unified.
#pragma once

#include "runtime/code/instructions.hpp"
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
  // Whether the term matches `x\ F x`, where F is new.
  bool may_be_function(Term term);
  // The term's head normal form, with η undone if that gives the structure that `opening` wants.
  Term as_structure(Term term, const Instruction* opening);

 private:
  bool step(const Pair& pair);
  bool match_unbound(Term flexible, const Spine& pattern, Level depth);
  Term open_for(Term marked, const Instruction* opening);

  Unifier& unifier_;
  Store& store_;
  const Universe& universe_;
  Decomposer parts_;
  WorkStack<Pair> pairs_;
};

}  // namespace lamprey
