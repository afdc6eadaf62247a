#include "unify/names.hpp"

#include <bit>

namespace lamprey {

namespace {

// A shorter row is quicker as a plain list of arguments.
constexpr std::size_t kShortestRow = 16;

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

bool is_first_order(TypeTable& types, const Spine& flexible) {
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
  names_.clear();
  table_.clear();
  row_ = {};
  if (flexible.size() >= kShortestRow || header_of(flexible.head).is_packed()) [[unlikely]] {
    const std::span<const Term> rest = flexible.fields.subspan(take_row(flexible));
    if (!row_.empty())
      return rest.empty() || invert_any(rest, variable_at(flexible.head)->universe());
  }
  const Universe universe = header_of(flexible.head).universe();
  Universe last = universe;
  for (const Term& field : flexible.fields) {
    const Term name = fetch(field);
    const bool is_next =
        name.is(AtomKind::Local) &&
        (names_.empty() ? name.universe() > last : raw(name.universe()) == raw(last) + 1);
    if (!is_next) return invert_any(flexible.fields, universe);
    last = name.universe();
    names_.push(name);
  }
  return true;
}

// Returns how many of the spine's arguments have gone into the row.
[[gnu::noinline]] std::size_t Names::take_row(const Spine& flexible) {
  if (is_packed(flexible.head)) row_ = NameRow(Packed(flexible.head));
  Universe last = (row_.empty() ? header_of(flexible.head) : row_.last()).universe();
  std::size_t rising = 0;
  for (; rising < flexible.size(); ++rising) {
    const Term name = fetch(flexible.fields[rising]);
    if (!name.is(AtomKind::Local) || name.universe() <= last) break;
    last = name.universe();
  }
  if (row_.empty() && (rising < kShortestRow || !store_.reducer.admit_packed())) return 0;
  for (const Term& field : flexible.fields.first(rising))
    row_.push(store_.heap, store_.signature.types, fetch(field));
  return rising;
}

bool Names::invert_any(std::span<const Term> arguments, Universe universe) {
  names_.clear();
  table_.resize(std::bit_ceil(4 * arguments.size()));
  for (const Term& field : arguments) {
    Term name = fetch(field);
    if (name.is_pointer()) name = eta_reduce(name);
    if (!name.is(AtomKind::Index) && store_.universe_of(name) <= universe) return false;
    std::uint32_t& position = table_[slot_of(name)];
    if (position != 0 || (!row_.empty() && row_.index_of(name))) return false;
    names_.push(name);
    position = static_cast<std::uint32_t>(names_.size());
  }
  return true;
}

std::optional<Index> Names::index_in_row(Term name) const {
  const std::optional<Index> index = row_.index_of(name);
  return index ? std::optional(*index + static_cast<Level>(names_.size())) : std::nullopt;
}

void Names::shorten_row(Level kept) {
  std::reverse(names_.begin(), names_.end());
  while (row_.count() > kept) names_.push(row_.pop(store_.signature.types));
  std::reverse(names_.begin(), names_.end());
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
