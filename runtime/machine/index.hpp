// For each predicate, a decision tree over the keys of a call. It grows as calls need it, and is
// kept from one query to the next.
#pragma once

#include <forward_list>
#include <map>

#include "runtime/code/predicate.hpp"

namespace lamprey {

struct IndexNode {
  enum class Kind : std::uint8_t {
    Switch,       // on the key of an argument
    One,          // clause
    Several,      // clauses
    None,         //
    Assumed,      // the predicate has had assumed clauses: look there first
    FieldSwitch,  // on the key of a field, if the argument has `functor`
    Unbuilt,      //
    Uncalled,     // stands in for a root until the query first calls the predicate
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
  // It holds clauses, or is Assumed.
  bool is_last = false;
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

class ClauseIndex {
 public:
  IndexNode& root(const Predicate& predicate);
  // Turns an unbuilt node of the predicate into one of the other kinds.
  void build(const Predicate& predicate, IndexNode& node);
  // Forgets the predicates from this one on, whose numbers the next query will use again.
  void drop_from(PredicateId first) { trees_.erase(trees_.lower_bound(first), trees_.end()); }

 private:
  struct Tree {
    IndexNode root;
    std::forward_list<IndexNode> nodes;
  };

  std::map<PredicateId, Tree> trees_;
};

}  // namespace lamprey
