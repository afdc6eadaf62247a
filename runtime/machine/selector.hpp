// Chooses the clauses for a call, by the index. It is inline because every call goes through it.
#pragma once

#include "lamprey/reducer.hpp"
#include "runtime/machine/index.hpp"
#include "runtime/machine/state.hpp"

namespace lamprey {

class Selector {
 public:
  Selector(const Image& image, ClauseIndex& index, Reducer& reducer);

  // Out of line, for the machine's loop.
  Term normalize(Term term);
  // Head-normalises all but an abstraction, which has no key and matches no instruction.
  [[gnu::always_inline]] Term expose(Term term) {
    term = deref(term);
    return term.is_reference() && !is_variable(term) ? normalize(term) : term;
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

  // Follows the index by the arguments in `x`, down to a node that holds clauses or to Assumed.
  [[gnu::always_inline]] IndexNode* classify(Term* x, const Predicate& predicate, IndexNode* node) {
    for (;;) {
      if (node->kind == IndexNode::Kind::Switch) {
        Term& argument = x[node->position.argument];
        if (argument.is_reference()) argument = expose(argument);
        node = node->follow(key_of(argument));
      } else if (node->is_last) {
        return node;
      } else if (node->kind == IndexNode::Kind::FieldSwitch) {
        const Term argument = expose(x[node->position.argument]);
        const bool has_field = argument.is_structure() && key_of(argument) == node->functor;
        node = node->follow(has_field ? key_of(expose(load(argument.cell()[node->position.field])))
                                      : kNoKey);
      } else {
        node = prepare(predicate, *node);
      }
    }
  }

  // Enters the first clause of a node that holds clauses. Null if it holds none.
  [[gnu::always_inline]] static const Instruction* enter(State& state, const Predicate& predicate,
                                                         const IndexNode& node) {
    if (node.kind == IndexNode::Kind::One) [[likely]]
      return node.code;
    return node.kind == IndexNode::Kind::Several
               ? state.try_clauses(node.alternatives.data(), predicate.inputs)
               : nullptr;
  }

 private:
  // Takes a node that is Unbuilt or Uncalled.
  IndexNode* prepare(const Predicate& predicate, IndexNode& node);

  std::vector<IndexNode*> entries_;
  std::vector<IndexNode*> roots_;
  ClauseIndex& index_;
  Reducer& reducer_;
  IndexNode assumed_;
  IndexNode uncalled_;
};

}  // namespace lamprey
