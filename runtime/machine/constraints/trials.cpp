#include "runtime/machine/constraints/trials.hpp"

#include <numeric>

namespace lamprey {

std::optional<front::ConstantId> predicate_of(StoredGoal goal) {
  const Term head = spine_of(goal.goal()).head;
  return head.is(AtomKind::Constant) ? std::optional(id_of(head)) : std::nullopt;
}

void Trials::begin(const front::RuleBlock& block) {
  block_ = &block;
  rule_ = 0;
  pattern_.reset();
}

bool Trials::next(std::span<const Term> goals) {
  while (StoredGoal(goals[0]).is_stored()) {
    watchdog_.tick();
    if (!(pattern_ && (next_order() || next_set(goals.size()))) && !next_pattern(goals))
      return false;
    if (fits(goals)) return true;
  }
  return false;
}

// The first partner moves fastest.
bool Trials::next_order() {
  for (std::size_t i = 0; i < order_.size(); ++i) {
    if (++order_[i] < order_.size() - i) return true;
    order_[i] = 0;
  }
  return false;
}

bool Trials::next_set(std::size_t goals) {
  for (std::size_t i = set_.size(); i-- > 0;) {
    if (set_[i] + (set_.size() - i) == goals) continue;
    std::iota(set_.begin() + static_cast<std::ptrdiff_t>(i), set_.end(), set_[i] + 1);
    return true;
  }
  return false;
}

bool Trials::next_pattern(std::span<const Term> goals) {
  const std::optional<front::ConstantId> predicate = predicate_of(StoredGoal(goals[0]));
  for (std::size_t from = pattern_ ? *pattern_ + 1 : 0; rule_ < block_->rules.size();
       ++rule_, from = 0) {
    const std::vector<front::StoreRule::Pattern>& patterns = rule().patterns;
    for (; patterns.size() <= goals.size() && from < patterns.size(); ++from) {
      if (patterns[from].predicate != predicate) continue;
      pattern_ = from;
      set_.resize(patterns.size() - 1);
      std::iota(set_.begin(), set_.end(), 1);
      order_.assign(set_.size(), 0);
      return true;
    }
  }
  return false;
}

bool Trials::fits(std::span<const Term> goals) {
  chosen_.clear();
  for (std::size_t i = set_.size(); i-- > 0;)
    chosen_.insert(chosen_.begin() + static_cast<std::ptrdiff_t>(order_[i]), set_[i]);
  chosen_.insert(chosen_.begin() + static_cast<std::ptrdiff_t>(pattern_.value_or(0)), 0);
  for (std::size_t i = 0; i < chosen_.size(); ++i) {
    const StoredGoal goal(goals[chosen_[i]]);
    if (!goal.is_stored() || predicate_of(goal) != rule().patterns[i].predicate) return false;
  }
  return true;
}

}  // namespace lamprey
