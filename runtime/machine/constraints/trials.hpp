// Goes through the ways in which a goal that has just been stored can meet the rules of its block:
// each rule in order, each of its patterns for that goal, each set of partners for the others, and
// each order of that set.
#pragma once

#include "runtime/machine/constraints/goal_store.hpp"

namespace lamprey {

class Trials {
 public:
  explicit Trials(Watchdog& watchdog) : watchdog_(watchdog) {}

  void begin(const front::RuleBlock& block);
  // `goals` are records: the new goal, and then its partners, the newest first. Moves to the next
  // trial in which all are still stored and have their patterns' predicates. False if there is
  // none.
  bool next(std::span<const Term> goals);

  const front::RuleBlock& block() const { return *block_; }
  const front::StoreRule& rule() const { return block_->rules[rule_]; }
  // For each pattern, a place in `goals`.
  std::span<const std::size_t> chosen() const { return chosen_; }

 private:
  bool next_order();
  bool next_set(std::size_t goals);
  bool next_pattern(std::span<const Term> goals);
  bool fits(std::span<const Term> goals);

  Watchdog& watchdog_;
  const front::RuleBlock* block_ = nullptr;
  std::size_t rule_ = 0;
  // The pattern that the new goal takes, if it has one yet.
  std::optional<std::size_t> pattern_;
  // The places of the partners, rising.
  std::vector<std::size_t> set_;
  // For each partner, how many of those after it in `set_` stand before it.
  std::vector<std::size_t> order_;
  std::vector<std::size_t> chosen_;
};

// The constant at the head of a stored goal, if it has one.
std::optional<front::ConstantId> predicate_of(StoredGoal goal);

}  // namespace lamprey
