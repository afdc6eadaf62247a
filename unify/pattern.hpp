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
    // At least its highest free index.
    Level reach;
  };

  // A node whose parts are being renamed. Their results lie in `results_` from `first` on.
  struct Frame {
    Term node;
    const Term* next;
    const Term* end;
    std::uint32_t first;
    // The binders of t above its parts.
    Level depth;
    // A head above its parts is an argument of F, and so could discard them.
    bool discardable;
    // It lies in a flexible term that is not a pattern, where nothing may be pruned.
    bool flexible;
    bool remember;
  };

  using Place = std::pair<const Term*, std::uint32_t>;
  using Memo = std::pmr::unordered_map<Place, Renamed, boost::hash<Place>>;

  Outcome rename(Term term);
  Outcome enter(Term term, const Frame& parent);
  Outcome enter_flexible(Term term, const Frame& parent, bool remember);
  Outcome obstacle(const Frame& parent, Outcome if_rigid);
  bool rename_leaf(Term leaf, Level depth);
  bool can_share(Term term, Level depth);
  void open(Term node, std::span<const Term> parts, Frame frame);
  void close(const Frame& frame);
  void find_names_seen_from(Universe universe);
  Term replace(Term* variable, std::size_t raised, Level count);
  Term typed_replacement(const Term* variable, std::size_t raised, Level count, Universe universe,
                         TypeId interned);
  void raise(Term* variable);
  void prune(Term term, const Frame& parent);
  Renamed combine(Term original, std::span<const Renamed> parts);
  TypeId pruned_type(TypeId type, std::span<const Term> kept, Level count);
  void bind(Term* variable, Level binders, Term body);

  Store& store_;
  Term* variable_ = nullptr;
  Universe universe_{};
  Pair problem_{};
  Names names_;
  Names inner_names_;
  WorkStack<Frame> frames_;
  WorkStack<Renamed> results_;
  WorkStack<Term> arguments_;
  WorkStack<TypeId> domains_;
  Visited visited_;
  Memo memo_;
};

}  // namespace lamprey
