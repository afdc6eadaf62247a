// Gives the steps of a reduction their cells.
//
// A strategy reports a rule before it builds the result, and may read some leaves in between. So
// the cells go to the last step whose result needs a node, and that step is held back until the
// next such.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "lamprey/notation.hpp"

namespace lamprey {

class StepCells {
 public:
  explicit StepCells(StepWriter::Sink sink) : sink_(std::move(sink)) {}

  // Cells count from now on.
  void start(const Heap& heap) {
    heap_ = &heap;
    counted_ = heap.cells_allocated();
  }
  void add(const RuleStep& step) {
    constexpr std::array kYieldNoNode = {"r1", "r2", "r3", "r4", "r10", "closed"};
    if (std::ranges::count(kYieldNoNode, step.rule) == 0) flush();
    held_.push_back(step);
  }
  void flush() {
    if (held_.empty()) return;
    const std::uint64_t cells = heap_->cells_allocated();
    held_[0].cells = cells - std::exchange(counted_, cells);
    for (const RuleStep& step : std::exchange(held_, {})) sink_(step);
  }

 private:
  StepWriter::Sink sink_;
  const Heap* heap_ = nullptr;
  std::uint64_t counted_ = 0;
  std::vector<RuleStep> held_;
};

}  // namespace lamprey
