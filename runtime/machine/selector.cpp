#include "runtime/machine/selector.hpp"

namespace lamprey {

Selector::Selector(const Image& image, ClauseIndex& index, Reducer& reducer)
    : entries_(raw(image.next_predicate()), &uncalled_),
      roots_(entries_.size()),
      index_(index),
      reducer_(reducer) {
  assumed_.kind = IndexNode::Kind::Assumed;
  assumed_.is_last = true;
  uncalled_.kind = IndexNode::Kind::Uncalled;
}

Term Selector::normalize(Term term) { return reducer_.head_normalize(term); }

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

}  // namespace lamprey
