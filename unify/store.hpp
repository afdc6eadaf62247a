// What the steps of unification share, and the only two ways in which they change a variable.
#pragma once

#include "lamprey/reducer.hpp"
#include "unify/types.hpp"
#include "unify/waiting.hpp"

namespace lamprey {

// In place of the highest universe of a term's constants, if it holds a variable.
constexpr Universe kNotGround{UINT32_MAX};

// Two terms that lie under `depth` binders.
struct Pair {
  Term left;
  Term right;
  Level depth;
};

struct Store {
  Store(Heap& heap, Reducer& reducer, Signature& signature, Conditions conditions)
      : heap(heap),
        reducer(reducer),
        signature(signature),
        conditions(conditions),
        waiting(heap),
        agenda(&heap.budget()) {}

  void bind(Term* variable, Term value) {
    if (variable->is_watched()) [[unlikely]]
      wake(variable);
    heap.assign(variable, value);
  }
  void lower(Term* variable, Universe universe) { bind(variable, variable->in_universe(universe)); }

  // Leaves a pair for the next Unifier::settle().
  void postpone(Pair pair) {
    agenda.push(pair);
    unsettled = true;
  }

  // Of a leaf that is not a variable.
  Universe universe_of(Term leaf) const {
    if (leaf.is(AtomKind::Local)) return leaf.universe();
    if (!leaf.is(AtomKind::Constant) || !leaf.is_private()) return Universe{0};
    return signature.universe_of_private(leaf.symbol());
  }

  HeadNormalForm normalize(Term term) { return strip_binders(reducer.head_normalize(term)); }

  Heap& heap;
  Reducer& reducer;
  Signature& signature;
  Conditions conditions;
  // No term that the caller can reach mentions anything above this.
  const Universe* newest_universe = &kNotGround;
  // The imitations and projections so far.
  std::uint64_t huet_steps = 0;
  // There are pairs on the agenda, woken pairs, or new flex-rigid ones.
  bool unsettled = false;
  WaitingPairs waiting;
  WorkStack<Pair> agenda;

 private:
  [[gnu::noinline]] void wake(const Term* variable) {
    waiting.touch(variable);
    unsettled = true;
  }
};

// Whether two rigid heads are the same.
inline bool same_leaf(Term a, Term b) {
  return a == b ||
         (a.is_box() && b.is_box() && header_of(a) == header_of(b) && bytes_of(a) == bytes_of(b));
}

}  // namespace lamprey
