#include "runtime/machine/search/lookahead.hpp"

namespace lamprey {
namespace {

constexpr std::uint64_t kTicksPerCall = 8;
constexpr std::uint64_t kCellsPerCall = 64;

// The work that may be in vain: an advance, a share of all work, and a bonus for each step of the
// search, since steps are slow.
constexpr std::uint64_t kAdvance = 1U << 17U;
constexpr std::uint64_t kShareOfAllWork = 8;
constexpr std::uint64_t kBonusPerStep = 16;
// What it costs to set a checkpoint and return to it.
constexpr std::uint64_t kCheckpointWork = 32;
constexpr std::uint64_t kLongestRun = 1U << 24U;

// A few calls can build a huge term or string. So between two checks the memory in use may only
// double, and grow by this much.
constexpr std::size_t kBytesBetweenChecks = std::size_t{32} << 20U;

}  // namespace

std::uint64_t LookaheadBounds::work() const {
  return state_.inferences() + state_.heap.watchdog().ticks() / kTicksPerCall +
         state_.heap.cells_allocated() / kCellsPerCall;
}

// After a run in vain, the next waits until it can go twice as far. So a long run that is needed
// gets its turn in the end.
bool LookaheadBounds::can_afford_run(std::uint64_t steps) {
  began_at_ = work();
  const std::uint64_t earned = kAdvance + began_at_ / kShareOfAllWork + steps * kBonusPerStep;
  if (earned < wasted_ + 2 * last_wasted_) return false;
  allowed_ = std::min(earned - wasted_, kLongestRun);
  return true;
}

void LookaheadBounds::impose() {
  const Budget& budget = state_.heap.budget();
  most_memory_ = budget.used() + budget.left() / 2;
  state_.heap.watchdog().call_each_round([this] { check(); });
  check();
}

void LookaheadBounds::check() {
  if (work() - began_at_ > allowed_) throw RuntimeError("the machine has looked too far ahead");
  Budget& budget = state_.heap.budget();
  budget.set_ceiling(std::min(most_memory_, 2 * budget.used() + kBytesBetweenChecks));
}

void LookaheadBounds::lift() {
  state_.heap.watchdog().call_each_round({});
  state_.heap.budget().set_ceiling(SIZE_MAX);
}

void LookaheadBounds::charge_vain_run() {
  last_wasted_ = work() - began_at_ + kCheckpointWork;
  wasted_ += last_wasted_;
}

}  // namespace lamprey
