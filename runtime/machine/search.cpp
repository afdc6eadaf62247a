// Choice points in the middle of a clause: those of Huet's search, and of a `differ` that needs it.
#include "runtime/machine/machine.hpp"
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
    Instruction::for_each(*pc, Role::In, [&](std::uint32_t reg) { note(reg, true); });
    Instruction::for_each(*pc, Role::Out, [&](std::uint32_t reg) { note(reg, false); });
  }
  for (std::uint32_t reg = 0; reg < pc->c; ++reg) note(reg, true);
  return live;
}

}  // namespace

// Saves the live registers, then the notes, then `pc`. The others are cleared, since the collector
// takes all that a choice point saves for terms.
void Machine::push_inline_choice(const Instruction* pc, const Instruction* resume,
                                 std::span<const Term> notes) {
  push_shallow_choice();
  const std::vector<bool> live = live_registers(pc);
  for (std::size_t i = 0; i < live.size(); ++i) {
    if (!live[i]) x[i] = Term::nothing();
  }
  Term* last = std::copy(notes.begin(), notes.end(), x + live.size());
  *last = address_term(pc);
  // While the clause has a frame, this register is free to tell the collector where the clause is.
  const Routine& routine = image_.routine_at(pc);
  if (routine.frame.holds(routine.offset_of(pc))) continuation = pc;
  push_choice(static_cast<std::uint32_t>(last + 1 - x), resume);
}

const Instruction* Machine::pop_inline_choice(std::span<Term> notes) {
  const Term* last = x + choice->count - 1;
  std::copy(last - notes.size(), last, notes.begin());
  pop_choice();
  return address_in<const Instruction>(*last);
}

const Instruction* Machine::settle(const Instruction* pc) {
  if (!unifier_.settle()) return nullptr;
  return host_.options.unification == Unification::Huet ? search(pc, 0, 0) : pc;
}

// Depth first, and always on the oldest flex-rigid pair; the pairs that a step leaves are youngest.
const Instruction* Machine::search(const Instruction* pc, std::int64_t depth,
                                   std::size_t alternative) {
  Store& store = unifier_.store();
  for (; !store.waiting.flex_rigid().empty(); ++depth, alternative = 0) {
    HuetStep step(store, store.waiting.flex_rigid().front());
    if (alternative >= step.alternatives()) return nullptr;
    if (host_.options.huet_depth && depth >= *host_.options.huet_depth) {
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

const Instruction* Machine::retry_search() {
  std::array<Term, 2> notes{};
  const Instruction* pc = pop_inline_choice(notes);
  retried_at_ = pc;
  return search(pc, notes[0].small_value(), static_cast<std::size_t>(notes[1].small_value()));
}

// A trial decides nearly every case. If it leaves pairs unsettled, the negation runs in full.
const Instruction* Machine::differ(const Instruction* pc) {
  const Term left = x[pc->a];
  const Term right = x[pc->b];
  // What the trial reduces is undone with it, so the heads are exposed before.
  if (!keys_agree(key_of(normalize(left)), key_of(normalize(right)))) return pc + 1;
  const Heap::Mark mark = heap.mark();
  Term* boundary = heap.boundary();
  heap.protect(mark.top);
  const bool unified = unifier_.unify(left, right);
  const bool is_decided = !unified || !unsettled();
  unifier_.abandon();
  heap.undo(mark);
  heap.protect(boundary);
  if (is_decided) return unified ? nullptr : pc + 1;

  push_inline_choice(pc + 1, image_.support.retry_inline, {});
  x[0] = left;
  x[1] = right;
  x[2] = level_of(choice->previous);
  return image_.support.refute_equality;
}

}  // namespace lamprey
