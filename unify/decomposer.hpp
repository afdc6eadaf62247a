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

  // Goes through the arguments that decompose() has left, left to right and depth first, until one
  // pair fails. `settles` may dispose of a pair cheaply. Two structures, and two immediates, are
  // dealt with here; `step` is given the rest, and may decompose them.
  template <typename Settles, typename Step>
  bool all_arguments(const Settles& settles, const Step& step) {
    for (Run run{}; run.count > 0 || !runs_.empty();) {
      if (run.count == 0) copy(runs_.pop(), run);
      const Pair pair{fetch(*run.left++), fetch(*run.right++), run.depth};
      --run.count;
      if (pair.left == pair.right) continue;
      if (!pair.left.is_pointer() && !pair.right.is_pointer()) return false;
      const bool are_structures = pair.left.is_structure() && pair.right.is_structure();
      if (!are_structures && settles(pair)) continue;
      if (run.count > 0) push(run);
      run.count = 0;
      if (!(are_structures ? decompose(pair) : step(pair))) return false;
    }
    return true;
  }

  // Takes head normal forms without binders. False if their heads differ.
  bool decompose(const Pair& pair) {
    if (pair.left.is_structure() && pair.right.is_structure()) {
      const Term* left = pair.left.cell<Tag::Structure>();
      const Term* right = pair.right.cell<Tag::Structure>();
      if (!left->same_functor(*right)) return false;
      schedule({left + 1, right + 1, left->arity(), pair.depth});
      return true;
    }
    const Spine left = spine_of(pair.left);
    const Spine right = spine_of(pair.right);
    if (!same_leaf(left.head, right.head) || left.size() != right.size()) return false;
    if (left.size() == 0) return true;
    schedule({left.fields.data(), right.fields.data(), left.size(), pair.depth});
    return true;
  }

  // The bodies of two head normal forms, after η has given them the same binders.
  Pair align(HeadNormalForm left, HeadNormalForm right, Level depth) {
    if (left.binders < right.binders) left = expand(left, right.binders, depth);
    if (right.binders < left.binders) right = expand(right, left.binders, depth);
    return {left.body, right.body, depth + left.binders};
  }

  void clear() {
    runs_.clear();
    visited_.clear();
    if (!compared_.empty()) [[unlikely]]
      compared_ = Compared(compared_.get_allocator());
  }

 private:
  struct Run {
    const Term* left;
    const Term* right;
    std::size_t count;
    Level depth;
  };
  using Nodes = std::pair<const Term*, const Term*>;
  using Compared = std::pmr::unordered_set<Nodes, boost::hash<Nodes>>;

  // Field by field: a wide load of what narrow stores have just written would stall.
  static void copy(const Run& from, Run& to) {
    to.left = from.left;
    to.right = from.right;
    to.count = from.count;
    to.depth = from.depth;
  }
  void push(const Run& run) { copy(run, runs_.push()); }

  // Only a node that is met a second time costs a look-up.
  void schedule(const Run& run) {
    if (visited_.again(run.left) && already_compared(run.left, run.right)) [[unlikely]]
      return;
    push(run);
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
