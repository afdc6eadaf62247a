#include "runtime/machine/collection/collection_policy.hpp"

namespace lamprey {

CollectionPolicy::CollectionPolicy(State& state, const Image& image, Store& store, bool stress)
    : state_(state),
      floor_(state.heap.top()),
      collector_(state, image, store.waiting, floor_),
      verifier_(stress ? std::make_unique<StateVerifier>(state, image, store) : nullptr) {
  plan(0);
}

void CollectionPolicy::bring_forward(std::size_t cells) {
  due_at_ -= std::min(cells, static_cast<std::size_t>(due_at_ - state_.heap.base()));
}

void CollectionPolicy::verify(const Roots& roots) {
  if (verifier_) verifier_->verify(roots);
}

void CollectionPolicy::collect(const Roots& roots, Streams& streams) {
  verify(roots);
  const auto started = std::chrono::steady_clock::now();
  const std::size_t work = collector_.collect(roots);
  streams.keep_only(collector_.streams());
  state_.trim_stacks();
  plan(work);
  ++collections_;
  peak_live_cells_ = std::max<std::uint64_t>(peak_live_cells_, live_cells());
  spent_ += std::chrono::steady_clock::now() - started;
}

void CollectionPolicy::report(Statistics& statistics) const {
  statistics.collections = collections_;
  statistics.peak_live_bytes = peak_live_cells_ * sizeof(Term);
  statistics.gc_seconds = spent_.count();
}

// The heap may grow by twice the cost of a collection, which keeps the total linear. Half of the
// memory that is left stays free for the stacks, and for steps that cannot collect.
void CollectionPolicy::plan(std::size_t work) {
  // 16 MB. With more, the heap no longer fits the processor's cache. With much less, collections
  // spend time on cells that backtracking would soon have freed anyway.
  constexpr std::size_t kLeastGrowth = std::size_t{1} << 21U;
  Heap& heap = state_.heap;
  const std::size_t growth =
      std::min(std::max(kLeastGrowth, 2 * (live_cells() + work)), heap.room() / 2);
  // Any nearer to the limit, nearly all the time would go to collecting.
  if (growth < live_cells() / 32) heap.exhausted();
  heap.trim(growth + kLeastGrowth);
  due_at_ = heap.top() + growth;
}

}  // namespace lamprey
