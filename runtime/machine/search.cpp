#include "runtime/machine/search.hpp"

#include "unify/huet.hpp"

namespace lamprey {
namespace {

// The registers that the code from `pc` on reads before it writes them.
std::vector<bool> live_registers(const Instruction* pc) {
  std::vector<bool> live;
  std::vector<bool> known;
  const auto note = [&](std::uint32_t reg, bool is_read) {
    if (reg >= known.size()) known.resize(reg + 1);
    if (known[reg]) return;
    known[reg] = true;
    if (is_read && reg >= live.size()) live.resize(reg + 1);
    if (is_read) live[reg] = true;
  };
  for (; !pc->ends_chunk(); ++pc) {
    for_each_operand(*pc, Role::In, [&](std::uint32_t reg) { note(reg, true); });
    for_each_operand(*pc, Role::Out, [&](std::uint32_t reg) { note(reg, false); });
  }
  for (std::uint32_t reg = 0; reg < pc->c; ++reg) note(reg, true);
  return live;
}

}  // namespace

// Saves the live registers, then the notes, then `pc`. The others are cleared, since the collector
// takes all that a choice point saves for terms.
void Search::push_inline_choice(const Instruction* pc, const Instruction* resume,
                                std::span<const Term> notes) {
  state_.push_shallow_choice();
  const std::vector<bool> live = live_registers(pc);
  for (std::size_t i = 0; i < live.size(); ++i) {
    if (!live[i]) state_.x[i] = Term::nothing();
  }
  Term* last = std::copy(notes.begin(), notes.end(), state_.x + live.size());
  *last = address_term(pc);
  // While the clause has a frame, this register is free to tell the collector where the clause is.
  const Routine& routine = image_.routine_at(pc);
  if (routine.frame.holds(routine.offset_of(pc))) state_.continuation = pc;
  state_.push_choice(static_cast<std::uint32_t>(last + 1 - state_.x), resume);
}

const Instruction* Search::pop_inline_choice(std::span<Term> notes) {
  const Term* last = state_.x + state_.choice->count - 1;
  std::copy(last - notes.size(), last, notes.begin());
  state_.pop_choice();
  return address_in<const Instruction>(*last);
}

const Instruction* Search::settle(const Instruction* pc) {
  if (!unifier_.settle()) return nullptr;
  return options_.unification == Unification::Huet ? search(pc, 0, 0) : pc;
}

// Depth first, and always on the oldest flex-rigid pair; the pairs that a step leaves are youngest.
const Instruction* Search::search(const Instruction* pc, std::int64_t depth,
                                  std::size_t alternative) {
  Store& store = unifier_.store();
  for (; !store.waiting.flex_rigid().empty(); ++depth, alternative = 0) {
    HuetStep step(store, store.waiting.flex_rigid().front());
    if (alternative >= step.alternatives()) return nullptr;
    if (options_.huet_depth && depth >= *options_.huet_depth) {
      was_cut_short_ = true;
      return nullptr;
    }
    if (alternative + 1 < step.alternatives()) {
      const std::array notes{Term::small(depth),
                             Term::small(static_cast<std::int64_t>(alternative + 1))};
      push_inline_choice(pc, image_.support.retry_search, notes);
    }
    step.take(alternative);
    if (!unifier_.settle()) return nullptr;
  }
  return pc;
}

const Instruction* Search::retry() {
  std::array<Term, 2> notes{};
  const Instruction* pc = pop_inline_choice(notes);
  retried_at_ = pc;
  return search(pc, notes[0].small_value(), static_cast<std::size_t>(notes[1].small_value()));
}

// A trial decides nearly every case. If it leaves pairs unsettled, the negation runs in full.
const Instruction* Search::differ(const Instruction* pc) {
  const Term left = state_.x[pc->a];
  const Term right = state_.x[pc->b];
  Reducer& reducer = unifier_.store().reducer;
  // What the trial reduces is undone with it, so the heads are exposed before.
  if (!keys_agree(key_of(reducer.head_normalize(left)), key_of(reducer.head_normalize(right))))
    return pc + 1;
  const Heap::Mark mark = state_.heap.mark();
  Term* boundary = state_.heap.boundary();
  state_.heap.protect(mark.top);
  const bool unified = unifier_.unify(left, right);
  const bool is_decided = !unified || !unifier_.store().unsettled;
  unifier_.abandon();
  state_.heap.undo(mark);
  state_.heap.protect(boundary);
  if (is_decided) return unified ? nullptr : pc + 1;

  push_inline_choice(pc + 1, image_.support.retry_inline, {});
  state_.x[0] = left;
  state_.x[1] = right;
  state_.x[2] = state_.level_of(state_.choice->previous);
  return image_.support.refute_equality;
}

}  // namespace lamprey
