// The instruction set. One table gives the opcodes, the machine's dispatch, the register
// allocator's and the collector's view of the operands, and the listing.
//
//   byte   0    1        2      4      8      12     16     24
//          op   origin   goal   a      b      c      word   handler
//
// Instructions work on the registers X; a value that must outlive a call is stored in a slot Y of
// the clause's frame. Arguments arrive in X0, X1, ..., then the types that the predicate needs,
// then, for an assumed clause, what it captured. Every variable lives on the heap.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "lamprey/term.hpp"

// name, a, b, c, word
// clang-format off
#define LAMPREY_INSTRUCTIONS(X) \
  /* Heads. A structure is read, or written if it meets a variable; S is its next field. */ \
  X(get_value,           In,   In,    _,     _)          /* unify Xa with Xb */ \
  X(get_constant,        In,   _,     _,     Term)       /* unify Xa with a public immediate */ \
  X(get_ground,          In,   _,     _,     Term)       /* unify Xa with any ground term */ \
  X(get_structure,       In,   _,     Count, Header)     /* open Xa as a structure of c cells */ \
  X(unify_variable,      Out,  _,     Field, Variable)   /* Xa := S++ */ \
  X(unify_type_variable, Out,  _,     Field, _)          /* the same, for a type */ \
  X(unify_value,         In,   _,     Field, _)          /* unify Xa with S++ */ \
  X(unify_constant,      _,    _,     Field, Term)       /* unify a public immediate with S++ */ \
  /* One-way matching. Each fails rather than bind Xa; a structure is only read. */ \
  X(match_value,         In,   In,    _,     _)          /* Xa with the pattern Xb */ \
  X(match_constant,      In,   _,     _,     Term)       /* Xa with a public immediate */ \
  X(match_structure,     In,   _,     Count, Header)     /* open Xa as a structure of c cells */ \
  X(match_function,      In,   _,     _,     _)          /* Xa with any abstraction */ \
  /* Building. */ \
  X(put_constant,        Out,  _,     _,     Term)       /* Xa := a ground term */ \
  X(put_variable,        Out,  Count, _,     Variable)   /* Xa := a variable, b universes down */ \
  X(put_typed_variable,  Out,  Count, In,    _)          /* the same, of the type in Xc */ \
  X(put_type_variable,   Out,  _,     _,     Variable)   /* Xa := an unknown type */ \
  X(give_type,           In,   In,    _,     _)          /* Xa, if unbound, has the type in Xb */ \
  X(put_node,            Out,  Hidden, Count, Header)    /* Xa := a node of c cells, tagged b */ \
  X(set_variable,        Out,  _,     Field, Variable)   /* Xa := S++ := a variable */ \
  X(set_value,           In,   _,     Field, _)          /* S++ := Xa */ \
  X(set_constant,        _,    _,     Field, Term)       /* S++ := a term */ \
  X(hold,                In,   _,     _,     _)          /* Xa is about to be in two places */ \
  X(move,                Out,  In,    _,     _)          /* Xa := Xb */ \
  X(load,                Out,  Slot,  _,     _)          /* Xa := Yb */ \
  X(store,               Slot, In,    _,     _)          /* Ya := Xb */ \
  /* Only in programs that pass wildcards. */ \
  X(allow_wildcards,     Out,  _,     _,     _)          /* from now on; Xa := the reach before */ \
  X(set_reach,           In,   _,     _,     _)          /* the reach := Xa */ \
  X(new_if_wildcard,     Out,  In,    _,     _)          /* Xa := Xb, or a variable for a wildcard */ \
  X(drop_wildcards,      Out,  In,    _,     _)          /* the same, at any depth of Xb */ \
  /* Only in programs that store goals. */ \
  X(wake,                _,    _,     _,     _)          /* run the goals that are due */ \
  /* Arithmetic. Operands are evaluated. */ \
  X(evaluate,            Out,  In,    _,     _)          /* Xa := Xb */ \
  X(add,                 Out,  In,    In,    _)          /* Xa := Xb + Xc */ \
  X(add_constant,        Out,  In,    _,     Term)       /* Xa := Xb + an integer */ \
  X(subtract,            Out,  In,    In,    _)          /* Xa := Xb - Xc */ \
  X(multiply,            Out,  In,    In,    _)          /* Xa := Xb * Xc */ \
  X(divide,              Out,  In,    In,    _)          /* Xa := Xb div Xc */ \
  X(modulo,              Out,  In,    In,    _)          /* Xa := Xb mod Xc */ \
  X(function,            Out,  In,    In,    Term)       /* Xa := a function of Xb, or Xb and Xc */ \
  X(less,                In,   In,    _,     _)          /* fail unless Xa < Xb */ \
  X(less_equal,          In,   In,    _,     _)          /* fail unless Xa =< Xb */ \
  X(differ,              In,   In,    _,     _)          /* not (Xa = Xb) */ \
  /* Control. */ \
  X(allocate,            _,    _,     Count, _)          /* push a frame of c slots */ \
  X(deallocate,          _,    _,     _,     _)          /* pop it */ \
  X(call,                _,    Hidden, Arity, Predicate) /* solve number b, and go on after this */ \
  X(execute,             _,    Hidden, Arity, Predicate) /* the same, as the last goal */ \
  X(call_goal,           _,    _,     Arity, _)          /* X(c-2) applied to X0...; cuts to X(c-1) */ \
  X(execute_goal,        _,    _,     Arity, _)          /* the same, as the last goal */ \
  X(builtin,             _,    _,     Arity, Term)       /* run a built-in predicate */ \
  X(proceed,             _,    _,     Arity, _)          /* return */ \
  X(collect_proceed,     _,    _,     Arity, _)          /* the same, after any collection due */ \
  X(fail,                _,    _,     Arity, _)          /* backtrack */ \
  X(neck,                _,    _,     _,     _)          /* push the choice point put off so far */ \
  X(neck_cut,            _,    _,     _,     _)          /* cut, before the first call */ \
  X(get_barrier,         Out,  _,     _,     _)          /* Xa := the newest choice at the call */ \
  X(get_choice,          Out,  _,     _,     _)          /* Xa := the newest choice now */ \
  X(cut,                 In,   _,     _,     _)          /* drop the choices newer than Xa */ \
  /* Scope: the universe and the assumptions. */ \
  X(enter_pi,            Out,  _,     _,     Variable)   /* Xa := the constant of a new universe */ \
  X(enter_typed_pi,      Out,  In,    _,     _)          /* the same, of the type in Xb */ \
  X(leave_pi,            _,    _,     _,     _)          /* back to the universe before */ \
  X(get_context,         Out,  _,     _,     _)          /* Xa := the assumptions */ \
  X(set_context,         In,   _,     _,     _)          /* the assumptions := Xa */ \
  X(assume,              In,   _,     _,     Assumed)    /* a clause that captured the tuple Xa */ \
  X(assume_term,         In,   _,     _,     _)          /* the clauses of the term Xa */ \
  X(assume_library,      _,    _,     Count, _)          /* library c, unless it is assumed */ \
  X(protect_scope,       _,    _,     _,     _)          /* restore the scope at the return */ \
  X(note_clause,         _,    _,     Hidden, Routine)   /* for the tracer and the profile */ \
  /* Only in the machine's own routines. */ \
  X(restore_scope,       _,    _,     _,     _)          /* return through protect_scope's frame */ \
  X(enter_library,       _,    _,     Arity, Predicate)  /* try its clauses as assumed ones */ \
  X(use_clause_term,     _,    _,     _,     _)          /* backchain on a clause that is a term */ \
  X(retry_assumed,       _,    _,     _,     _)          /* the next assumed clause */ \
  X(retry_merged,        _,    _,     _,     _)          /* the next clause of several lists */ \
  X(retry_search,        _,    _,     _,     _)          /* back into Huet's search */ \
  X(retry_inline,        _,    _,     _,     _)          /* go on after `differ` */ \
  X(constraint_step,     _,    Count, Arity, _)          /* step b of the store of goals */ \
  X(trace_port,          _,    _,     Count, _)          /* show an exit, a redo or a failure */ \
  X(answer,              _,    _,     Arity, _)          /* hand an answer to the caller */ \
  X(stop,                _,    _,     _,     _)          /* tell it that there is none */

