// Choosing the clauses for a call. It is inline because every call goes through it.
#pragma once

#include "runtime/machine/machine.hpp"

namespace lamprey {

// Head-normalises all but an abstraction, which has no key and matches no instruction.
[[gnu::always_inline]] inline Term Machine::expose(Term term) {
  term = deref(term);
  return term.is_reference() && !is_variable(term) ? normalize(term) : term;
}

// Follows the index down to a node that holds clauses, or to Assumed.
[[gnu::always_inline]] inline IndexNode* Machine::classify(Predicate& predicate, IndexNode* node) {
  for (;;) {
    if (node->kind == IndexNode::Kind::Switch) {
      Term& argument = x[node->position.argument];
      if (argument.is_reference()) argument = expose(argument);
      node = node->follow(key_of(argument));
    } else if (node->kind < IndexNode::Kind::FieldSwitch) {
      return node;
    } else if (node->kind == IndexNode::Kind::FieldSwitch) {
      const Term argument = expose(x[node->position.argument]);
      const bool has_field = argument.is_structure() && key_of(argument) == node->functor;
      node = node->follow(has_field ? key_of(expose(load(argument.cell()[node->position.field])))
                                    : kNoKey);
    } else {
      predicate.build(*node);
    }
  }
}

// Null if no clause can match.
[[gnu::always_inline]] inline const Instruction* Machine::select(Predicate& predicate,
                                                                 IndexNode* node) {
  node = classify(predicate, node);
  if (node->kind == IndexNode::Kind::One) [[likely]]
    return node->code;
  if (node->kind == IndexNode::Kind::Several)
    return try_clauses(node->alternatives.data(), predicate.inputs);
  return node->kind == IndexNode::Kind::None
             ? nullptr
             : call_assumed(predicate.key, &predicate, predicate.inputs);
}

}  // namespace lamprey
