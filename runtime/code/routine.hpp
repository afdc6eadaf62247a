#pragma once

#include <vector>

#include "parser/text/source.hpp"
#include "runtime/code/instructions.hpp"

namespace lamprey {

struct Predicate;

// The code of one clause. It has no jumps: a disjunction is a predicate of its own.
struct Routine {
  // From just after one offset up to and including another.
  struct Span {
    std::uint32_t after = 0;
    std::uint32_t until = 0;

    bool holds(std::size_t offset) const { return offset > after && offset <= until; }
  };

  // The source variable that a register holds when the instruction at an offset begins.
  struct Name {
    std::uint32_t offset;
    std::uint32_t held_in;
    std::string_view name;
  };

  const front::Place& place_of(const Instruction& instruction) const {
    return instruction.goal == 0 ? place : goals[instruction.goal - 1U];
  }
  std::size_t offset_of(const Instruction* pc) const {
    return static_cast<std::size_t>(pc - code.data());
  }

  std::vector<Instruction> code;
  // Where its frame exists, and where each slot holds a value that is still needed. At any other
  // offset a slot may hold anything.
  Span frame;
  std::vector<Span> slots;
  // The source clause and its predicate. The machine's own routines have neither; a query, and a
  // clause of a `pi` constant, have only the place.
  front::Place place;
  const Predicate* predicate = nullptr;
  // It is a branch of a disjunction or negation in that clause.
  bool is_branch = false;
  // Only errors read these. There are names for the instructions that can refuse a term.
  std::vector<front::Place> goals;
  std::vector<Name> names;
};

}  // namespace lamprey
