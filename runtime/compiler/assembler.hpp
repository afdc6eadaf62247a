// Collects straight-line code over values, each set once, and then gives them registers and slots.
#pragma once

#include <optional>

#include "runtime/code/routine.hpp"

namespace lamprey {

enum class ValueId : std::uint32_t {};

// A value, or a ground term that needs no register until it is passed.
struct Operand {
  Operand(ValueId value) : value(value) {}  // NOLINT(google-explicit-constructor)
  Operand(Term term) : term(term) {}        // NOLINT(google-explicit-constructor)

  std::optional<ValueId> value;
  Term term = Term::nothing();
};

class Assembler {
 public:
  // The first values are the inputs.
  explicit Assembler(std::uint32_t inputs) : inputs_(inputs), values_(inputs) {}

  void emit(const Instruction& instruction) { code_.push_back(instruction); }
  // Emits an instruction whose operand `a` is a new value.
  ValueId define(Instruction instruction);
  // The same, before all else.
  ValueId define_first(Op op);
  ValueId in_register(const Operand& operand);
  // Emits an instruction that takes arguments.
  void call(Op op, std::span<const Operand> arguments, void* predicate = nullptr);
  // The frame, if one is needed, is pushed here; there must be such a place before the first call.
  // With `keep_inputs`, their registers are not reused until then.
  void commit(bool keep_inputs);

  // Returns the number of registers that the routine uses.
  std::uint32_t finish(Routine& routine);

 private:
  std::uint32_t inputs_;
  std::uint32_t values_;
  bool keep_inputs_ = false;
  std::vector<Instruction> code_;
};

}  // namespace lamprey
