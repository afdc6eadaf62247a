#include "runtime/machine/collection/roots.hpp"

namespace lamprey {

void RootFinder::find_present() {
  const auto frame_cells = static_cast<std::size_t>(state_.frames_end() - state_.frames_begin());
  frames_seen_.reset(frame_cells);
  slots_.reset(frame_cells);
  choices_.clear();
  wide_frames_.clear();
  add_frames(state_.frame, state_.continuation);
  add_wide_frames();
}

void RootFinder::add_choices() {
  for (Choice* choice = state_.choice; choice != nullptr; choice = choice->previous)
    choices_.push(choice);
  std::reverse(choices_.begin(), choices_.end());
  for (const Choice* choice : choices_) add_frames(choice->frame, choice->continuation);
  add_wide_frames();
}

void RootFinder::add_wide_frames() {
  for (auto& [frame, places] : wide_frames_) {
    std::sort(places.begin(), places.end());
    add_slots(frame.first, *frame.second, places);
  }
  wide_frames_.clear();
}

// Choice points that share a frame may each need other slots of it. They all need the same slots of
// its parents, so the walk stops at a frame that it has seen.
void RootFinder::add_frames(Frame* frame, const Instruction* continuation) {
  for (; frame->parent != nullptr; continuation = frame->continuation, frame = frame->parent) {
    if (recent_routine_ == nullptr ||
        recent_routine_->offset_of(continuation) >= recent_routine_->code.size()) {
      recent_routine_ = &image_.routine_at(continuation);
    }
    const std::size_t place = recent_routine_->offset_of(continuation);
    const auto first = static_cast<std::size_t>(frame->slots() - state_.frames_begin());
    if (recent_routine_->slots.size() > kWideFrame) {
      wide_frames_[{first, recent_routine_}].push_back(place);
    } else {
      add_slots(first, *recent_routine_, {&place, 1});
    }
    if (frames_seen_.test(first)) return;
    frames_seen_.set(first);
  }
}

// Adds the slots that are in use at any of these offsets in the routine, which are sorted.
void RootFinder::add_slots(std::size_t first, const Routine& routine,
                           std::span<const std::size_t> places) {
  for (std::size_t i = 0; i < routine.slots.size(); ++i) {
    const auto next = std::upper_bound(places.begin(), places.end(), routine.slots[i].after);
    if (next != places.end() && routine.slots[i].holds(*next)) slots_.set(first + i);
  }
}

}  // namespace lamprey
