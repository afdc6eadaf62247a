// Before Huet's search takes a step, the machine leaves a checkpoint and runs ahead with the pairs
// still waiting. It has no effect on the world meanwhile, and cuts nothing. One of three things
// ends that:
//
//   - It fails back to the checkpoint. Then no unifier would have succeeded, and none is sought.
//   - No flex-rigid pair and no newer choice is left. Then one unifier would have succeeded, the
//   one
//     that is now there, and the checkpoint is dropped.
//   - It needs to know more, or has run too long. Then it gives up: it returns to the checkpoint,
//     and the search takes its step after all.
//
// So the answers are those of searching at once, in the same order. This class keeps the runs that
// were in vain to a small share of all work, which is counted in calls.
#pragma once

#include <algorithm>
#include <cstdint>

namespace lamprey {

class LookaheadBudget {
 public:
  // Both count from the start of the query.
  bool begin(std::uint64_t calls, std::uint64_t steps) {
    const std::uint64_t earned = kAdvance + calls / kCallsPerCall + steps * kCallsPerStep;
    if (earned < wasted_ + 2 * last_wasted_) return false;
    began_at_ = calls;
    allowed_ = std::min(earned - wasted_, kLongestRun);
    return true;
  }
  bool is_overdue(std::uint64_t calls) const { return calls - began_at_ > allowed_; }
  void was_in_vain(std::uint64_t calls) {
    last_wasted_ = calls - began_at_ + kCallsPerCheckpoint;
    wasted_ += last_wasted_;
  }

 private:
  static constexpr std::uint64_t kAdvance = 1U << 17U;
  static constexpr std::uint64_t kLongestRun = 1U << 24U;
  // So many calls earn one in vain; a step of the search, which is slow, earns several.
  static constexpr std::uint64_t kCallsPerCall = 8;
  static constexpr std::uint64_t kCallsPerStep = 16;
  static constexpr std::uint64_t kCallsPerCheckpoint = 32;

  std::uint64_t wasted_ = 0;
  std::uint64_t last_wasted_ = 0;
  std::uint64_t began_at_ = 0;
  std::uint64_t allowed_ = 0;
};

}  // namespace lamprey
