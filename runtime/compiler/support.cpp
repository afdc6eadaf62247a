#include "runtime/compiler/support.hpp"

#include "runtime/compiler/assembler.hpp"

namespace lamprey {
namespace {

using front::ConstantId;

// The inputs of a connective are its arguments, the type of its bound variable if it has one, and
// the level that a cut in its goals goes back to.
constexpr ValueId kLeft{0};
constexpr ValueId kRight{1};
constexpr ValueId kGoal{0};
constexpr ValueId kBoundType{1};
constexpr ValueId kCutLevel{2};

class SupportCompiler {
 public:
  explicit SupportCompiler(Compiler& compiler) : compiler_(compiler) {}

  void machine_routines() {
    Support& support = compiler_.image().support;
    support.answer = one_instruction({Op::answer});
    support.no_answer = one_instruction({Op::stop});
    support.restore_scope = one_instruction({Op::restore_scope}, kScopeSlots);
    support.use_clause_term = one_instruction({Op::use_clause_term});
    support.retry_assumed = one_instruction({Op::retry_assumed});
    support.retry_merged = one_instruction({Op::retry_merged});
    support.retry_search = one_instruction({Op::retry_search});
    support.retry_inline = one_instruction({Op::retry_inline});
    support.solve = one_instruction({.op = Op::execute_goal, .c = 2});
    support.trace_exit = one_instruction({.op = Op::trace_port, .c = raw(Port::Exit)}, kTraceSlots);
    support.trace_redo = one_instruction({.op = Op::trace_port, .c = raw(Port::Redo)});
    support.trace_fail = one_instruction({.op = Op::trace_port, .c = raw(Port::Fail)});
    support.refute_equality = assembled(3, [](Assembler& code) {
      code.emit({.op = Op::get_value, .a = kLeft, .b = kRight});
      code.emit({.op = Op::cut, .a = kCutLevel});
      code.call(Op::fail);
    });
  }

  // A cut below these acts where the whole goal stands.
  void transparent_connectives() {
    for (const ConstantId conjunction :
         {ConstantId::And, ConstantId::Ampersand, ConstantId::Cons}) {
      add_clause(with_cut_level(conjunction, 2), [](Assembler& code) {
        code.call(Op::call_goal, {kLeft, kCutLevel});
        code.call(Op::execute_goal, {kRight, kCutLevel});
      });
    }
    // A conjunction of any other length comes as a list.
    add_clause(with_cut_level(ConstantId::And, 1), [](Assembler& code) {
      code.call(Op::execute_goal, {kGoal, Assembler::input(1)});
    });
    add_implication(ConstantId::Implies, kLeft, kRight);
    add_implication(ConstantId::If, kRight, kLeft);
    add_clause(with_cut_level(ConstantId::Pi, 1), [](Assembler& code) {
      code.emit({Op::protect_scope});
      const ValueId constant = code.define({.op = Op::enter_typed_pi, .b = kBoundType});
      code.call(Op::execute_goal, {constant, kGoal, kCutLevel});
    });
    add_clause(with_cut_level(ConstantId::Sigma, 1), [](Assembler& code) {
      const ValueId variable = code.define({.op = Op::put_typed_variable, .c = kBoundType});
      code.call(Op::execute_goal, {variable, kGoal, kCutLevel});
    });
    add_clause(with_cut_level(ConstantId::Cut, 0), [](Assembler& code) {
      const ValueId level = Assembler::input(0);
      code.emit({.op = Op::cut, .a = level});
      code.call(Op::proceed);
    });
  }

  // A cut below these stays inside them.
  void opaque_connectives() {
    add_opaque_call(compiler_.predicate(ConstantId::Or, 2), kLeft);
    add_opaque_call(compiler_.predicate(ConstantId::Or, 2), kRight);
    for (const ValueId branch : {kLeft, kRight}) {
      add_clause(compiler_.predicate(ConstantId::Either, 2), [&](Assembler& code) {
        code.call(Op::execute_goal, {branch, code.define({Op::get_barrier})});
      });
    }
    add_opaque_call(compiler_.predicate(ConstantId::Solve, 1), kGoal);
    const auto succeed = [](Assembler& code) { code.call(Op::proceed); };
    add_clause(compiler_.predicate(ConstantId::Not, 1), [](Assembler& code) {
      const ValueId before_negation = code.define({Op::get_barrier});
      code.call(Op::call_goal, {kGoal, code.define({Op::get_choice})});
      code.emit({.op = Op::cut, .a = before_negation});
      code.call(Op::fail);
    });
    add_clause(compiler_.predicate(ConstantId::Not, 1), succeed);
    add_clause(compiler_.predicate(ConstantId::True, 0), succeed);
    add_clause(compiler_.predicate(ConstantId::Nil, 0), succeed);
  }

