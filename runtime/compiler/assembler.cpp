#include "runtime/compiler/assembler.hpp"

#include <algorithm>

#include "runtime/compiler/registers.hpp"

namespace lamprey {
namespace {

void fuse(std::vector<Instruction>& code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    const auto starts_here = [&](const Run& run) {
      if (run.ops[0] != code[i].op || i + run.length > code.size()) return false;
      const auto rest = std::span(code).subspan(i);
      return std::ranges::equal(std::span(run.ops).first(run.length), rest.first(run.length), {},
                                {}, &Instruction::op) &&
             !(opens_node(run.ops[0]) && shape_of(rest[run.length].op).roles[2] == Role::Field);
    };
    const auto run = std::find_if(kRuns.begin(), kRuns.end(), starts_here);
    if (run == kRuns.end()) continue;
    code[i].op = static_cast<Op>(kShapes.size() + static_cast<std::size_t>(run - kRuns.begin()));
    i += run->length - 1;
  }
}

}  // namespace

void Assembler::begin_goal(const front::Place& place) {
  const bool is_kept = place.source != nullptr && goals_.size() < UINT16_MAX;
  if (is_kept) goals_.push_back(place);
  goal_ = is_kept ? static_cast<std::uint16_t>(goals_.size()) : 0;
}

void Assembler::name(ValueId value, std::string_view name) {
  code_.names.resize(code_.values);
  if (code_.names[raw(value)].empty() && name != "_") code_.names[raw(value)] = name;
}

ValueId Assembler::define(Operation operation) {
  const ValueId value{code_.values++};
  operation.a = value;
  emit(operation);
  return value;
}

ValueId Assembler::define_first(Op op) {
  const ValueId value{code_.values++};
  std::vector<Operation>& operations = code_.chunks.front().operations;
  operations.insert(operations.begin(), {.op = op, .a = value});
  return value;
}

ValueId Assembler::in_register(const Operand& operand) {
  return operand.value ? *operand.value : define({.op = Op::put_constant, .term = operand.term});
}

bool Assembler::may_make_string() const {
  return std::ranges::any_of(code_.chunks.back().operations, [](const Operation& operation) {
    return operation.op == Op::function || operation.op == Op::evaluate;
  });
}

void Assembler::call(Op op, std::vector<Operand> arguments, const Predicate* predicate) {
  account_.add(sizeof(Chunk) + arguments.size() * (sizeof(Operand) + sizeof(Instruction)));
  std::vector<ValueId> values;
  for (const Operand& argument : arguments) {
    if (argument.value) values.push_back(*argument.value);
  }
  std::ranges::sort(values);
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] == values[i - 1]) emit({.op = Op::hold, .a = values[i]});
  }
  Chunk& chunk = code_.chunks.back();
  chunk.may_refuse = predicate == nullptr || predicate->is_builtin;
  chunk.call = {.op = op,
                .goal = goal_,
                .b = predicate != nullptr ? raw(predicate->id) : 0,
                .c = static_cast<std::uint32_t>(arguments.size()),
                .term = address_term(predicate)};
  chunk.arguments = std::move(arguments);
  code_.chunks.emplace_back();
}

void Assembler::commit(bool keeps_inputs) {
  code_.keeps_inputs = keeps_inputs;
  emit({Op::allocate});
}

std::uint32_t Assembler::finish(Routine& routine) {
  // The last call began a chunk that stays empty.
  code_.chunks.pop_back();
  code_.names.resize(code_.values);
  routine.goals = std::move(goals_);
  const std::uint32_t registers = allocate_registers(code_, routine);
  fuse(routine.code);
  return registers;
}

}  // namespace lamprey
