// What the steps of unification share, and the only ways in which they change a variable.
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

// The reducer of one query. A reducer that an exception has ended is not used again, so it can be
// replaced.
class RenewableReducer {
 public:
  RenewableReducer(ReducerFactory strategy, Workspace& workspace)
      : strategy_(std::move(strategy)), workspace_(workspace), reducer_(strategy_(workspace)) {}

  Term head_normalize(Term term) { return reducer_->head_normalize(term); }
  void renew() { reducer_ = strategy_(workspace_); }

 private:
  ReducerFactory strategy_;
  Workspace& workspace_;
  std::unique_ptr<Reducer> reducer_;
};

struct Store {
  Store(Heap& heap, const ReducerFactory& strategy, Workspace& workspace, Signature& signature)
      : heap(heap),
        reducer(strategy, workspace),
        signature(signature),
        conditions(workspace.conditions()),
        waiting(heap),
        agenda(&heap.budget()) {}

  void bind(Term* variable, Term value) {
    if (variable->is_watched()) [[unlikely]]
      wake(variable);
    heap.assign(variable, value);
  }
  // Binds a variable to another.
  void alias(Term* variable, Term* survivor) {
    if (birthplace_of(variable) < birthplace_of(survivor)) [[unlikely]]
      survivor = inherit_age(heap, survivor, variable);
    bind(variable, Term::pointer(survivor));
  }
  void lower(Term* variable, Universe universe) { bind(variable, variable->in_universe(universe)); }

  // Leaves a pair for the next Unifier::settle().
  void postpone(Pair pair) {
    agenda.push(pair);
    unsettled = true;
  }

  Universe universe_of(Term leaf) const { return signature.universe_of(leaf); }

  HeadNormalForm normalize(Term term) { return strip_binders(reducer.head_normalize(term)); }

  Heap& heap;
  RenewableReducer reducer;
  Signature& signature;
  Conditions conditions;
  // The universe that the machine is in. No term that it can reach mentions anything above this.
  const Universe* newest_universe = &kNotGround;
  // The imitations and projections so far.
  std::uint64_t huet_steps = 0;
  // There are pairs on the agenda, woken pairs, or new flex-rigid ones.
  bool unsettled = false;
  WaitingPairs waiting;
  WorkStack<Pair> agenda;

 private:
  [[gnu::noinline]] void wake(const Term* variable) {
    if (!has_attachments(variable)) return;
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
