// A *packed* application is a variable applied to a long row of names, in a few cells however long
// the row is. Without them, building a term under N `pi` goals would take N new variables of up to
// N arguments each. There are two kinds, and each stands for a plain application:
//
//   of indices   [header, F, count, #last]                 F #(last+count-1) ... #last
//   of names     [header, F, count, environment, types]    F c1 ... ccount
//
// The environment has exactly those `pi` constants, the last first, all at level 0. Their universes
// rise from c1 on, and lie above that of F. So rows that begin alike share their cells, and once F
// is a function, that environment is just what β-reduction would build. `types` is the unifier's:
// see unify/name_row.hpp.
//
// The unifier packs only with annotations on, and only for a strategy that reads_packed(). When
// such a strategy meets a packed application, it either leaves it, contracts it, or unpacks it.
#pragma once

#include <array>

#include "lamprey/rules.hpp"

namespace lamprey {

class Packed {
 public:
  explicit Packed(Term packed) : node_(packed.target()) {}

  static Term of_indices(Heap& heap, Term head, Level count, Index last) {
    const NewNode made = heap.node(Term::packed_header(3, false), 4, Tag::Reference);
    std::ranges::copy(std::array{head, Term::small(raw(count)), Term::bound(last)}, made.fields);
    return made.term;
  }
  static Term of_names(Heap& heap, Term head, Level count, Environment names, TypeId types) {
    const NewNode made = heap.node(Term::packed_header(4, true), 5, Tag::Reference);
    std::ranges::copy(
        std::array{head, Term::small(raw(count)), names.word(), Term::small(raw(types))},
        made.fields);
    return made.term;
  }

  Term head() const { return fetch(node_[1]); }
  Level count() const { return static_cast<Level>(node_[2].small_value()); }
  bool has_names() const { return !node_[3].is(AtomKind::Index); }
  // Only if it has indices.
  Index last() const { return node_[3].index(); }
  // Only if it has names.
  Environment names() const { return Environment(node_[3]); }
  TypeId types() const { return static_cast<TypeId>(node_[4].small_value()); }

 private:
  const Term* node_;
};

// These take a dereferenced term.

inline bool is_packed(Term term) { return term.is_reference() && term.target()->is_packed(); }

// Names and an unbound variable. The unifier can take it as the head of a head normal form.
inline bool is_packed_flexible(Term term) {
  return is_packed(term) && Packed(term).has_names() && is_variable(Packed(term).head());
}

// The unbound variable at a flexible head, packed or not.
inline Term* variable_at(Term head) {
  return (head.target()->is_packed() ? Packed(head).head() : head).target();
}

// Whether a reduction may stop at the packed application.
inline bool may_stay_packed(const Workspace& workspace, Term packed) {
  return workspace.leaves_packed() && is_packed_flexible(packed);
}

// Whether its head has become a function that takes all its arguments.
inline bool can_contract_packed(Term packed) {
  return strip_binders(Packed(packed).head()).binders >= Packed(packed).count();
}

// Contracts [[term, s]] in one step, if can_contract_packed().
inline Function contract_packed(Term term, const Substitution& s) {
  const Packed packed(term);
  const auto [binders, body] = strip_binders(packed.head());
  return {binders - packed.count(), body,
          packed.has_names() ? Substitution{packed.names(), Level{0}, true}
                             : relayed(s, packed.last())};
}

// Overwrites a packed application with the plain one that it stands for, and returns that.
[[gnu::noinline]] inline Term unpack(Workspace& workspace, Term term) {
  const Packed packed(term);
  const std::uint32_t count = raw(packed.count());
  const NewNode made = workspace.application(packed.head(), count, packed.has_names());
  if (packed.has_names()) {
    Environment names = packed.names();
    for (std::uint32_t i = count; i-- > 0; names = names.rest()) made.fields[i] = names.term();
  } else {
    for (std::uint32_t i = 0; i < count; ++i)
      made.fields[i] = Term::bound(packed.last() + Level{count - 1 - i});
    if (is_variable(packed.head())) mark_if_relay(made.term);
  }
  workspace.update(term, made.term);
  return made.term;
}

}  // namespace lamprey
