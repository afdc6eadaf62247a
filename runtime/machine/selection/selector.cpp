#include "runtime/machine/selection/selector.hpp"

namespace lamprey {

Selector::Selector(State& state, const Image& image, ClauseIndex& index, RenewableReducer& reducer)
    : entries_(raw(image.next_predicate()), &uncalled_),
      roots_(entries_.size()),
      state_(state),
      image_(image),
      index_(index),
      reducer_(reducer),
      unvisited_(&state.heap.budget()),
      lists_(&state.heap.budget()) {
  assumed_.kind = IndexNode::Kind::Assumed;
  assumed_.is_last = true;
  uncalled_.kind = IndexNode::Kind::Uncalled;
}

LAMPREY_FLATTEN Term Selector::normalize(Term term) { return reducer_.head_normalize(term); }

LAMPREY_FLATTEN Term Selector::find_head(Term term) {
  return reducer_.head_normalize_leaving_packed(term);
}

PredicateId Selector::add_predicate() {
  entries_.push_back(&uncalled_);
  roots_.push_back(nullptr);
  return static_cast<PredicateId>(entries_.size() - 1);
}

IndexNode* Selector::prepare(const Predicate& predicate, IndexNode& node) {
  if (node.kind == IndexNode::Kind::Uncalled)
    return entries_[raw(predicate.id)] = own_clauses(predicate);
  index_.build(predicate, node);
  return &node;
}

// At a fork the call needs the clauses with its key and also those with no key there. So it may
// reach several lists of clauses, which are then tried in the order of the source.
const Instruction* Selector::enter_fork(const Predicate& predicate, IndexNode& fork) {
  lists_.clear();
  unvisited_.clear();
  IndexNode* found = nullptr;
  for (unvisited_.push(&fork); !unvisited_.empty();) {
    IndexNode* node = classify(state_.x, predicate, unvisited_.pop());
    if (node->kind == IndexNode::Kind::Fork) {
      IndexNode* next = follow_steps(state_.x, *node);
      if (next != node->unbound && next != node->blind && next != node->other)
        unvisited_.push(node->other);
      unvisited_.push(next);
    } else if (node->kind != IndexNode::Kind::None) {
      found = node;
      lists_.push(address_term(node->alternatives));
    }
  }
  if (lists_.size() <= 1) return found != nullptr ? enter(state_, predicate, *found) : nullptr;
  const NewNode lists = state_.heap.tuple(lists_.size());
  std::ranges::copy(lists_, lists.fields);
  return take_merged(lists.term, predicate.inputs);
}

// The tuple has a cursor into each list. Only this call's choice point holds it, and the cursors
// must survive backtracking, so writes to it are not trailed.
const Instruction* Selector::take_merged(Term lists, std::uint32_t inputs) {
  const std::span<Term> cursors(lists.target() + 1, lists.target()->count());
  const auto number = [](Term cursor) {
    const auto* clause = address_in<const Alternative>(cursor);
    return clause->code != nullptr ? clause->number : UINT32_MAX;
  };
  Term& first = *std::ranges::min_element(cursors, {}, number);
  const auto* clause = address_in<const Alternative>(first);
  first = address_term(clause + 1);
  if (number(std::ranges::min(cursors, {}, number)) != UINT32_MAX) {
    state_.x[inputs] = lists;
    state_.push_choice(inputs + 1, image_.support.retry_merged);
  }
  return clause->code;
}

const Instruction* Selector::retry_merged() {
  const std::uint32_t inputs = state_.choice->count - 1;
  state_.pop_choice();
  return take_merged(state_.x[inputs], inputs);
}

}  // namespace lamprey
