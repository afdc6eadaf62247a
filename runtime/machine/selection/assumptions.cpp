#include "runtime/machine/selection/assumptions.hpp"

#include "lamprey/inlining.hpp"
#include "unify/remake.hpp"

namespace lamprey {

Assumptions::Assumptions(Heap& heap)
    : entries_(&heap.budget()),
      path_(&heap.budget()),
      buckets_(&heap.budget()),
      spare_entries_(&heap.budget()),
      spare_buckets_(&heap.budget()) {}

// Makes the index describe that context: it pops entries down to the newest assumption that the two
// contexts have in common, and pushes the rest. After a long move the old place is kept in the
// spare index.
LAMPREY_FLATTEN void Assumptions::travel(Term context) {
  constexpr std::size_t kLongMove = 64;
  constexpr std::size_t kFirstBuckets = 1024;
  std::size_t common = depth_of(context);
  const auto is_in = [&](const WorkStack<Entry>& entries) {
    return common == 0 || (common <= entries.size() &&
                           entries[common - 1].serial == Assumption(context)[Assumption::kSerial]);
  };
  const auto go_up = [&] {
    path_.push(std::exchange(context, Assumption(context)[Assumption::kParent]));
    --common;
  };
  while (!is_in(entries_) && !is_in(spare_entries_)) go_up();
  if (!is_in(entries_) || entries_.size() > common + kLongMove) [[unlikely]] {
    take_spare();
    while (!is_in(entries_)) go_up();
  }
  if (const std::size_t wanted = 2 * (common + path_.size()) * kChains; wanted >= bucket_mask_)
      [[unlikely]] {
    while (common > 0) go_up();
    entries_.clear();
    buckets_.assign(std::max(kFirstBuckets, std::bit_ceil(2 * wanted)), 0);
    bucket_mask_ = buckets_.size() - 1;
  }
  while (entries_.size() > common) pop();
  while (!path_.empty()) push(path_.pop());
}

void Assumptions::take_spare() {
  entries_.swap(spare_entries_);
  buckets_.swap(spare_buckets_);
  bucket_mask_ = std::max<std::size_t>(buckets_.size(), 1) - 1;
}

void Assumptions::push(Term record) {
  const Term* fields = &Assumption(record)[0];
  const Usage& used = usage(static_cast<PredicateId>(fields[Assumption::kPredicate].small_value()));
  const bool has_keys = fields[Assumption::kVersion] == Term::small(used.version);
  const auto depth = static_cast<std::uint32_t>(fields[Assumption::kDepth].small_value());
  Entry& entry = entries_.push();
  entry.record = record;
  entry.serial = fields[Assumption::kSerial];
  entry.head = fields[Assumption::kHead];
  entry.keys = {kNoKey, kNoKey, kNoKey, kNoKey};
  if (has_keys) [[likely]] {
#pragma GCC unroll 3
    for (std::uint32_t i = 0; i < kKeys; ++i) entry.keys[i] = fields[Assumption::kFirstKey + i];
  }
  entry.chains = used.chains;
  for (unsigned rest = entry.chains; rest != 0; rest &= rest - 1) {
    const auto chain = static_cast<std::uint32_t>(std::countr_zero(rest));
    entry.previous[chain] = std::exchange(bucket(entry.head, entry.keys[chain], chain), depth);
  }
}

void Assumptions::pop() {
  const Entry& entry = entries_.pop();
  for (unsigned rest = entry.chains; rest != 0; rest &= rest - 1) {
    const auto chain = static_cast<std::uint32_t>(std::countr_zero(rest));
    bucket(entry.head, entry.keys[chain], chain) = entry.previous[chain];
  }
}

void Assumptions::discard_index() {
  std::pmr::memory_resource* memory = buckets_.get_allocator().resource();
  remake(entries_, memory);
  remake(path_, memory);
  remake(buckets_, memory);
  remake(spare_entries_, memory);
  remake(spare_buckets_, memory);
  bucket_mask_ = 0;
}

void Assumptions::forget() {
  for (int index = 0; index < 2; ++index) {
    while (!entries_.empty()) pop();
    take_spare();
  }
}

}  // namespace lamprey
