#include "unify/types.hpp"

namespace lamprey {

TypeId TypeTable::find_or_add(std::uint64_t key, Node node) {
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const bool compound = node.form == Form::Applied || node.form == Form::Arrow;
  node.exact = compound ? nodes_[node.left].exact && nodes_[node.right].exact
                        : node.form == Form::Constructor;
  const TypeId type = add(node);
  if (type != kUnknownType) known_.emplace(key, type);
  return type;
}

// A type that does not fit the table is unknown; the search then infers it from the pair.
TypeId TypeTable::add(Node node) {
  if (nodes_.size() == Term::kMaxTypes) return kUnknownType;
  nodes_.push_back(node);
  return static_cast<TypeId>(nodes_.size() - 1);
}

}  // namespace lamprey
