// When the collector runs, and what it has cost.
#pragma once

#include "lamprey/statistics.hpp"
#include "runtime/builtins/streams.hpp"
#include "runtime/machine/collection/collector.hpp"
#include "runtime/machine/collection/state_verifier.hpp"

namespace lamprey {

class CollectionPolicy {
 public:
  // With `stress`, a collection is always due, and the heap is verified before it.
  CollectionPolicy(State& state, const Image& image, Store& store, bool stress);

  // A collection is due once the top of the heap is above this.
  Term* due_at() const { return verifier_ ? nullptr : due_at_; }
  // Makes the next collection due so many cells sooner. It is for memory off the heap that only a
  // collection frees: streams and retired pairs.
  void bring_forward(std::size_t cells);
  void collect(const Roots& roots, Streams& streams);
  // Does nothing unless it is stressed.
  void verify(const Roots& roots);
  void report(Statistics& statistics) const;

 private:
  std::size_t live_cells() const { return static_cast<std::size_t>(state_.heap.top() - floor_); }
  void plan(std::size_t work);

  State& state_;
  Term* floor_;
  Term* due_at_ = nullptr;
  Collector collector_;
  // Only if it is stressed.
  std::unique_ptr<StateVerifier> verifier_;
  std::uint64_t collections_ = 0;
  std::uint64_t peak_live_cells_ = 0;
  std::chrono::duration<double> spent_{};
};

}  // namespace lamprey
