// The assumed clauses. Each is a record on the heap that points to the one before it, so a context
// is one word, and leaving a scope or backtracking only resets that word.
//
// The index describes one context at a time. A look-up first moves it to the present context, which
// costs the distance between the two. A spare index keeps the place that a long move has left,
// since backtracking may return there. All this is inline because it is part of one call.
#pragma once

#include <bit>
#include <utility>

#include "lamprey/heap.hpp"
#include "runtime/code/assumption.hpp"

namespace lamprey {

class Assumptions {
 public:
  static constexpr std::uint32_t kKeys = AssumedClause::kKeys;

  // What is known of the assumed clauses of one predicate.
  struct Usage {
    // Each clause has a `pi` constant for its first key, and the index has a chain by that key.
    bool is_keyed_by_names() const { return (chains & ~beyond_names & 1U) != 0 && version == 0; }

    // Each has a bit for each position: some clause has a key there; some clause has none; the
    // index keeps a chain of the clauses by their key there.
    std::uint8_t keyed = 0;
    std::uint8_t unkeyed = 0;
    std::uint8_t chains = 0;
    // A bit for each position where some clause has anything but a `pi` constant for its key.
    std::uint8_t beyond_names = 0;
    // The position to look up first.
    std::uint8_t preferred = 0;
    // A record of another version counts as having no keys.
    std::uint32_t version = 0;
    // How many clauses were passed by searches that were already long. Much waste calls for better
    // keys.
    std::uint64_t waste = 0;
  };

  // A search for the clauses that may match a call, newest first. It runs down two chains: those
  // with the call's key at one position, and those with no key there. Depths count from 1.
  struct Search {
    Term head;
    AssumptionKeys keys;
    Usage* usage;
    // A position, or kKeys for the chain of all the predicate's clauses.
    std::uint32_t chain = kKeys;
    std::uint32_t keyed = 0;
    std::uint32_t unkeyed = 0;
    // The clauses that it has passed.
    std::uint32_t length = 0;

    bool done() const { return keyed == 0 && unkeyed == 0; }
    std::uint32_t depth() const { return std::max(keyed, unkeyed); }
  };

  // The clauses about one `pi` constant.
  struct Named {
    Term newest = Term::nothing();
    bool has_older = false;
  };

  explicit Assumptions(Heap& heap);

  // The reference is valid until the next admit().
  Usage& usage(PredicateId predicate) { return usages_[raw(predicate)]; }
  void admit(PredicateId predicate) {
    if (raw(predicate) >= usages_.size()) [[unlikely]]
      usages_.resize(raw(predicate) + 1);
  }

  // Completes a record that has its captured values, head, code and outline.
  void link(Assumption record, Term context, PredicateId predicate, const AssumptionKeys& keys) {
    Term* fields = &record[0];
    Usage& used = usage(predicate);
    fields[Assumption::kParent] = context;
    fields[Assumption::kDepth] = Term::small(depth_of(context) + 1);
    fields[Assumption::kSerial] = Term::small(++serial_);
    fields[Assumption::kPredicate] = Term::small(raw(predicate));
    fields[Assumption::kVersion] = Term::small(used.version);
    unsigned keyed = 0;
    unsigned named = 0;
#pragma GCC unroll 3
    for (std::uint32_t i = 0; i < kKeys; ++i) {
      fields[Assumption::kFirstKey + i] = keys[i];
      keyed |= (keys[i] != kNoKey ? 1U : 0U) << i;
      named |= (keys[i].is(AtomKind::Local) ? 1U : 0U) << i;
    }
    used.keyed |= keyed;
    used.unkeyed |= ~keyed;
    used.beyond_names |= ~named;
  }

