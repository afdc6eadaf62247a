#include "runtime/machine/assumptions.hpp"

#include "lamprey/inlining.hpp"

namespace lamprey {

Assumptions::Assumptions(Heap& heap)
    : entries_(&heap.budget()), path_(&heap.budget()), buckets_(&heap.budget()) {}

LAMPREY_FLATTEN void Assumptions::travel(Term context) {
  constexpr std::size_t kFirstBuckets = 1024;
  const std::size_t depth = depth_of(context);
  if (const std::size_t wanted = 2 * depth * kChains; wanted >= bucket_mask_) [[unlikely]] {
    entries_.clear();
    buckets_.assign(std::max(kFirstBuckets, std::bit_ceil(2 * wanted)), 0);
    bucket_mask_ = buckets_.size() - 1;
  }
  const std::size_t known = entries_.size();
  std::size_t common = depth;
  for (; common > 0; --common) {
    const Assumption record(context);
    if (common <= known && entries_[common - 1].serial == record[Assumption::kSerial]) break;
    path_.push(context);
    context = record[Assumption::kParent];
  }
  for (std::size_t i = common; i < known; ++i) pop();
  while (!path_.empty()) push(path_.pop());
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

void Assumptions::forget() {
  while (!entries_.empty()) pop();
}

}  // namespace lamprey
