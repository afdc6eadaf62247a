// For each predicate, a decision tree over the keys of a call, at any depth. It grows as calls need
// it, is paid for from the memory limit, and is kept from one query to the next.
#pragma once

#include <map>
#include <memory_resource>

#include "lamprey/limits.hpp"
#include "runtime/code/predicate.hpp"

namespace lamprey {

struct IndexNode {
  enum class Kind : std::uint8_t {
    Switch,      // on the key of an argument
    One,         // one clause may match
    Several,     // several may
    None,        // none can
    Assumed,     // the predicate has had assumed clauses: look there first
    DeepSwitch,  // on the key at the end of `steps`
    Fork,      // the same, but the clauses with no key there are too many to copy into each branch
    Unbuilt,   // no call has come here yet
    Uncalled,  // stands in for a root until the query first calls the predicate
  };
  struct Branch {
    Term key = kNoKey;
    IndexNode* node = nullptr;
  };
  struct Origin;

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
  // The look-up ends here: the kind is One, Several, None, Assumed or Fork.
  bool is_last = false;
  std::uint32_t argument = 0;
  // Only of One.
  const Instruction* code = nullptr;
  const Alternative* alternatives = nullptr;
  Branch first{};
  Branch second{};
  // For a call with no key at this place, and for one with a key that no clause has.
  IndexNode* unbound = nullptr;
  IndexNode* other = nullptr;
  // For a call whose whole argument has no key.
  IndexNode* blind = nullptr;
  std::span<const Branch> table{};
  std::span<const KeyStep> steps{};
  // What it is built from; null for a root.
  const Origin* origin = nullptr;
};

class ClauseIndex {
 public:
  explicit ClauseIndex(Budget& budget) : budget_(budget) {}

  IndexNode& root(const Predicate& predicate);
  // Turns an unbuilt node of the predicate into one of the other kinds.
  void build(const Predicate& predicate, IndexNode& node);
  // Forgets the predicates from this one on, whose numbers the next query will use again. It
  // forgets all if that query would otherwise have less than half of the memory.
  void drop_from(PredicateId first);

 private:
  struct Tree {
    explicit Tree(Budget& budget) : memory(&budget) {}

    IndexNode root;
    std::pmr::monotonic_buffer_resource memory;
  };

  Budget& budget_;
  std::map<PredicateId, Tree> trees_;
};

}  // namespace lamprey
