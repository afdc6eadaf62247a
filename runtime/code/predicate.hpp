// A predicate and its index: a decision tree over the keys of a call, grown as calls need it.
#pragma once

#include <forward_list>
#include <vector>

#include "parser/builtins.hpp"
#include "runtime/code/keys.hpp"
#include "runtime/code/routine.hpp"

namespace lamprey {

// A list of these ends in one without code.
struct Alternative {
  const Instruction* code = nullptr;
  // The clause keeps its arguments until its `neck` or `neck_cut`, so no choice point is needed to
  // get that far.
  bool is_shallow = false;
};

struct IndexNode {
  enum class Kind : std::uint8_t {
    Switch,       // on the key of an argument
    One,          // clause
    Several,      // clauses
    None,         //
    Assumed,      // the predicate has had assumed clauses: look there first
    FieldSwitch,  // on the key of a field, if the argument has `functor`
    Unbuilt,      //
  };
  struct Branch {
    Term key = kNoKey;
    IndexNode* node = nullptr;
  };

  IndexNode* follow(Term key) const {
    if (key == first.key) return first.node;
    if (key == second.key) return second.node;
    if (key == kNoKey) return unbound;
    if (table.empty()) return other;
    for (std::size_t slot = hash_key(key);; ++slot) {
      const Branch& branch = table[slot & (table.size() - 1)];
      if (branch.key == key) return branch.node;
      if (branch.node == nullptr) return other;
    }
  }

  Kind kind = Kind::Unbuilt;
  KeyPosition position;
  const Instruction* code = nullptr;
  Branch first;
  Branch second;
  IndexNode* unbound = nullptr;
  IndexNode* other = nullptr;
  std::vector<Branch> table;
  Term functor = kNoKey;
  std::vector<Alternative> alternatives;

  // What the node is built from: its own clauses, those of `shared`, and the positions that are of
  // no more use.
  std::vector<std::uint32_t> clauses;
  const IndexNode* shared = nullptr;
  std::uint64_t spent = 0;
};

struct Predicate {
  struct Clause {
    Alternative alternative;
    std::vector<ClauseKey> keys;
  };
  // Which positions the assumed clauses have keys at, and which chains of them are kept.
  struct AssumedIndex {
    std::uint8_t keyed = 0;
    std::uint8_t chains = 0;
    // The position to look up first.
    std::uint8_t preferred = 0;
  };

  Predicate() = default;
  Predicate(const Predicate&) = delete;
  Predicate& operator=(const Predicate&) = delete;

  void add(Clause clause);
  // Turns an unbuilt node of this predicate into one of the other kinds.
  void build(IndexNode& node);

  // `root`, or a node of the kind Assumed.
  IndexNode* entry = &root;
  // The registers that a call fills: its arguments, the needed types, and perhaps a cut level.
  std::uint32_t inputs = 0;
  std::uint32_t arity = 0;
  // The hidden type arguments that it is passed.
  std::vector<std::uint32_t> types;
  // A connective: a cut below it acts where the goal stands.
  bool takes_cut_level = false;
  // The constant and its arity; nothing for the predicate of a disjunction or negation.
  Term key = Term::nothing();
  AssumedIndex assumed;
  // Only a constant whose result type is a variable can have several arities.
  Predicate* other_arity = nullptr;
  std::vector<Clause> clauses;
  IndexNode root;
  std::forward_list<IndexNode> nodes;
};

}  // namespace lamprey
