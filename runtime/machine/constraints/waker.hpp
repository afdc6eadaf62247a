// Runs goals in the middle of a clause, each in its own scope, and then goes on with the clause.
#pragma once

#include "runtime/machine/constraints/goal_store.hpp"
#include "runtime/machine/state/state.hpp"

namespace lamprey {

// The functions return where to go on.
class Waker {
 public:
  Waker(State& state, const Image& image, Store& store)
      : state_(state), image_(image), store_(store) {}

  // Takes a list of goals, and the instruction that is to follow them.
  const Instruction* interrupt(const Instruction* pc, Term goals);
  // After one of the goals has succeeded.
  const Instruction* go_on();

  GoalScope scope() const { return {state_.context, state_.universe, store_.reach}; }
  void enter(const GoalScope& scope);

 private:
  // What a clause has at one of its instructions.
  struct Needs {
    std::vector<std::uint32_t> registers;
    bool has_frame = false;
  };

  const Needs& needs_at(const Instruction* pc);
  const Instruction* run(Term goals, Term interrupted);

  State& state_;
  const Image& image_;
  Store& store_;
  std::unordered_map<const Instruction*, Needs> needs_;
};

}  // namespace lamprey