// Runs that are dispatched once. The first instruction takes the run's opcode; the others stay in
// place and give their operands. Longer runs come first. One that opens a node must also finish it.
#define LAMPREY_FUSED(X) \
  X(get_vvv, get_structure, unify_variable, unify_variable, unify_variable) \
  X(get_vll, get_structure, unify_variable, unify_value, unify_value) \
  X(get_llv, get_structure, unify_value, unify_value, unify_variable) \
  X(put_lll, put_node, set_value, set_value, set_value) \
  X(allocate_3, allocate, store, store, store) \
  X(load_3_execute, load, load, load, deallocate, execute) \
  X(load_2_execute, load, load, deallocate, execute) \
  X(get_vv,  get_structure, unify_variable, unify_variable) \
  X(get_lv,  get_structure, unify_value, unify_variable) \
  X(get_vl,  get_structure, unify_variable, unify_value) \
  X(get_ll,  get_structure, unify_value, unify_value) \
  X(get_cv,  get_structure, unify_constant, unify_variable) \
  X(put_ll,  put_node, set_value, set_value) \
  X(load_2_call, load, load, call) \
  X(new_slot_call, put_variable, store, call) \
  X(cut_return, cut, deallocate, proceed) \
  X(allocate_2, allocate, store, store) \
  X(load_3,  load, load, load) \
  X(store_3, store, store, store) \
  X(load_execute, load, deallocate, execute) \
  X(get_v,   get_structure, unify_variable) \
  X(get_l,   get_structure, unify_value) \
  X(unify_vv, unify_variable, unify_variable) \
  X(unify_ll, unify_value, unify_value) \
  X(put_l,   put_node, set_value) \
  X(set_ll,  set_value, set_value) \
  X(allocate_1, allocate, store) \
  X(load_2,  load, load) \
  X(store_2, store, store) \
  X(move_2,  move, move) \
  X(load_cut, load, cut) \
  X(load_add, load, add_constant) \
  X(add_execute, add_constant, execute) \
  X(new_slot, put_variable, store) \
  X(store_call, store, call) \
  X(load_call, load, call) \
  X(move_call, move, call) \
  X(move_execute, move, execute) \
  X(last_call, deallocate, execute) \
  X(last_return, deallocate, proceed) \
  X(value_return, get_value, proceed) \
  X(less_cut, less, neck_cut) \
  X(less_equal_cut, less_equal, neck_cut) \
  X(constant_cut, get_constant, neck_cut) \
  X(constant_less, put_constant, less) \
  X(match_vvv, match_structure, unify_variable, unify_variable, unify_variable) \
  X(match_vv, match_structure, unify_variable, unify_variable) \
  X(match_v, match_structure, unify_variable)
