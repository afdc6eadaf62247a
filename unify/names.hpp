// The arguments of a pattern: distinct names, each a λ-bound index or a constant that the variable
// at the head cannot see.
//
// If they begin with many `pi` constants in the order of their universes, those are kept as a row,
// and only the rest are listed. A packed application has its row ready made.
#pragma once

#include <optional>

#include "unify/name_row.hpp"
#include "unify/store.hpp"

namespace lamprey {

class Names {
 public:
  explicit Names(Store& store)
      : store_(store),
        names_(&store.heap.budget()),
        table_(&store.heap.budget()),
        expected_(&store.heap.budget()) {}

  // Reads the arguments of a flexible term, up to η. False if it is not a pattern.
  bool invert(const Spine& flexible);

  const NameRow& row() const { return row_; }
  std::span<const Term> listed() const { return names_.from(0); }
  Level count() const { return row_.count() + static_cast<Level>(names_.size()); }
  // All are listed, and they are the constants of universes that follow one another.
  bool are_consecutive() const { return table_.empty() && row_.empty(); }
  // Lists the end of the row, leaving `kept` names in it. index_of() no longer works after this.
  void shorten_row(Level kept);

  // The index that stands for `name` below one binder per argument.
  std::optional<Index> index_of(Term name) const {
    const std::uint32_t position = position_of(name);
    if (position == 0) return row_.empty() ? std::nullopt : index_in_row(name);
    return static_cast<Index>(names_.size() - position + 1);
  }

 private:
  // A term that must be η-equal to an index.
  struct Expectation {
    Term term;
    Index index;
  };

  // From 1; 0 if it is not there.
  std::uint32_t position_of(Term name) const {
    if (!table_.empty()) return table_[slot_of(name)];
    if (names_.empty()) return 0;
    const std::size_t at = raw(name.universe()) - raw(names_[0].universe());
    return at < names_.size() && names_[at] == name ? static_cast<std::uint32_t>(at + 1) : 0;
  }
  std::optional<Index> index_in_row(Term name) const;
  std::size_t take_row(const Spine& flexible);
  bool invert_any(std::span<const Term> arguments, Universe universe);
  std::size_t slot_of(Term name) const {
    const std::size_t mask = table_.size() - 1;
    std::size_t slot = (name.bits() >> 32U ^ name.bits() >> 42U) * 2 & mask;
    while (table_[slot] != 0 && names_[table_[slot] - 1] != name) slot = (slot + 1) & mask;
    return slot;
  }
  Term eta_reduce(Term term);
  Term expanded_head(Term term);

  Store& store_;
  NameRow row_;
  WorkStack<Term> names_;
  // Open addressing; a slot holds a position in `names_`, from 1. It is empty if the names are the
  // constants of universes in a row, as raising makes them.
  std::pmr::vector<std::uint32_t> table_;
  WorkStack<Expectation> expected_;
};

// True only if no argument of the flexible term can ignore what it is applied to, as x\ a would.
bool keeps_its_arguments(Store& store, const Spine& flexible);

// The variable F, if the form is exactly λx1...λxn. F x1 ... xn; else nothing.
inline Term expanded_variable(HeadNormalForm form) {
  if (!form.body.is_reference()) return Term::nothing();
  const Spine spine = spine_of(form.body);
  if (!is_variable(spine.head) || spine.size() != raw(form.binders)) return Term::nothing();
  for (std::uint32_t i = 0; i < raw(form.binders); ++i) {
    if (deref(spine[i]) != Term::bound(Index{raw(form.binders) - i})) return Term::nothing();
  }
  return spine.head;
}

}  // namespace lamprey
