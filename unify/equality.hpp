// Questions about terms that bind nothing.
#pragma once

#include "unify/decomposer.hpp"

namespace lamprey {

class Equality {
 public:
  explicit Equality(Store& store)
      : store_(store), parts_(store), paths_(&store.heap.budget()), visited_(store.heap) {}

  // Whether the terms are equal up to α, β and η as they stand.
  bool holds(Pair pair);

  // Takes F a1 ... an and a rigid term. True if F occurs in that term, below constants only, in a
  // way that would make its value infinite.
  bool is_circular(const Pair& pair);

 private:
  struct Path {
    Term term;
    // No argument of F can supply a constant on the way here, so F's value holds them all.
    bool imitated;
    bool under_binders;
  };

  bool may_supply(const Spine& flexible, Term constant);

  Store& store_;
  Decomposer parts_;
  WorkStack<Path> paths_;
  Visited visited_;
};

}  // namespace lamprey
