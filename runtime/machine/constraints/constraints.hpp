// Goals that wait for a variable, and the rules over them. This is the only header of the room that
// the rest of lamprey includes, and a program that stores no goal has no Constraints.
//
//   goal_store   the records, and their lists on the variables
//   waker        runs goals in the middle of a clause
//   rules        tries the rules, in the order of `trials`, on the copies of `freezer`
#pragma once

#include "runtime/builtins/builtins.hpp"
#include "runtime/machine/constraints/rules.hpp"

namespace lamprey {

class Constraints {
 public:
  // A stored goal, as it is shown.
  struct Waiting {
    Term goal;
    Universe universe;
    // The heads of its assumed clauses.
    std::vector<Term> assumed;
    // Nothing stands for the common key.
    std::vector<Term> keys;
  };

  // The observer may be null.
  Constraints(State& state, const Image& image, Store& store, Builtins& builtins,
              Observer* observer);

  // These two return where to go on.
  const Instruction* step(const Instruction* pc);
  // Runs the goals that are due, before that instruction.
  const Instruction* wake(const Instruction* pc);
  // `findall` has a store of its own.
  void before_builtin(front::ConstantId builtin);

  // The newest first.
  std::vector<Waiting> waiting();
  std::span<Term> roots() { return goals_.roots(); }

 private:
  const Instruction* store(const Instruction* then);
  void add_key(Term key);
  void print();

  State& state_;
  Store& store_;
  Builtins& builtins_;
  Observer* observer_;
  GoalStore goals_;
  Waker waker_;
  Rules rules_;
  WorkStack<Term> keys_;
};

}  // namespace lamprey
