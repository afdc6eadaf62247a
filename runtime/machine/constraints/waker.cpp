#include "runtime/machine/constraints/waker.hpp"

#include "runtime/machine/state/inline_choice.hpp"

namespace lamprey {
namespace {

// The fields of the tuple that keeps an interrupted clause.
enum InterruptedField : std::uint8_t {
  kResumeAt,
  kItsNeeds,
  kItsContext,
  kItsUniverse,
  kItsReach,
  kItsBarrier,
  kItsRegisters
};

}  // namespace

const Waker::Needs& Waker::needs_at(const Instruction* pc) {
  const auto [entry, is_new] = needs_.try_emplace(pc);
  Needs& needs = entry->second;
  if (!is_new) return needs;
  const std::vector<bool> live = live_registers(pc);
  for (std::uint32_t i = 0; i < live.size(); ++i) {
    if (live[i]) needs.registers.push_back(i);
  }
  const Routine& routine = image_.routine_at(pc);
  needs.has_frame = routine.frame.holds(routine.offset_of(pc));
  return needs;
}

void Waker::enter(const GoalScope& scope) {
  state_.context = scope.context;
  state_.universe = scope.universe;
  store_.set_reach(scope.reach);
}

const Instruction* Waker::interrupt(const Instruction* pc, Term goals) {
  if (goals.is_nothing()) return pc;
  state_.push_shallow_choice();
  const Needs& needs = needs_at(pc);
  const NewNode kept = state_.heap.tuple(kItsRegisters + needs.registers.size());
  kept.fields[kResumeAt] = address_term(pc);
  kept.fields[kItsNeeds] = address_term(&needs);
  kept.fields[kItsContext] = state_.context;
  kept.fields[kItsUniverse] = Term::small(raw(state_.universe));
  kept.fields[kItsReach] = store_.reach;
  kept.fields[kItsBarrier] = state_.level_of(state_.barrier);
  Term* next = kept.fields + kItsRegisters;
  for (const std::uint32_t number : needs.registers) hold(*next++ = state_.x[number]);
  // While the clause has a frame, this register is free to tell the collector where the clause is.
  if (needs.has_frame) state_.continuation = pc;
  return run(goals, kept.term);
}

// Each goal gets a new frame, since a choice point of the one before may still need the old.
const Instruction* Waker::run(Term goals, Term interrupted) {
  state_.push_frame(kWakingSlots);
  state_.frame->slots()[kPendingGoals] = rest_of(goals);
  state_.frame->slots()[kInterrupted] = interrupted;
  state_.continuation = image_.support.after_woken;
  const StoredGoal first(first_of(goals));
  enter(first.scope());
  state_.x[0] = first.goal();
  state_.x[1] = state_.level_of(state_.choice);
  return image_.support.solve;
}

const Instruction* Waker::go_on() {
  const Term goals = state_.frame->slots()[kPendingGoals];
  const Term interrupted = state_.frame->slots()[kInterrupted];
  state_.pop_frame();
  if (!goals.is_nothing()) return run(goals, interrupted);
  const Term* kept = interrupted.target() + 1;
  enter({kept[kItsContext], static_cast<Universe>(kept[kItsUniverse].small_value()),
         kept[kItsReach]});
  state_.barrier = state_.choice_at(kept[kItsBarrier]);
  const Term* next = kept + kItsRegisters;
  for (const std::uint32_t number : address_in<const Needs>(kept[kItsNeeds])->registers)
    state_.x[number] = *next++;
  return address_in<const Instruction>(kept[kResumeAt]);
}

}  // namespace lamprey