// clang-format on

namespace lamprey {

enum class Op : std::uint8_t {
#define LAMPREY_OPCODE(name, ...) name,
  LAMPREY_INSTRUCTIONS(LAMPREY_OPCODE) LAMPREY_FUSED(LAMPREY_OPCODE)
#undef LAMPREY_OPCODE
};

// An Arity also ends the run of code in which registers keep their values; it reads X0 to X(c-1).
// Field marks an instruction that continues the structure which an earlier one opened.
enum class Role : std::uint8_t { _, In, Out, Slot, Count, Arity, Hidden, Field };
enum class WordRole : std::uint8_t { _, Term, Header, Variable, Predicate, Assumed, Routine };

struct Shape {
  std::string_view name;
  std::array<Role, 3> roles;
  WordRole word;
};

constexpr std::array kShapes = {
#define LAMPREY_SHAPE(name, a, b, c, word) \
  Shape{#name, {Role::a, Role::b, Role::c}, WordRole::word},
    LAMPREY_INSTRUCTIONS(LAMPREY_SHAPE)
#undef LAMPREY_SHAPE
};

struct Run {
  std::array<Op, 5> ops;
  std::size_t length;
};

constexpr auto kRuns = [] {
  using enum Op;
  const auto run = [](auto... ops) { return Run{{ops...}, sizeof...(ops)}; };
#define LAMPREY_RUN(name, ...) run(__VA_ARGS__),
  return std::array{LAMPREY_FUSED(LAMPREY_RUN)};
#undef LAMPREY_RUN
}();

constexpr Run run_of(Op op) {
  return raw(op) < kShapes.size() ? Run{{op}, 1} : kRuns[raw(op) - kShapes.size()];
}
// What the instruction was before it was made the first of a run.
constexpr Op unfused(Op op) { return run_of(op).ops[0]; }
constexpr bool opens_node(Op op) {
  return op == Op::get_structure || op == Op::match_structure || op == Op::put_node;
}
constexpr bool is_match(Op op) {
  return op == Op::match_value || op == Op::match_constant || op == Op::match_structure ||
         op == Op::match_function;
}
constexpr const Shape& shape_of(Op op) { return kShapes[raw(unfused(op))]; }

// The address of something outside the heap, as an integer, which the collector passes over.
inline Term address_term(const void* address) {
  return Term::small(reinterpret_cast<std::intptr_t>(address));
}
template <typename T>
T* address_in(Term term) {
  return reinterpret_cast<T*>(term.small_value());
}

struct Instruction {
  Op op;
  // For arithmetic, the built-in that an error names.
  std::uint8_t origin = 0;
  // For an error: which of its routine's goals it belongs to, from 1; 0 for the clause as a whole.
  std::uint16_t goal = 0;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  Term term = Term::nothing();
  // Where the machine's code for `op` is. It is filled in before the first run.
  const void* handler = nullptr;

  template <typename T>
  const T& as() const {
    return *address_in<const T>(term);
  }

  bool ends_chunk() const { return shape_of(op).roles[2] == Role::Arity; }
};

// Calls `visit` with each operand of that role.
void for_each_operand(auto& instruction, Role role, const auto& visit) {
  const Shape& shape = shape_of(instruction.op);
  if (shape.roles[0] == role) visit(instruction.a);
  if (shape.roles[1] == role) visit(instruction.b);
  if (shape.roles[2] == role) visit(instruction.c);
}

}  // namespace lamprey
