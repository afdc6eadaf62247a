// Choice points in the middle of a clause.
#pragma once

#include "runtime/machine/state/state.hpp"

namespace lamprey {

// The registers that the code from `pc` on reads before it writes them.
std::vector<bool> live_registers(const Instruction* pc);

// Saves the registers that the code from `pc` on needs, and the notes. Backtracking goes to
// `resume`.
void push_inline_choice(State& state, const Image& image, const Instruction* pc,
                        const Instruction* resume, std::span<const Term> notes);
// After backtracking to such a choice point: reads its notes, pops it, and returns its `pc`.
const Instruction* pop_inline_choice(State& state, std::span<Term> notes);
const Instruction* place_of_inline_choice(Choice& choice);

}  // namespace lamprey
