#include "unify/names.hpp"

#include <bit>

namespace lamprey {

namespace {

// Whether the index is found, within `fuel` nodes, as a leaf below heads that stay what they are:
// constants, and names bound outside the `binders`.
bool is_kept(Store& store, Term term, Index index, Level binders, int& fuel) {
  if (--fuel < 0) return false;
  const auto [more, body] = store.normalize(term);
  const Spine spine = spine_of(body);
  if (spine.head == Term::bound(index + more)) return spine.size() == 0;
  if (is_variable(spine.head) ||
      (spine.head.is(AtomKind::Index) && binds(binders + more, spine.head.index())))
    return false;
  for (std::size_t i = 0; i < spine.size() && fuel > 0; ++i) {
    if (is_kept(store, spine[i], index + more, binders + more, fuel)) return true;
  }
  return false;
}

bool is_first_order(const TypeTable& types, const Spine& flexible) {
  TypeId type = header_of(flexible.head).type();
  for (std::size_t i = 0; i < flexible.size(); ++i) type = types.range(type);
  return types.is_first_order(type);
}

}  // namespace

bool keeps_its_arguments(Store& store, const Spine& flexible) {
  int fuel = 256;
  for (std::size_t i = 0; i < flexible.size(); ++i) {
    const auto [binders, body] = store.normalize(flexible[i]);
    const Spine spine = spine_of(body);
    if (is_variable(spine.head) && !is_first_order(store.signature.types, spine)) return false;
    for (std::uint32_t index = 1; index <= raw(binders); ++index) {
      if (!is_kept(store, body, Index{index}, binders, fuel)) return false;
    }
  }
  return true;
}

bool Names::invert(const Spine& flexible) {
  const Universe universe = header_of(flexible.head).universe();
  names_.clear();
  table_.clear();
  Universe last = universe;
  for (const Term& field : flexible.fields) {
    const Term name = fetch(field);
    const bool is_next =
        name.is(AtomKind::Local) &&
        (names_.empty() ? name.universe() > last : raw(name.universe()) == raw(last) + 1);
    if (!is_next) return invert_any(flexible, universe);
    last = name.universe();
    names_.push(name);
  }
  return true;
}

bool Names::invert_any(const Spine& flexible, Universe universe) {
  names_.clear();
  table_.resize(std::bit_ceil(4 * flexible.size()));
  for (const Term& field : flexible.fields) {
    Term name = fetch(field);
    if (name.is_pointer()) name = eta_reduce(name);
    if (!name.is(AtomKind::Index) && store_.universe_of(name) <= universe) return false;
    std::uint32_t& position = table_[slot_of(name)];
    if (position != 0) return false;
    names_.push(name);
    position = raw(count());
  }
  return true;
}

// The atom that the term is η-equal to, or nothing.
Term Names::eta_reduce(Term term) {
  Term head = expanded_head(term);
  while (!expected_.empty() && !head.is_nothing()) {
    const Expectation next = expected_.pop();
    if (expanded_head(next.term) != Term::bound(next.index)) head = Term::nothing();
  }
  expected_.clear();
  return head;
}

// The h of λx1...λxn. h a1 ... an, if each a turns out to be its x.
Term Names::expanded_head(Term term) {
  const auto [binders, body] = store_.normalize(term);
  const Spine spine = spine_of(body);
  if (spine.head.is_pointer() || spine.size() != raw(binders)) return Term::nothing();
  for (std::uint32_t i = 0; i < raw(binders); ++i)
    expected_.push({spine[i], Index{raw(binders) - i}});
  if (!spine.head.is(AtomKind::Index)) return spine.head;
  if (binds(binders, spine.head.index())) return Term::nothing();
  return Term::bound(spine.head.index() - binders);
}

}  // namespace lamprey
