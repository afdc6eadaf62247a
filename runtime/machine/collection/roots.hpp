// Finds the words outside the heap that keep its terms alive. The collector and the verifier both
// start from these.
#pragma once

#include <map>

#include "runtime/machine/collection/bitmap.hpp"
#include "runtime/machine/state/state.hpp"
#include "unify/waiting.hpp"

namespace lamprey {

// The roots that only the machine knows of.
struct Roots {
  // The registers that are in use.
  std::span<Term> registers;
  // The query's variables.
  std::span<Term> variables;
  std::span<Term> others;
  // What is still to be printed of a bare term. These may lie under binders, so need not be closed.
  std::span<Term> unprinted{};
  std::span<Term> due_goals{};
  std::span<Term> stored_goals{};
  std::span<Term> shelved{};
};

class RootFinder {
 public:
  RootFinder(State& state, const Image& image, WaitingPairs& waiting,
             std::pmr::memory_resource* memory)
      : state_(state),
        image_(image),
        waiting_(waiting),
        frames_seen_(memory),
        slots_(memory),
        choices_(memory) {}

  // Finds the slots of frames that the running computation will read. Only at a call, a return or
  // an answer.
  void find_present();
  // Then adds the choice points, and the slots that backtracking to them would read.
  void add_choices();

  // The oldest first.
  std::span<Choice*> choices() const { return choices_.from(0); }

  // Before add_choices(), this visits only what the running computation can use.
  void for_each_on_stacks(const auto& visit) {
    visit(state_.context);
    for (Choice* choice : choices_) {
      visit(choice->context);
      std::for_each_n(choice->registers(), choice->count, visit);
    }
    slots_.for_each([&](std::size_t slot) { visit(state_.frames_begin()[slot]); });
  }
  void for_each(const Roots& roots, const auto& visit) {
    for (const std::span<Term> terms :
         {roots.registers, roots.variables, roots.others, roots.unprinted, roots.due_goals,
          roots.stored_goals, roots.shelved})
      std::for_each(terms.begin(), terms.end(), visit);
    for_each_on_stacks(visit);
    waiting_.for_each_term(visit);
  }

 private:
  void add_frames(Frame* frame, const Instruction* continuation);
  void add_slots(std::size_t first, const Routine& routine, std::span<const std::size_t> places);
  void add_wide_frames();

  State& state_;
  const Image& image_;
  WaitingPairs& waiting_;
  // By cell of the stack of frames: the first slot of each frame that was reached, and the slots in
  // use.
  Bitmap frames_seen_;
  Bitmap slots_;
  WorkStack<Choice*> choices_;
  // Many choice points may share a frame, each returning to another place in its clause. For a
  // frame with many slots those places are gathered first, so that its slots are gone through only
  // once.
  static constexpr std::size_t kWideFrame = 256;
  std::map<std::pair<std::size_t, const Routine*>, std::vector<std::size_t>> wide_frames_;
  // Neighbouring frames mostly belong to one clause.
  const Routine* recent_routine_ = nullptr;
};

}  // namespace lamprey
