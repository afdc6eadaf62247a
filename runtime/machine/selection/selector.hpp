// Chooses the clauses for a call, by the index. It is inline because every call goes through it.
#pragma once

#include "runtime/machine/selection/index.hpp"
#include "runtime/machine/state/state.hpp"
#include "unify/store.hpp"

namespace lamprey {

class Selector {
 public:
  Selector(State& state, const Image& image, ClauseIndex& index, RenewableReducer& reducer);

  // Head normalisation, kept out of line so that the machine's loop stays small.
  Term normalize(Term term);
  // Head-normalises all but an abstraction, which has no key and matches no instruction. The
  // head may be left as a packed flexible term, which has no key either.
  [[gnu::always_inline]] Term expose(Term term) {
    term = deref(term);
    return term.is_reference() && !is_variable(term) ? find_head(term) : term;
  }

  // Where a call starts: at the predicate's own clauses, or at a node of the kind Assumed.
  IndexNode* entry(PredicateId predicate) const { return entries_[raw(predicate)]; }
  IndexNode* own_clauses(const Predicate& predicate) {
    IndexNode*& root = roots_[raw(predicate.id)];
    if (root == nullptr) root = &index_.root(predicate);
    return root;
  }
  // From now on, a call looks among the assumptions first.
  void note_assumption(PredicateId predicate) { entries_[raw(predicate)] = &assumed_; }
  // The number for a predicate that is made while the query runs.
  PredicateId add_predicate();

  // Follows the index by the arguments in `x`, down to a node with `is_last` set.
  [[gnu::always_inline]] IndexNode* classify(Term* x, const Predicate& predicate, IndexNode* node) {
    for (;;) {
      if (node->is_last) return node;
      if (node->kind == IndexNode::Kind::Switch) [[likely]] {
        Term argument = x[node->argument];
        if (argument.is_reference()) x[node->argument] = argument = expose(argument);
        node = node->follow(key_of(argument));
      } else if (node->kind == IndexNode::Kind::DeepSwitch) {
        node = follow_steps(x, *node);
      } else {
        node = prepare(predicate, *node);
      }
    }
  }

  // Enters the first clause of such a node, other than Assumed. Null if it has none.
  [[gnu::always_inline]] const Instruction* enter(State& state, const Predicate& predicate,
                                                  IndexNode& node) {
    if (node.kind == IndexNode::Kind::Several)
      return state.try_clauses(node.alternatives, predicate.inputs);
    return node.kind == IndexNode::Kind::Fork ? enter_fork(predicate, node) : node.code;
  }
  // From the choice point that a Fork has left.
  const Instruction* retry_merged();

 private:
  Term find_head(Term term);
  [[gnu::always_inline]] IndexNode* follow_steps(Term* x, const IndexNode& node) {
    Term term = x[node.argument];
    if (term.is_reference()) x[node.argument] = term = expose(term);
    for (const KeyStep& step : node.steps) {
      if (!term.is_structure() || !term.cell<Tag::Structure>()->same_functor(step.functor)) {
        if (key_of(term) != kNoKey) return node.other;
        return &step == node.steps.data() ? node.blind : node.unbound;
      }
      term = fetch(term.cell<Tag::Structure>()[step.field + 1]);
      if (term.is_reference() && !is_variable(term)) term = find_head(term);
    }
    return node.follow(key_of(term));
  }
  // Takes a node that is Unbuilt or Uncalled.
  IndexNode* prepare(const Predicate& predicate, IndexNode& node);
  const Instruction* enter_fork(const Predicate& predicate, IndexNode& fork);
  const Instruction* take_merged(Term lists, std::uint32_t inputs);

  std::vector<IndexNode*> entries_;
  std::vector<IndexNode*> roots_;
  State& state_;
  const Image& image_;
  ClauseIndex& index_;
  RenewableReducer& reducer_;
  IndexNode assumed_;
  IndexNode uncalled_;
  WorkStack<IndexNode*> unvisited_;
  WorkStack<Term> lists_;
};

}  // namespace lamprey
