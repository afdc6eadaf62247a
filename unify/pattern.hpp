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
  void find_names_seen_from(Universe universe);
  Term replace(Term* variable, std::size_t raised, Level count);
  Term typed_replacement(const Term* variable, std::size_t raised, Level count, Universe universe,
                         TypeId interned);
  void raise(Term* variable);
  Renamed prune(Term term, Level depth);
  TypeId pruned_type(TypeId type, std::span<const Term> kept, Level count);
  void bind(Term* variable, Level binders, Term body);

  Store& store_;
  Term* variable_ = nullptr;
  Universe universe_{};
  Pair problem_{};
  Names names_;
  Names inner_names_;
  WorkStack<Frame> frames_;
  WorkStack<Term> renamed_;
  WorkStack<Term> arguments_;
  WorkStack<TypeId> domains_;
  Visited visited_;
  Memo memo_;
};

}  // namespace lamprey
