#include "unify/types.hpp"

namespace lamprey {

TypeId TypeTable::find_or_add(std::uint64_t key, Node node) {
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const bool compound = node.form == Form::Applied || node.form == Form::Arrow ||
                        node.form == Form::Domains || node.form == Form::Raised;
  const bool ends_list = node.form == Form::Domains && TypeId{node.right} == kUnknownType;
  node.exact = compound ? nodes_[node.left].exact && (ends_list || nodes_[node.right].exact)
                        : node.form == Form::Constructor;
  const TypeId type = add(node);
  if (type != kUnknownType) known_.emplace(key, type);
  return type;
}

TypeId TypeTable::unfold(TypeId raised) {
  TypeId type{(*this)[raised].right};
  for (TypeId rest{(*this)[raised].left}; rest != kUnknownType; rest = earlier_domains(rest))
    type = arrow(TypeId{(*this)[rest].left}, type);
  return type;
}

// Most such functions were raised over all but the last few of the domains.
TypeId TypeTable::result_after(TypeId function, TypeId domains) {
  if (domains == kUnknownType) return kUnknownType;
  const Node node = (*this)[function];
  const TypeId raised_over = node.form == Form::Raised ? TypeId{node.left} : kUnknownType;
  std::size_t arrows = 0;
  for (; domains != kUnknownType && domains != raised_over; domains = earlier_domains(domains))
    ++arrows;
  TypeId result = domains == kUnknownType ? function : TypeId{node.right};
  while (arrows-- > 0) result = range(result);
  return result;
}

// A type that does not fit the table is unknown; the search then infers it from the pair.
TypeId TypeTable::add(Node node) {
  if (nodes_.size() == Term::kMaxTypes) return kUnknownType;
  nodes_.push_back(node);
  return static_cast<TypeId>(nodes_.size() - 1);
}

}  // namespace lamprey