  void move_to(Term context) {
    if (context.is_nothing() || entries_.empty() ||
        entries_.top().serial != Assumption(context)[Assumption::kSerial])
      travel(context);
  }
  // Only for a predicate that is_keyed_by_names().
  Named about(Term head, Term name, Term context) {
    move_to(context);
    const std::uint32_t depth = first_in_chain(bucket(head, name, 0), head, 0, name);
    if (depth == 0) return {};
    return {at(depth).record, first_in_chain(at(depth).previous[0], head, 0, name) != 0};
  }
  // Chooses the chain of a search that has its head and usage. `key_at` gives the call's keys.
  static void choose_chain(Search& search, const auto& key_at) {
    for (std::uint32_t i = 0, at = search.usage->preferred; i < kKeys; ++i) {
      search.keys[at] = key_at(at);
      if (search.keys[at] != kNoKey) {
        search.chain = at;
        return;
      }
      at = at + 1 == kKeys ? 0 : at + 1;
    }
  }
  // Puts a search that has its chain on its first clause.
  void start(Search& search, Term context) {
    // A chain is only kept once some call has wanted it.
    if ((search.usage->chains & 1U << search.chain) == 0) [[unlikely]] {
      search.usage->chains |= 1U << search.chain;
      forget();
    }
    move_to(context);
    if ((search.usage->unkeyed & 1U << search.chain) != 0)
      search.unkeyed = first_in_chain(bucket(search.head, kNoKey, search.chain), search, kNoKey);
    if (search.chain == kKeys) return;
    const Term key = search.keys[search.chain];
    search.keyed = first_in_chain(bucket(search.head, key, search.chain), search, key);
  }
  Assumption current(const Search& search) const { return Assumption(at(search.depth()).record); }
  void advance(Search& search) const {
    constexpr std::uint32_t kLong = 8;
    if (++search.length > kLong) ++search.usage->waste;
    const bool is_keyed = search.keyed > search.unkeyed;
    const Entry& entry = at(search.depth());
    (is_keyed ? search.keyed : search.unkeyed) =
        first_in_chain(entry.previous[search.chain], search, entry.keys[search.chain]);
  }
  // Passes the clauses whose keys rule them out, so that no choice point is left for their sake.
  void skip_mismatches(Search& search) const {
    constexpr std::uint32_t kTolerated = 16;
    for (std::uint32_t skipped = 0; !search.done(); advance(search)) {
      const auto& keys = at(search.depth()).keys;
      std::uint32_t agreed = 0;
#pragma GCC unroll 3
      for (; agreed < kKeys; ++agreed) {
        if (!keys_agree(search.keys[agreed], keys[agreed])) break;
      }
      if (agreed == kKeys) return;
      // This position tells the clauses apart poorly; later calls try the next one.
      if (++skipped == kTolerated)
        search.usage->preferred = static_cast<std::uint8_t>((search.chain + 1) % kKeys);
    }
  }

  // Empties the index, for when the records move or get other keys. The next look-up fills it
  // again.
  void forget();
  // The same whatever state the index is in, and its memory is freed.
  void discard_index();

  static std::uint32_t depth_of(Term context) {
    return context.is_nothing() ? 0 : Assumption(context).number(Assumption::kDepth);
  }

 private:
  static constexpr std::uint32_t kChains = kKeys + 1;

  struct Entry {
    Term record;
    Term serial;
    Term head;
    // The last is always kNoKey.
    std::array<Term, kChains> keys;
    std::array<std::uint32_t, kChains> previous;
    unsigned chains;
  };

  std::uint32_t& bucket(Term head, Term key, std::uint32_t chain) {
    const Term both = Term::from_bits(key.bits() + std::rotr(head.bits(), 23));
    return buckets_[(hash_key(both) * kChains + chain) & bucket_mask_];
  }
  const Entry& at(std::uint32_t depth) const { return entries_[depth - 1]; }
  // Skips the entries that are in this bucket only by a clash of hashes. A search must not rest on
  // one of those, since it would lose its chain if the buckets were resized.
  std::uint32_t first_in_chain(std::uint32_t depth, Term head, std::uint32_t chain,
                               Term key) const {
    while (depth != 0 && (at(depth).head != head || at(depth).keys[chain] != key))
      depth = at(depth).previous[chain];
    return depth;
  }
  std::uint32_t first_in_chain(std::uint32_t depth, const Search& search, Term key) const {
    return first_in_chain(depth, search.head, search.chain, key);
  }
  void travel(Term context);
  void take_spare();
  void push(Term record);
  void pop();

  // By PredicateId, up to the last predicate that has had an assumption.
  std::vector<Usage> usages_{1};
  WorkStack<Entry> entries_;
  WorkStack<Term> path_;
  std::pmr::vector<std::uint32_t> buckets_;
  std::size_t bucket_mask_ = 0;
  WorkStack<Entry> spare_entries_;
  std::pmr::vector<std::uint32_t> spare_buckets_;
  // Tells a record from an earlier one that backtracking freed at the same address.
  std::int64_t serial_ = 0;
};

}  // namespace lamprey
