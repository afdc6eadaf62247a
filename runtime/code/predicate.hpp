#pragma once

#include <vector>

#include "parser/program/program.hpp"
#include "runtime/code/keys.hpp"
#include "runtime/code/routine.hpp"

namespace lamprey {

// A list of these ends in one without code.
struct Alternative {
  const Instruction* code = nullptr;
  // The clause keeps its arguments until its `neck` or `neck_cut`, so no choice point is needed to
  // get that far.
  bool is_shallow = false;
  // Its place among the predicate's clauses; only the index fills this in.
  std::uint32_t number = 0;
};

// What a query learns of a predicate is in tables of its own, at this number. All `pi` constants
// share the first.
enum class PredicateId : std::uint32_t { Local };

struct Predicate {
  struct Clause {
    Alternative alternative;
    std::vector<HeadKey> keys;
  };

  PredicateId id{};
  // The registers that a call fills: its arguments, the needed types, and perhaps a cut level.
  std::uint32_t inputs = 0;
  std::uint32_t arity = 0;
  // The hidden type arguments that it is passed.
  std::vector<std::uint32_t> types{};
  // A connective: a cut below it acts where the goal stands.
  bool takes_cut_level = false;
  // A goal's arguments, however many, become its one argument: a list.
  bool is_variadic = false;
  front::Modes modes{};
  // A C++ function runs it.
  bool is_builtin = false;
  // The constant and its arity; nothing for the predicate of a disjunction or negation.
  Term key = Term::nothing();
  // Only a constant whose result type is a variable can have several arities.
  Predicate* other_arity = nullptr;
  std::vector<Clause> clauses{};
};

}  // namespace lamprey
