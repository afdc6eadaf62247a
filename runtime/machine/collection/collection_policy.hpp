// When the collector runs, and what it has cost.
#pragma once

#include "lamprey/statistics.hpp"
#include "runtime/builtins/streams.hpp"
#include "runtime/machine/collection/collector.hpp"

namespace lamprey {

class CollectionPolicy {
 public:
  // With `stress`, a collection is always due.
  CollectionPolicy(State& state, const Image& image, WaitingPairs& waiting, bool stress);

  // A collection is due once the top of the heap is above this.
  Term* due_at() const { return is_stressed_ ? nullptr : due_at_; }
  // For memory that only a collection frees, but that is not on the heap.
  void bring_forward(std::size_t cells);
  void collect(const Collector::Roots& roots, Streams& streams);
  void report(Statistics& statistics) const;

 private:
  std::size_t live_cells() const { return static_cast<std::size_t>(state_.heap.top() - floor_); }
  void plan(std::size_t work);

  State& state_;
  Term* floor_;
  Term* due_at_ = nullptr;
  bool is_stressed_;
  Collector collector_;
  std::uint64_t collections_ = 0;
  std::uint64_t peak_live_cells_ = 0;
  std::chrono::duration<double> spent_{};
};

}  // namespace lamprey
