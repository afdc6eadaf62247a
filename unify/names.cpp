#include "unify/names.hpp"

#include <bit>

namespace lamprey {

bool Names::invert(const Spine& flexible) {
  const Universe universe = header_of(flexible.head).universe();
  names_.clear();
  table_.assign(std::bit_ceil(4 * flexible.size() + 1), 0);
  for (std::size_t i = 0; i < flexible.size(); ++i) {
    Term name = deref(flexible[i]);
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

Term expanded_variable(HeadNormalForm form) {
  const Spine spine = spine_of(form.body);
  if (!is_variable(spine.head) || spine.size() != raw(form.binders)) return Term::nothing();
  for (std::uint32_t i = 0; i < raw(form.binders); ++i) {
    if (deref(spine[i]) != Term::bound(Index{raw(form.binders) - i})) return Term::nothing();
  }
  return spine.head;
}

}  // namespace lamprey
