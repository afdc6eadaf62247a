#include "runtime/machine/state/inline_choice.hpp"

namespace lamprey {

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

// The registers come first, then the notes, then `pc`. Dead registers are cleared, since the
// collector takes all that a choice point saves for terms.
void push_inline_choice(State& state, const Image& image, const Instruction* pc,
                        const Instruction* resume, std::span<const Term> notes) {
  state.push_shallow_choice();
  const std::vector<bool> live = live_registers(pc);
  for (std::size_t i = 0; i < live.size(); ++i) {
    if (!live[i]) state.x[i] = Term::nothing();
  }
  Term* last = std::copy(notes.begin(), notes.end(), state.x + live.size());
  *last = address_term(pc);
  // While the clause has a frame, this register is free to tell the collector where the clause is.
  const Routine& routine = image.routine_at(pc);
  if (routine.frame.holds(routine.offset_of(pc))) state.continuation = pc;
  state.push_choice(static_cast<std::uint32_t>(last + 1 - state.x), resume);
}

const Instruction* pop_inline_choice(State& state, std::span<Term> notes) {
  const Term* last = state.x + state.choice->count - 1;
  std::copy(last - notes.size(), last, notes.begin());
  state.pop_choice();
  return address_in<const Instruction>(*last);
}

const Instruction* place_of_inline_choice(Choice& choice) {
  return address_in<const Instruction>(choice.registers()[choice.count - 1]);
}

}  // namespace lamprey
