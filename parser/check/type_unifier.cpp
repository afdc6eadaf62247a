#include "parser/check/type_unifier.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace lamprey::front {
namespace {

// Of two types, the less firm is linked to the other. The rank keeps the chains short.
auto firmness(const Type& type) {
  return std::tuple(type.kind != Type::Kind::Unknown, type.ground, type.rank);
}

// The types from a root down to the one at hand, each with how many of its arguments were entered.
using TypePath = std::vector<std::pair<Type*, std::size_t>>;

// Puts the type on the path unless it is known to have no cycle. False if it is there already. It
// also shortens the chain of links that it follows.
bool enter_type(Type* start, TypePath& path) {
  Type* type = resolve(start);
  while (start != type) start = std::exchange(start->link, type);
  if (type->ground || type->visit == Type::Visit::Done) return true;
  if (type->visit == Type::Visit::Under) return false;
  type->visit = Type::Visit::Under;
  path.emplace_back(type, 0);
  return true;
}

// It does not recurse, since an inferred type can be far deeper than any text.
bool is_circular(Type* root, TypePath& path) {
  for (enter_type(root, path); !path.empty();) {
    auto& [type, entered] = path.back();
    if (entered == type->arguments.size()) {
      type->visit = Type::Visit::Done;
      path.pop_back();
    } else if (!enter_type(type->arguments[entered++], path)) {
      return true;
    }
  }
  return false;
}

}  // namespace

void TypeUnifier::link(Type* from, Type* to, const Node& node) {
  from->link = to;
  if (!to->ground && to->rank == from->rank) ++to->rank;
  links_.emplace_back(from, &node);
}

void TypeUnifier::undo_to(std::size_t links) {
  for (; links_.size() > links; links_.pop_back()) links_.back().first->link = nullptr;
}

bool TypeUnifier::unify(Type* a, Type* b, const Node& node) {
  const std::size_t links_before = links_.size();
  pairs_.assign(1, {a, b});
  for (std::uint32_t reconciled = 0; !pairs_.empty();) {
    a = resolve(pairs_.back().first);
    b = resolve(pairs_.back().second);
    pairs_.pop_back();
    if (a == b) continue;
    if (firmness(*b) < firmness(*a)) std::swap(a, b);
    if (a->kind != Type::Kind::Unknown && a->number != b->number) {
      // That links nothing, so on a cycle only the count ends it.
      if (++reconciled < kMaxTypeWeight && (reconcile(a, b) || reconcile(b, a))) continue;
      undo_to(links_before);
      return false;
    }
    // Linking constructors too makes the loop end on cycles, and visit a shared part once.
    if (!a->ground) link(a, b, node);
    for (std::size_t i = 0; i < a->arguments.size(); ++i)
      pairs_.emplace_back(a->arguments[i], b->arguments[i]);
  }
  return true;
}

// Whether a type agrees with one of another constructor, given the pairs that this adds.
bool TypeUnifier::reconcile(Type* loose, Type* other) {
  if (loose->is(ConstantId::Variadic) && other->is(ConstantId::Arrow)) {
    pairs_.emplace_back(loose->arguments[0], other->arguments[0]);
    pairs_.emplace_back(loose, other->arguments[1]);
  } else if (loose->is(ConstantId::Variadic)) {
    pairs_.emplace_back(loose->arguments[1], other);
  } else if (lists_are_formulas_ && loose->is(ConstantId::List) && other->is(ConstantId::O)) {
    pairs_.emplace_back(loose->arguments[0], other);
  } else {
    return loose->is(ConstantId::Any);
  }
  return true;
}

bool TypeUnifier::could_unify(Type* a, Type* b, const Node& node) {
  const std::size_t links_before = links_.size();
  const bool unified = unify(a, b, node);
  undo_to(links_before);
  return unified;
}

const Node* TypeUnifier::node_with_infinite_type() const {
  TypePath path;
  const auto found =
      std::ranges::find_if(links_, [&](const auto& link) { return is_circular(link.first, path); });
  return found != links_.end() ? found->second : nullptr;
}

}  // namespace lamprey::front
