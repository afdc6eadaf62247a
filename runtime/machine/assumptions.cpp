#include "runtime/machine/assumptions.hpp"

#include <bit>
#include <utility>

namespace lamprey {
namespace {

constexpr std::size_t kFirstBuckets = 1024;
constexpr std::uint32_t kKeys = AssumedClause::kKeys;

}  // namespace

Assumptions::Assumptions(Heap& heap)
    : entries_(&heap.budget()), path_(&heap.budget()), buckets_(&heap.budget()) {}

void Assumptions::link(Term record, Term context, Term head, const Instruction* code,
                       PredicateId predicate, const AssumptionKeys& keys) {
  const Assumption made(record);
  made[Assumption::kParent] = context;
  made[Assumption::kDepth] =
      Term::small(context.is_nothing() ? 1 : Assumption(context).depth() + 1);
  made[Assumption::kSerial] = Term::small(++serial_);
  made[Assumption::kHead] = head;
  made[Assumption::kCode] = address_term(code);
  made[Assumption::kPredicate] = Term::small(raw(predicate));
  if (raw(predicate) >= usages_.size()) usages_.resize(raw(predicate) + 1);
  for (std::uint32_t i = 0; i < kKeys; ++i) {
    made[Assumption::kFirstKey + i] = keys[i];
    if (keys[i] != kNoKey) usage(predicate).keyed |= 1U << i;
  }
}

void Assumptions::move_to(Term context) {
  const std::size_t depth = context.is_nothing() ? 0 : Assumption(context).depth();
  if (const std::size_t wanted = 2 * depth * kChains; wanted >= buckets_.size()) [[unlikely]] {
    entries_.clear();
    buckets_.assign(std::max(kFirstBuckets, std::bit_ceil(2 * wanted)), 0);
  }
  std::size_t common = depth;
  for (; common > 0; --common) {
    const Assumption record(context);
    if (common <= entries_.size() && entries_[common - 1].serial == record[Assumption::kSerial])
      break;
    path_.push(context);
    context = record[Assumption::kParent];
  }
  while (entries_.size() > common) pop();
  while (!path_.empty()) push(path_.pop());
}

void Assumptions::push(Term record) {
  const Assumption fields(record);
  Entry& entry = entries_.push();
  entry.record = record;
  entry.serial = fields[Assumption::kSerial];
  entry.head = fields[Assumption::kHead];
  std::copy_n(&fields[Assumption::kFirstKey], kKeys, entry.keys.begin());
  entry.keys[kKeys] = kNoKey;
  entry.chains =
      usage(static_cast<PredicateId>(fields[Assumption::kPredicate].small_value())).chains;
  for (unsigned rest = entry.chains; rest != 0; rest &= rest - 1) {
    const auto chain = static_cast<std::uint32_t>(std::countr_zero(rest));
    entry.previous[chain] = std::exchange(bucket(entry.head, entry.keys[chain], chain),
                                          static_cast<std::uint32_t>(entries_.size()));
  }
}

void Assumptions::pop() {
  const Entry& entry = entries_.pop();
  for (unsigned rest = entry.chains; rest != 0; rest &= rest - 1) {
    const auto chain = static_cast<std::uint32_t>(std::countr_zero(rest));
    bucket(entry.head, entry.keys[chain], chain) = entry.previous[chain];
  }
}

void Assumptions::forget() {
  while (!entries_.empty()) pop();
}

void Assumptions::start(Search& search, Term context, PredicateId predicate) {
  Usage& index = usage(predicate);
  for (std::uint32_t i = 0, position = index.preferred; i < kKeys && search.chain == kKeys; ++i) {
    if (search.keys[position] != kNoKey) search.chain = position;
    position = position + 1 == kKeys ? 0 : position + 1;
  }
  // A chain is only kept once some call has wanted it.
  if ((index.chains & 1U << search.chain) == 0) [[unlikely]] {
    index.chains |= 1U << search.chain;
    forget();
  }
  move_to(context);
  search.unkeyed = first_in_chain(bucket(search.head, kNoKey, search.chain), search, kNoKey);
  if (search.chain != kKeys) {
    const Term key = search.keys[search.chain];
    search.keyed = first_in_chain(bucket(search.head, key, search.chain), search, key);
  }
  skip_mismatches(search, predicate);
}

// A search never rests on an entry that only shares its bucket, since the buckets may be resized.
std::uint32_t Assumptions::first_in_chain(std::uint32_t depth, const Search& search,
                                          Term key) const {
  while (depth != 0 && (at(depth).head != search.head || at(depth).keys[search.chain] != key)) {
    depth = at(depth).previous[search.chain];
  }
  return depth;
}

void Assumptions::advance(Search& search) const {
  std::uint32_t& newest = search.keyed > search.unkeyed ? search.keyed : search.unkeyed;
  newest = first_in_chain(at(newest).previous[search.chain], search, at(newest).keys[search.chain]);
}

void Assumptions::skip_mismatches(Search& search, PredicateId predicate) {
  constexpr std::uint32_t kTolerated = 16;
  for (std::uint32_t skipped = 0; !search.done(); advance(search)) {
    const Entry& entry = at(std::max(search.keyed, search.unkeyed));
    if (std::equal(search.keys.begin(), search.keys.end(), entry.keys.begin(), keys_agree)) return;
    // This position tells the clauses apart poorly; later calls try the next one.
    if (++skipped == kTolerated)
      usage(predicate).preferred = static_cast<std::uint8_t>((search.chain + 1) % kKeys);
  }
}

Assumption Assumptions::take(Search& search, PredicateId predicate) {
  const Assumption taken(at(std::max(search.keyed, search.unkeyed)).record);
  advance(search);
  skip_mismatches(search, predicate);
  return taken;
}

}  // namespace lamprey
