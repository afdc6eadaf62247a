// Collects the code of one routine over values, each set once, and then gives those registers and
// slots.
#pragma once

#include <optional>
#include <variant>

#include "parser/text/allowance.hpp"
#include "runtime/code/predicate.hpp"

namespace lamprey {

enum class ValueId : std::uint32_t {};

// An Instruction whose operands In and Out are still values. The others are numbers.
struct Operation {
  using Operand = std::variant<std::uint32_t, ValueId>;

  Op op;
  std::uint8_t origin = 0;
  Operand a{};
  Operand b{};
  Operand c{};
  Term term = Term::nothing();
  std::uint16_t goal = 0;
};

// A value, or a ground term that needs no register until it is passed.
struct Operand {
  Operand(ValueId value) : value(value) {}  // NOLINT(google-explicit-constructor)
  Operand(Term term) : term(term) {}        // NOLINT(google-explicit-constructor)

  std::optional<ValueId> value;
  Term term = Term::nothing();
};

// Straight-line code up to and including a call, or another instruction that takes arguments. No
// register keeps its value beyond that.
struct Chunk {
  std::vector<Operation> operations;
  std::vector<Operand> arguments;
  Instruction call{};
  // The call may end in an error about one of its arguments.
  bool may_refuse = false;
};

struct ValueCode {
  std::vector<Chunk> chunks;
  // The first values are the inputs.
  std::uint32_t inputs;
  std::uint32_t values;
  // The inputs stay in their registers until the frame is pushed.
  bool keeps_inputs = false;
  // By value: the source variable that it is, or empty.
  std::vector<std::string_view> names{};
};

class Assembler {
 public:
  Assembler(std::uint32_t inputs, front::SharedAllowance allowance)
      : code_{{Chunk{}}, inputs, inputs}, account_(std::move(allowance)) {}

  static ValueId input(std::size_t position) { return static_cast<ValueId>(position); }

  // The code from here on belongs to the goal at that place.
  void begin_goal(const front::Place& place);
  // Unless it has a name.
  void name(ValueId value, std::string_view name);

  void emit(const Operation& operation) {
    account_.add(kBytesPerOperation);
    code_.chunks.back().operations.emplace_back(operation).goal = goal_;
  }
  // Emits an operation whose operand `a` is a new value.
  ValueId define(Operation operation);
  // The same, before all else.
  ValueId define_first(Op op);
  ValueId in_register(const Operand& operand);
  // Whether the code since the last call can make a string, and so any number of cells.
  bool may_make_string() const;
  // Ends a chunk.
  void call(Op op, std::vector<Operand> arguments = {}, const Predicate* predicate = nullptr);
  // The frame, if one is needed, is pushed here; there must be such a place before the first call.
  void commit(bool keeps_inputs);

  // Returns the number of registers that the routine uses.
  std::uint32_t finish(Routine& routine);

 private:
  // With the name and the register of its value, and the instructions that it becomes.
  static constexpr std::size_t kBytesPerOperation = 3 * sizeof(Operation);

  ValueCode code_;
  front::Account account_;
  std::vector<front::Place> goals_;
  std::uint16_t goal_ = 0;
};

}  // namespace lamprey
