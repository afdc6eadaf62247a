#include "runtime/compiler/assembler.hpp"

#include <algorithm>

#include "runtime/compiler/registers.hpp"

namespace lamprey {
namespace {

void fuse(std::vector<Instruction>& code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    const auto starts_here = [&](const Run& run) {
      return run.ops[0] == code[i].op && i + run.length <= code.size() &&
             run.ops[1] == code[i + 1].op && (run.length == 2 || run.ops[2] == code[i + 2].op);
    };
    const auto* run = std::find_if(kRuns.begin(), kRuns.end(), starts_here);
    if (run == kRuns.end()) continue;
    code[i].op = static_cast<Op>(kShapes.size() + static_cast<std::size_t>(run - kRuns.begin()));
    i += run->length - 1;
  }
}

}  // namespace

ValueId Assembler::define(Instruction instruction) {
  instruction.a = values_++;
  emit(instruction);
  return ValueId{instruction.a};
}

ValueId Assembler::define_first(Op op) {
  code_.insert(code_.begin(), {.op = op, .a = values_});
  return ValueId{values_++};
}

ValueId Assembler::in_register(const Operand& operand) {
  return operand.value ? *operand.value : define({.op = Op::put_constant, .term = operand.term});
}

// Each argument is a `move` or `put_constant` whose target is already a register.
void Assembler::call(Op op, std::span<const Operand> arguments, void* predicate) {
  std::uint32_t position = 0;
  for (const Operand& argument : arguments) {
    emit(argument.value
             ? Instruction{.op = Op::move, .a = position, .b = raw(*argument.value)}
             : Instruction{.op = Op::put_constant, .a = position, .term = argument.term});
    ++position;
  }
  emit({.op = op, .c = position, .term = address_term(predicate)});
}

void Assembler::commit(bool keep_inputs) {
  keep_inputs_ = keep_inputs;
  emit({Op::allocate});
}

std::uint32_t Assembler::finish(Routine& routine) {
  const std::uint32_t registers =
      allocate_registers({code_, inputs_, values_, keep_inputs_}, routine);
  fuse(routine.code);
  return registers;
}

}  // namespace lamprey
