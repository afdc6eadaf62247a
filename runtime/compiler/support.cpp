#include "runtime/compiler/support.hpp"

#include "runtime/compiler/assembler.hpp"

namespace lamprey {
namespace {

using front::ConstantId;

constexpr ValueId kFirst{0};
constexpr ValueId kSecond{1};
constexpr ValueId kThird{2};

void solve(Assembler& code, Op op, std::initializer_list<Operand> closure_and_level) {
  code.call(op, closure_and_level);
}

class SupportCompiler {
 public:
  explicit SupportCompiler(Compiler& compiler) : compiler_(compiler) {}

  void machine_routines() {
    Support& support = compiler_.image().support;
    support.answer = fixed({.op = Op::stop, .c = 1});
    support.no_answer = fixed({.op = Op::stop, .c = 0});
    support.restore_scope = fixed({Op::restore_scope}, kScopeSlots);
    support.use_clause_term = fixed({Op::use_clause_term});
    support.retry_assumed = fixed({Op::retry_assumed});
    support.retry_search = fixed({Op::retry_search});
    support.retry_inline = fixed({Op::retry_inline});
    support.solve = fixed({.op = Op::execute_goal, .c = 2});
    support.trace_exit = fixed({.op = Op::trace_port, .c = raw(Port::Exit)}, kTraceSlots);
    support.trace_redo = fixed({.op = Op::trace_port, .c = raw(Port::Redo)});
    support.trace_fail = fixed({.op = Op::trace_port, .c = raw(Port::Fail)});
    support.refute_equality = routine(3, [](Assembler& code) {
      code.emit({.op = Op::get_value, .a = 0, .b = 1});
      code.emit({.op = Op::cut, .a = 2});
      code.call(Op::fail, {});
    });
  }

  // Each takes its arguments, then its type if it has one, then the level that a cut goes back to.
  void connectives() {
    for (const ConstantId conjunction : {ConstantId::And, ConstantId::Ampersand}) {
      clause(connective(conjunction, 2), [](Assembler& code) {
        solve(code, Op::call_goal, {kFirst, kThird});
        solve(code, Op::execute_goal, {kSecond, kThird});
      });
    }
    for (const auto& [id, assumed, goal] :
         {std::tuple{ConstantId::Implies, kFirst, kSecond}, {ConstantId::If, kSecond, kFirst}}) {
      clause(connective(id, 2), [assumed = assumed, goal = goal](Assembler& code) {
        code.emit({Op::protect_scope});
        code.emit({.op = Op::assume_term, .a = raw(assumed)});
        solve(code, Op::execute_goal, {goal, kThird});
      });
    }
    clause(connective(ConstantId::Pi, 1), [](Assembler& code) {
      code.emit({Op::protect_scope});
      solve(code, Op::execute_goal,
            {code.define({.op = Op::enter_typed_pi, .b = 1}), kFirst, kThird});
    });
    clause(connective(ConstantId::Sigma, 1), [](Assembler& code) {
      solve(code, Op::execute_goal,
            {code.define({.op = Op::put_typed_variable, .c = 1}), kFirst, kThird});
    });
    clause(connective(ConstantId::Cut, 0), [](Assembler& code) {
      code.emit({.op = Op::cut, .a = 0});
      code.call(Op::proceed, {});
    });
  }

  // A cut below these stays inside them.
  void opaque_connectives() {
    for (const auto& [id, arity, goal] : {std::tuple{ConstantId::Or, 2U, kFirst},
                                          {ConstantId::Or, 2U, kSecond},
                                          {ConstantId::Solve, 1U, kFirst}}) {
      clause(compiler_.predicate(id, arity), [goal = goal](Assembler& code) {
        solve(code, Op::execute_goal, {goal, code.define({Op::get_choice})});
      });
    }
    const auto succeed = [](Assembler& code) { code.call(Op::proceed, {}); };
    clause(compiler_.predicate(ConstantId::Not, 1), [](Assembler& code) {
      const ValueId barrier = code.define({Op::get_barrier});
      solve(code, Op::call_goal, {kFirst, code.define({Op::get_choice})});
      code.emit({.op = Op::cut, .a = raw(barrier)});
      code.call(Op::fail, {});
    });
    clause(compiler_.predicate(ConstantId::Not, 1), succeed);
    clause(compiler_.predicate(ConstantId::True, 0), succeed);
  }

  void relations() {
    relation(ConstantId::Equal, Op::get_value, 0, 1);
    relation(ConstantId::Less, Op::less, 0, 1);
    relation(ConstantId::Greater, Op::less, 1, 0);
    relation(ConstantId::LessEqual, Op::less_equal, 0, 1);
    relation(ConstantId::GreaterEqual, Op::less_equal, 1, 0);
    clause(compiler_.predicate(ConstantId::Is, 2), [](Assembler& code) {
      const ValueId value =
          code.define({.op = Op::evaluate, .origin = raw(ConstantId::Is), .b = 1});
      code.emit({.op = Op::get_value, .a = 0, .b = raw(value)});
      code.call(Op::proceed, {});
    });
  }

  void library() {
    builtin(ConstantId::Halt);
    builtin(ConstantId::Stop);
    const std::vector<front::Constant>& constants = compiler_.image().program.constants;
    for (std::uint32_t i = raw(ConstantId::OpenIn); i < constants.size() && constants[i].is_builtin;
         ++i) {
      builtin(ConstantId{i});
    }
  }

 private:
  // A return to it finds a frame whose slots are all in use.
  const Instruction* fixed(const Instruction& instruction, std::size_t slots = 0) {
    Routine& made = compiler_.space().routines.emplace_back();
    made.code = {{Op::fail}, instruction};
    made.slots.assign(slots, {0, 1});
    return &made.code[1];
  }

  template <typename Write>
  const Instruction* routine(std::uint32_t inputs, const Write& write) {
    Assembler code(inputs);
    code.commit(false);
    write(code);
    return compiler_.finish(code, compiler_.space().routines.emplace_back());
  }

  template <typename Write>
  void clause(Predicate& predicate, const Write& write) {
    predicate.add({{routine(predicate.inputs, write), false}, {}});
  }

  Predicate& connective(ConstantId id, std::size_t arity) {
    Predicate& predicate = compiler_.predicate(id, arity);
    predicate.takes_cut_level = true;
    ++predicate.inputs;
    return predicate;
  }

  void relation(ConstantId id, Op op, std::uint32_t a, std::uint32_t b) {
    clause(compiler_.predicate(id, 2), [&](Assembler& code) {
      code.emit({op, static_cast<std::uint8_t>(id), a, b});
      code.call(Op::proceed, {});
    });
  }

  void builtin(ConstantId id) {
    std::size_t arity = 0;
    for (const front::Expr* type = compiler_.image().program[id].type;
         type->head().constant() == ConstantId::Arrow; type = type->parts[2])
      ++arity;
    Predicate& predicate = compiler_.predicate(id, arity);
    Routine& made = compiler_.space().routines.emplace_back();
    made.code = {{.op = Op::builtin, .c = predicate.inputs, .term = predicate.key}, {Op::proceed}};
    predicate.add({{made.code.data(), false}, {}});
  }

  Compiler& compiler_;
};

}  // namespace

void compile_support(Compiler& compiler) {
  SupportCompiler support(compiler);
  support.machine_routines();
  support.connectives();
  support.opaque_connectives();
  support.relations();
  support.library();
}

}  // namespace lamprey
