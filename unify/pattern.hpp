// Solves F x1 ... xn = t for a pattern on the left: invert the arguments, rename t by them, and
// abstract. Variables in t are pruned and raised on the way.
#pragma once

#include <boost/functional/hash.hpp>
#include <unordered_map>

#include "unify/names.hpp"

namespace lamprey {

enum class Outcome : std::uint8_t { Solved, Failed, Outside };

class PatternSolver {
 public:
  explicit PatternSolver(Store& store);

  // Both sides are head normal forms without binders, and the left one is flexible. A flexible
  // part of the right one that cannot be renamed gets a variable, and a pair on the agenda.
  Outcome solve(const Pair& pair);
  // The same, for two sides with one head.
  Outcome solve_same_head(const Pair& pair);

 private:
  struct Renamed {
    Term term;
    // The highest universe of its constants, or kNotGround.
    Universe highest;
    // No free index of the term is higher than this.
    Level reach;
  };

  // A node whose parts are being renamed. The lowest frame has no node, and t as its one part.
  struct Frame {
    Term node;
    const Term* next;
    const Term* end;
    // The node itself, until a part has changed; then a copy, which is filled in through `copied`.
    Renamed result;
    Term* copied;
    // The binders of t above its parts.
    Level depth;
    // A head above its parts is an argument of F, and so could discard them.
    bool discardable;
    // It lies in a flexible term that is not a pattern, where nothing may be pruned.
    bool flexible;
    // The node is shared, so its result goes in `memo_`.
    bool remember;
  };

  // The beginning of F's row of names, if it is to be packed as the first arguments of a variable
  // in t.
  struct Lead {
    Level count{0};
    // The variable is raised over these names. Else it has them for its first arguments already.
    bool is_raised = false;
    // The names; or else all of the variable's own row, which begins with them.
    NameRow row;
  };

  using Place = std::pair<const Term*, std::uint32_t>;
  using Memo = std::pmr::unordered_map<Place, Renamed, boost::hash<Place>>;

  Outcome rename(const Term& term);
  Outcome enter(Term term);
  Outcome enter_flexible(Term term, bool remember);
  Outcome enter_marked(Term term, bool remember);
  Outcome obstacle(Outcome if_rigid);
  Renamed set_aside(Term term, Level depth);
  bool rename_leaf(Term leaf, Level depth, Renamed& result) const;
  bool can_share(Term term) const;
  Frame& open(Term node, std::span<const Term> parts, bool remember);
  void begin_copy(Frame& frame, Term head, std::size_t parts_done);
  void add(const Renamed& part, Term original);
  void close();
  void mark(const Renamed& node);
  void bind(Term* variable, Level binders, Term body);

  // pruning.cpp
  void find_names_seen_from(const Term* variable);
  void find_row_seen_from(const Term* variable);
  void share_row(const Term* variable);
  Term replace(Term* variable, std::size_t raised, Level count);
  Term replace_after_lead(Term* variable, std::size_t raised, Level count);
  TypeId replacement_type(TypeId type, std::size_t raised, Level count);
  Term typed_replacement(const Term* variable, std::size_t raised, Level count, Universe universe,
                         TypeId interned);
  void raise(Term* variable);
  Term relay_to(Term* inner, const Spine& flexible, Level depth);
  Renamed prune(Term term, Term* inner, Level depth);
  Term apply_after_row(Term variable, Level count, Level depth);
  TypeId pruned_type(TypeId type, std::span<const Term> kept, Level count);

  Store& store_;
  Term* variable_ = nullptr;
  Universe universe_{};
  Pair problem_{};
  Names names_;
  Names inner_names_;
  Lead lead_;
  WorkStack<Frame> frames_;
  WorkStack<Term> renamed_;
  WorkStack<Term> arguments_;
  WorkStack<TypeId> domains_;
  Visited visited_;
  Memo memo_;
};

[[gnu::always_inline]] inline bool PatternSolver::rename_leaf(Term leaf, Level depth,
                                                              Renamed& result) const {
  if (leaf.is(AtomKind::Index)) {
    result = {leaf, Universe{0}, Level{raw(leaf.index())}};
    if (binds(depth, leaf.index())) return true;
    leaf = Term::bound(leaf.index() - depth);
  } else {
    result = {leaf, store_.universe_of(leaf), Level{0}};
    if (result.highest <= universe_) return true;
  }
  const std::optional<Index> index = names_.index_of(leaf);
  if (index) result = {Term::bound(*index + depth), Universe{0}, Level{raw(*index + depth)}};
  return index.has_value();
}

// The renaming has seen all of this node, and so knows whether it is ground or closed. Marking it
// lets later walks and substitutions skip it.
inline void PatternSolver::mark(const Renamed& node) {
  Term* cell = node.term.cell();
  Term header = cell->ground(node.highest);
  if (node.reach == Level{0}) header = header.closed();
  if (header != *cell) store_.heap.assign(cell, header);
}

}  // namespace lamprey
