// The assumed clauses. Each is a record on the heap that points to the one before it, so a context
// is one word, and leaving a scope or backtracking only resets that word.
//
// The index describes one context at a time. A look-up first moves it to the present context, which
// costs the distance between the two.
#pragma once

#include "lamprey/heap.hpp"
#include "runtime/code/assumption.hpp"

namespace lamprey {

class Assumptions {
 public:
  // A search for the clauses that may match a call, newest first. It runs down two chains: those
  // with the call's key at one position, and those with no key there. Depths count from 1.
  struct Search {
    Term head;
    AssumptionKeys keys;
    // A position, or kKeys for the chain of all the predicate's clauses.
    std::uint32_t chain = AssumedClause::kKeys;
    std::uint32_t keyed = 0;
    std::uint32_t unkeyed = 0;

    bool done() const { return keyed == 0 && unkeyed == 0; }
  };

  explicit Assumptions(Heap& heap);

  // The positions at which some clause of the predicate has a key, as bits.
  unsigned keyed_positions(PredicateId predicate) { return usage(predicate).keyed; }

  // Completes a record whose captured values are written; it is then the new context.
  void link(Term record, Term context, Term head, const Instruction* code, PredicateId predicate,
            const AssumptionKeys& keys);

  // Fills in the rest of a search that has its head and keys.
  void start(Search& search, Term context, PredicateId predicate);
  // After backtracking to a search that was under way.
  void resume(Term context) { move_to(context); }
  // The record of the next clause. Afterwards the search is done only if no other can match.
  Assumption take(Search& search, PredicateId predicate);

  // The collector moves the records.
  void forget();

 private:
  static constexpr std::uint32_t kChains = AssumedClause::kKeys + 1;

  // Which positions a predicate's clauses have keys at, and which chains of them are kept.
  struct Usage {
    std::uint8_t keyed = 0;
    std::uint8_t chains = 0;
    // The position to look up first.
    std::uint8_t preferred = 0;
  };

  struct Entry {
    Term record;
    Term serial;
    Term head;
    // The last is always kNoKey.
    std::array<Term, kChains> keys;
    std::array<std::uint32_t, kChains> previous;
    std::uint8_t chains;
  };

  std::uint32_t& bucket(Term head, Term key, std::uint32_t chain) {
    return buckets_[((hash_key(key) + hash_key(head) * 31) * kChains + chain) &
                    (buckets_.size() - 1)];
  }
  Usage& usage(PredicateId predicate) { return usages_[raw(predicate)]; }
  const Entry& at(std::uint32_t depth) const { return entries_[depth - 1]; }
  void move_to(Term context);
  void push(Term record);
  void pop();
  std::uint32_t first_in_chain(std::uint32_t depth, const Search& search, Term key) const;
  void advance(Search& search) const;
  void skip_mismatches(Search& search, PredicateId predicate);

  // By PredicateId, up to the last predicate that has had an assumption.
  std::vector<Usage> usages_{1};
  WorkStack<Entry> entries_;
  WorkStack<Term> path_;
  std::pmr::vector<std::uint32_t> buckets_;
  // Tells a record from an earlier one that backtracking freed at the same address.
  std::int64_t serial_ = 0;
};

}  // namespace lamprey
