// The machine's registers and its two stacks: frames, and choice points.
//
// A frame is overwritten once nothing returns to it and no choice point is newer.
//
// A clause is shallow if its body begins with tests or a cut. Up to the end of those, its neck, it
// leaves its argument registers, the frames and the scope as they were. So its choice point need
// only be noted, in `shallow`, and a clause that fails or cuts before its neck never pushes it. At
// a call, none is noted.
#pragma once

#include <utility>

#include "runtime/code/image.hpp"
#include "unify/ground_keeper.hpp"

namespace lamprey {

struct alignas(Term) Frame {
  Term* slots() { return reinterpret_cast<Term*>(this + 1); }

  Frame* parent;
  const Instruction* continuation;
  Term* end;
};

struct Choice {
  Term* registers() { return reinterpret_cast<Term*>(this + 1); }

  Choice* previous;
  Choice* barrier;
  // The clauses that are left to try. If null, backtracking goes to `resume`, which pops this.
  const Alternative* alternatives;
  const Instruction* resume;
  Heap::Mark heap;
  Frame* frame;
  const Instruction* continuation;
  // The frames below this address must not be overwritten while the choice point lives.
  Term* frames_end;
  Term context;
  Universe universe;
  std::uint32_t count;
};

// The registers past a call's inputs that the machine may use for its own ends.
constexpr std::uint32_t kSpareRegisters = 8;

class State {
 public:
  State(const Image& image, Term* registers);

  static std::uint32_t registers_for(const Image& image) {
    return std::max(image.registers, Term::kMaxArity) + kSpareRegisters;
  }

  std::uint64_t inferences() const { return next_pause_ - calls_to_pause; }
  bool has_just_paused() const { return calls_to_pause == kCallsPerPause; }
  void plan_calls() { next_pause_ += calls_to_pause = kCallsPerPause; }

  Term* frames_end() const { return std::max(frame->end, choice->frames_end); }
  Term* choices_end() const { return choice->registers() + choice->count; }
  Term* frames_begin() const { return reinterpret_cast<Term*>(frames_.begin()); }

  void push_frame(std::size_t slots) {
    auto* made = reinterpret_cast<Frame*>(frames_end());
    Term* end = made->slots() + slots;
    frames_.extend_to(end);
    *made = {frame, continuation, end};
    frame = made;
  }
  void pop_frame() {
    continuation = frame->continuation;
    frame = frame->parent;
  }

  // Saves the first `count` registers.
  void push_choice(std::uint32_t count, const Alternative* alternatives, const Instruction* resume,
                   Heap::Mark mark) {
    auto* made = reinterpret_cast<Choice*>(choices_end());
    choices_.extend_to(made->registers() + count);
    *made = {choice,       barrier,      alternatives, resume,   mark, frame,
             continuation, frames_end(), context,      universe, count};
    copy_registers(x, made->registers(), count);
    choice = made;
    heap.protect(mark.top);
  }
  void push_choice(std::uint32_t count, const Instruction* resume) {
    push_choice(count, nullptr, resume, heap.mark());
  }
  void cut_to(Choice* level) {
    choice = level;
    heap.protect(level->heap.top);
  }
  void pop_choice() { cut_to(choice->previous); }

  // A choice point as a term, for a later cut, and back. The checkpoint may be dropped at any time,
  // so the choice point below it stands in for it.
  Term level_of(const Choice* level) const {
    if (level == checkpoint) [[unlikely]]
      level = level->previous;
    return Term::small(reinterpret_cast<const std::byte*>(level) - choices_.begin());
  }
  Choice* choice_at(Term level) const {
    return reinterpret_cast<Choice*>(choices_.begin() + level.small_value());
  }

  // Enters the first of several clauses.
  const Instruction* try_clauses(const Alternative* clauses, std::uint32_t inputs) {
    if (clauses->is_shallow) {
      shallow = clauses + 1;
      shallow_inputs_ = inputs;
      shallow_mark_ = heap.mark();
      heap.protect(shallow_mark_.top);
    } else {
      push_choice(inputs, clauses + 1, nullptr, heap.mark());
    }
    return clauses->code;
  }
  void push_shallow_choice() {
    if (shallow != nullptr)
      push_choice(shallow_inputs_, std::exchange(shallow, nullptr), nullptr, shallow_mark_);
  }

  [[gnu::always_inline]] void undo(Heap::Mark& mark) {
    if (heap.mark().trail - mark.trail < GroundKeeper::kFewest) [[likely]]
      return heap.undo(mark);
    ground_keeper->undo(mark);
  }

  [[gnu::always_inline]] const Instruction* backtrack() {
    if (shallow != nullptr) return backtrack_shallow();
    Choice& last = *choice;
    undo(last.heap);
    barrier = last.barrier;
    frame = last.frame;
    continuation = last.continuation;
    context = last.context;
    universe = last.universe;
    copy_registers(last.registers(), x, last.count);
    if (last.alternatives == nullptr) return last.resume;
    const Instruction* code = last.alternatives++->code;
    if (last.alternatives->code == nullptr) pop_choice();
    return code;
  }

  Universe enter_universe();
  // Makes all that is now on the heap older than every choice point, so that only the collector can
  // free it. False, and nothing is done, if the choice points take more cells than `most_cells`.
  bool pin_heap(std::size_t most_cells);
  // Gives back the memory above the tops of the stacks.
  void trim_stacks();

  Term* x;
  Heap& heap;
  Frame* frame = nullptr;
  const Instruction* continuation;
  Choice* choice = nullptr;
  // The newest choice point when the running predicate was called. Valid until its first call.
  Choice* barrier = nullptr;
  const Alternative* shallow = nullptr;
  // While the machine runs ahead of Huet's search, the choice point to turn back to: see
  // search/lookahead.hpp.
  Choice* checkpoint = nullptr;
  // Counts down at each call. It starts one lower, since the query itself counts as a call.
  std::uint64_t calls_to_pause = kCallsPerPause - 1;
  // The newest assumption, or nothing.
  Term context = Term::nothing();
  Universe universe{0};
  std::uint32_t register_count;
  GroundKeeper* ground_keeper = nullptr;

 private:
  static constexpr std::uint64_t kCallsPerPause = 4096;

  // There are few registers to copy. The empty asm keeps the compiler from calling memmove, which
  // costs more.
  static void copy_registers(const Term* from, Term* to, std::uint32_t count) {
    for (std::uint32_t i = 0; i < count; ++i) {
      to[i] = from[i];
      asm("");
    }
  }

  [[gnu::always_inline]] const Instruction* backtrack_shallow() {
    undo(shallow_mark_);
    const Alternative* next = std::exchange(shallow, nullptr);
    if (next[1].code != nullptr) return try_clauses(next, shallow_inputs_);
    heap.protect(choice->heap.top);
    return next->code;
  }

  std::uint64_t next_pause_ = kCallsPerPause;
  std::uint32_t shallow_inputs_ = 0;
  Heap::Mark shallow_mark_{};
  Area frames_;
  Area choices_;
};

}  // namespace lamprey
