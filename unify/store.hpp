// What the steps of unification share, and the only ways in which they change a variable.
#pragma once

#include "lamprey/packed.hpp"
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
  // For callers that can take a packed flexible term as the head, and so need not have it unpacked.
  Term head_normalize_leaving_packed(Term term) {
    if (has_packed_) [[unlikely]]
      return reducer_->head_normalize_leaving_packed(term);
    return reducer_->head_normalize(term);
  }
  // Whether the query may have packed applications. Whoever is told yes may make one.
  bool admit_packed() {
    const Conditions conditions = workspace_.conditions();
    return has_packed_ = workspace_.annotations() && workspace_.observer() == nullptr &&
                         !conditions.huet_only && !conditions.normal_binding &&
                         reducer_->reads_packed();
  }
  void renew() { reducer_ = strategy_(workspace_); }

 private:
  ReducerFactory strategy_;
  Workspace& workspace_;
  std::unique_ptr<Reducer> reducer_;
  bool has_packed_ = false;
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
  HeadNormalForm normalize_leaving_packed(Term term) {
    return strip_binders(reducer.head_normalize_leaving_packed(term));
  }

  static Term reach_of(const Universe& newest) {
    return Term::small(reinterpret_cast<std::intptr_t>(&newest));
  }
  Universe newest_universe() const {
    return *reinterpret_cast<const Universe*>(reach.small_value());
  }
  bool program_has_wildcards() const { return mark != nullptr; }
  bool may_meet_wildcards() const { return newest_universe() == kNotGround; }
  // Both hold until backtracking.
  void set_reach(Term wanted) {
    if (reach != wanted) heap.assign_outside(&reach, wanted);
  }
  void allow_wildcards() { set_reach(reach_of(kNotGround)); }

  Heap& heap;
  RenewableReducer reducer;
  Signature& signature;
  Conditions conditions;
  // The address of a universe: no term that the machine can reach mentions anything above it. That
  // is the machine's own universe, except during a call that was given wildcards.
  Term reach = reach_of(kNotGround);
  // The head of all wildcards, if the program has any.
  const Term* mark = nullptr;
  // The goals of each variable that has changed, the last first: a list of tuples [goals, rest].
  Term due_goals = Term::nothing();
  // The imitations and projections so far.
  std::uint64_t huet_steps = 0;
  // There are pairs on the agenda, woken pairs, new flex-rigid ones, or goals that are due.
  bool unsettled = false;
  WaitingPairs waiting;
  WorkStack<Pair> agenda;

 private:
  [[gnu::noinline]] void wake(const Term* variable) {
    if (!has_attachments(variable)) return;
    if (!variable[kWatchers].is_nothing()) waiting.touch(variable);
    unsettled = true;
    if (variable[kGoals].is_nothing()) return;
    const NewNode link = heap.tuple(2);
    link.fields[0] = variable[kGoals];
    link.fields[1] = due_goals;
    heap.assign_outside(&due_goals, link.term);
  }
};

// Of the body of a head normal form: whether its head is an unbound variable, packed or not.
inline bool is_flexible(Term body) { return spine_of(body).head.is_reference(); }

// Whether two rigid heads are the same.
inline bool same_leaf(Term a, Term b) {
  return a == b ||
         (a.is_box() && b.is_box() && header_of(a) == header_of(b) && bytes_of(a) == bytes_of(b));
}

}  // namespace lamprey