  void relations() {
    add_relation(ConstantId::Equal, Op::get_value, kLeft, kRight);
    add_relation(ConstantId::Less, Op::less, kLeft, kRight);
    add_relation(ConstantId::Greater, Op::less, kRight, kLeft);
    add_relation(ConstantId::LessEqual, Op::less_equal, kLeft, kRight);
    add_relation(ConstantId::GreaterEqual, Op::less_equal, kRight, kLeft);
    add_clause(compiler_.predicate(ConstantId::Is, 2), [](Assembler& code) {
      const ValueId value =
          code.define({.op = Op::evaluate, .origin = origin_of(ConstantId::Is), .b = kRight});
      code.emit({.op = Op::get_value, .a = kLeft, .b = value});
      code.call(Op::proceed);
    });
  }

  void constraint_steps() {
    const auto step = [](ConstraintStep which, std::uint32_t inputs = 0) {
      return Instruction{.op = Op::constraint_step, .b = raw(which), .c = inputs};
    };
    Support& support = compiler_.image().support;
    support.after_woken = one_instruction(step(ConstraintStep::AfterWoken), kWakingSlots);
    support.in_trial = one_instruction({Op::fail}, kTrialSlots);
    support.after_trial = one_instruction(step(ConstraintStep::AfterTrial));
    add_native(compiler_.predicate(ConstantId::StoreGoal, 1), step(ConstraintStep::Store, 1));
    add_native(compiler_.predicate(ConstantId::PrintStore, 0), step(ConstraintStep::Print));
    add_native(compiler_.predicate(ConstantId::FireRule, 1), step(ConstraintStep::Fire, 1));
  }

  // Those that a C++ function runs: lamprey's own, and the embedding program's.
  void builtin_predicates() {
    const front::Program& program = compiler_.image().program;
    for (std::uint32_t i = 0; i < program.constants.size(); ++i) {
      const ConstantId id{i};
      const bool is_foreign = id >= ConstantId::FirstDeclared && program[id].is_builtin;
      if (is_foreign || front::builtin_of(id).sort == front::Builtin::Class::Predicate)
        add_builtin(id);
    }
  }

 private:
  // The instruction before it is never run. A return to the routine is then like any other: it
  // comes after the start of the frame, whose slots are all in use.
  const Instruction* one_instruction(const Instruction& instruction, std::size_t slots = 0) {
    Routine& made = compiler_.space().routines.emplace_back();
    made.code = {{Op::fail}, instruction};
    made.slots.assign(slots, {0, 1});
    return &made.code[1];
  }

  const Instruction* assembled(std::uint32_t inputs, const auto& write_code) {
    Assembler code(inputs, compiler_.allowance());
    code.commit(false);
    write_code(code);
    return compiler_.finish(code, compiler_.space().routines.emplace_back());
  }

  void add_clause(Predicate& predicate, const auto& write_code) {
    predicate.clauses.push_back({{assembled(predicate.inputs, write_code), false}, {}});
  }

  Predicate& with_cut_level(ConstantId connective, std::size_t arity) {
    Predicate& predicate = compiler_.predicate(connective, arity);
    predicate.takes_cut_level = true;
    ++predicate.inputs;
    return predicate;
  }

  void add_implication(ConstantId connective, ValueId clauses, ValueId goal) {
    add_clause(with_cut_level(connective, 2), [&](Assembler& code) {
      code.emit({Op::protect_scope});
      code.emit({.op = Op::assume_term, .a = clauses});
      code.call(Op::execute_goal, {goal, kCutLevel});
    });
  }

  void add_opaque_call(Predicate& predicate, ValueId goal) {
    add_clause(predicate, [&](Assembler& code) {
      code.call(Op::execute_goal, {goal, code.define({Op::get_choice})});
    });
  }

  void add_relation(ConstantId relation, Op op, ValueId first, ValueId second) {
    add_clause(compiler_.predicate(relation, 2), [&](Assembler& code) {
      code.emit({op, origin_of(relation), first, second});
      code.call(Op::proceed);
    });
  }

  void add_builtin(ConstantId id) {
    std::size_t arity = 0;
    for (const front::Expr* type = compiler_.image().program[id].type;
         type->head().constant() == ConstantId::Arrow; type = type->parts[2])
      ++arity;
    Predicate& predicate = compiler_.predicate(id, arity);
    add_native(predicate, {.op = Op::builtin, .c = predicate.inputs, .term = predicate.key});
  }

  void add_native(Predicate& predicate, const Instruction& instruction) {
    predicate.is_builtin = true;
    Routine& made = compiler_.space().routines.emplace_back();
    made.code = {instruction, {Op::proceed}};
    predicate.clauses.push_back({{made.code.data(), false}, {}});
  }

  Compiler& compiler_;
};

}  // namespace

void compile_support(Compiler& compiler) {
  SupportCompiler support(compiler);
  support.machine_routines();
  support.transparent_connectives();
  support.opaque_connectives();
  support.relations();
  support.constraint_steps();
  support.builtin_predicates();
}

}  // namespace lamprey
