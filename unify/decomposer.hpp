// Takes two rigid terms apart, side by side. Unification and the test for equality share it.
#pragma once

#include <boost/functional/hash.hpp>
#include <unordered_set>

#include "unify/store.hpp"

namespace lamprey {

class Decomposer {
 public:
  explicit Decomposer(Store& store)
      : store_(store),
        runs_(&store.heap.budget()),
        visited_(store.heap),
        compared_(&store.heap.budget()) {}

  // Pairs of arguments that are still to be compared.
  struct Run {
    Pair first() const { return {fetch(*left), fetch(*right), depth}; }
    void drop_first() {
      ++left;
      ++right;
      --count;
    }

    const Term* left;
    const Term* right;
    std::uint32_t count;
    Level depth;
  };

  // Goes through the pairs, and through the arguments that decompose() leaves, left to right and
  // depth first, until one pair fails. `settles` may dispose of a pair before it is reduced. Rigid
  // terms without binders are taken apart here; `step` is given the rest, and may decompose them.
  // The head of a term that it is given may be a packed flexible term (lamprey/packed.hpp).
  bool all_parts(Run run, const auto& settles, const auto& step) {
    for (Pair pair{};;) {
      const Skimmed skimmed = skim<true>(run, pair, settles);
      if (skimmed == Skimmed::Stuck) {
        run.drop_first();
        if (!reduce_and_open(pair, run, step)) return false;
      } else if (skimmed == Skimmed::Failed || runs_.empty()) {
        return skimmed == Skimmed::Finished;
      } else {
        run = runs_.pop();
      }
    }
  }
  // The run points into the pair.
  static Run run_of(const Pair& pair) { return {&pair.left, &pair.right, 1, pair.depth}; }

  enum class Skimmed : std::uint8_t { Finished, Failed, Stuck };

  // The part of all_parts() that reduces nothing. It is stuck when the first pair of the run, which
  // it leaves in `pair`, needs more. Most structures nest only in their last argument. Those need
  // no stack and no clear(), so a caller may try without the stack first.
  template <bool has_stack>
  Skimmed skim(Run& run, Pair& pair, const auto& settles) {
    while (run.count > 0) {
      pair = run.first();
      // NOLINTNEXTLINE(bugprone-branch-clone): the cheapest test comes first
      if (pair.left == pair.right) {
        run.drop_first();
      } else if (pair.left.is_structure() && pair.right.is_structure()) {
        Run arguments{};
        if (!open_structures(pair, arguments)) return Skimmed::Failed;
        if (!has_stack && run.count > 1) return Skimmed::Stuck;
        run.drop_first();
        if constexpr (has_stack) {
          begin(arguments, run);
        } else {
          run = arguments;
        }
      } else if (!pair.left.is_reference() && !pair.right.is_reference()) {
        return clash(pair.left, pair.right) ? Skimmed::Failed : Skimmed::Stuck;
      } else if (settles(pair)) {
        run.drop_first();
      } else {
        return Skimmed::Stuck;
      }
    }
    return Skimmed::Finished;
  }

  // Takes two structures. False if their heads differ.
  static bool open_structures(const Pair& pair, Run& arguments) {
    const Term* left = pair.left.cell<Tag::Structure>();
    const Term* right = pair.right.cell<Tag::Structure>();
    arguments = {left + 1, right + 1, left->arity(), pair.depth};
    return left->same_functor(*right);
  }

  // Takes head normal forms without binders. False if their heads differ.
  bool decompose(const Pair& pair) {
    Run run{};
    if (!open(pair, run)) return false;
    save(run);
    return true;
  }

  // The bodies of two head normal forms, after η has given them the same binders.
  Pair align(HeadNormalForm left, HeadNormalForm right, Level depth) {
    if (left.binders < right.binders) left = expand(left, right.binders, depth);
    if (right.binders < left.binders) right = expand(right, left.binders, depth);
    return {left.body, right.body, depth + left.binders};
  }

  // Whether these two lists of arguments were compared before, as happens in terms that share
  // parts. Only a left list that has been seen already costs a look-up in the table.
  bool has_met(const Term* left, const Term* right) {
    return visited_.again(left) && already_compared(left, right);
  }

  void clear() {
    runs_.clear();
    visited_.clear();
    if (!compared_.empty()) [[unlikely]]
      compared_ = Compared(compared_.get_allocator());
  }

 private:
  using Nodes = std::pair<const Term*, const Term*>;
  using Compared = std::pmr::unordered_set<Nodes, boost::hash<Nodes>>;

  static bool is_rigid(Term normal) {
    return normal.is_reference() ? !is_flexible(normal) : !normal.is_abstraction();
  }

  // Of two different words: whether one is a constant or a number that the other plainly is not.
  static bool clash(Term a, Term b) {
    return a.is_pointer() ? a.is_structure() && !b.is_pointer()
                          : !b.is_pointer() || b.is_structure();
  }

  bool reduce_and_open(Pair pair, Run& run, const auto& step) {
    if (pair.left.is_reference())
      pair.left = store_.reducer.head_normalize_leaving_packed(pair.left);
    if (pair.right.is_reference())
      pair.right = store_.reducer.head_normalize_leaving_packed(pair.right);
    if (is_rigid(pair.left) && is_rigid(pair.right)) return open(pair, run);
    save(run);
    run.count = 0;
    return step(pair);
  }

  void save(const Run& run) {
    if (run.count > 0) runs_.push(run);
  }

  // The arguments of the pair become the run, and what was left of the run is saved for later.
  bool open(const Pair& pair, Run& run) {
    if (pair.left.is_structure() && pair.right.is_structure()) {
      Run arguments{};
      if (!open_structures(pair, arguments)) return false;
      begin(arguments, run);
      return true;
    }
    const Spine left = spine_of(pair.left);
    const Spine right = spine_of(pair.right);
    if (!same_leaf(left.head, right.head) || left.size() != right.size()) return false;
    const auto count = static_cast<std::uint32_t>(left.size());
    if (count > 0) begin({left.fields.data(), right.fields.data(), count, pair.depth}, run);
    return true;
  }

  void begin(const Run& arguments, Run& run) {
    if (has_met(arguments.left, arguments.right)) [[unlikely]]
      return;
    save(run);
    run = arguments;
  }
  bool already_compared(const Term* left, const Term* right);
  HeadNormalForm expand(HeadNormalForm form, Level binders, Level depth);

  Store& store_;
  WorkStack<Run> runs_;
  Visited visited_;
  Compared compared_;
};

// head #count ... #1
Term apply_to_binders(Heap& heap, Term head, Level count);

}  // namespace lamprey
