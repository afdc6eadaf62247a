// Tries the rules on a goal that has just been stored.
//
// A rule is a clause (see front::StoreRule), and a trial is a call of it on frozen copies, under a
// choice point that leads to the next trial. Its last goal, fire(), cuts that choice point. Guards
// have no rules, and new goals wait until all trials are over, so the trials of two goals never
// overlap, and backtracking never comes back into them.
#pragma once

#include "runtime/machine/constraints/freezer.hpp"
#include "runtime/machine/constraints/trials.hpp"
#include "runtime/machine/constraints/waker.hpp"

namespace lamprey {

class Observer;

// The functions return where to go on.
class Rules {
 public:
  // The observer may be null.
  Rules(State& state, const Image& image, Store& store, GoalStore& goals, Waker& waker,
        Observer* observer);

  // Null if no block governs the goal.
  const front::RuleBlock* block_of(StoredGoal goal) const;
  // `then` follows the trials and the new goals.
  const Instruction* try_on(StoredGoal goal, const Instruction* then);
  // The guard has succeeded. Takes a list: the new goal and its names, as far as it has those.
  const Instruction* fire(Term arguments);
  // The patterns or the guard have failed.
  const Instruction* after_failure();

  Freezer& freezer() { return freezer_; }

 private:
  std::span<const Term> candidates() const;
  const Instruction* next_trial();
  void load_arguments();
  const Instruction* finish();
  void raise_frozen(Term variables);
  std::vector<Term> names_in(Term names);

  State& state_;
  const Image& image_;
  Store& store_;
  GoalStore& goals_;
  Waker& waker_;
  Observer* observer_;
  std::unordered_map<front::ConstantId, const front::RuleBlock*> blocks_;
  Trials trials_;
  Freezer freezer_;
  // Those of the frame that the trials have.
  Term* slots_ = nullptr;
  const Instruction* then_ = nullptr;
  // Of the present trial: how many `pi` constants its goals have in all, and their reach.
  GoalScope scope_{};
};

}  // namespace lamprey
