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

  // Arguments that are still to be compared.
  struct Run {
    const Term* left;
    const Term* right;
    std::uint32_t count;
    Level depth;
  };

  // Goes through the pair, and through the arguments that decompose() leaves, left to right and
  // depth first, until one pair fails. `settles` may dispose of a pair before it is reduced. Rigid
  // terms without binders are dealt with here; `step` is given the rest, and may decompose them.
  template <typename Settles, typename Step>
  bool all_parts(Pair pair, const Settles& settles, const Step& step) {
    for (Run run{nullptr, nullptr, 0, pair.depth};; --run.count) {
      if (pair.left != pair.right && !take_apart(pair, run, settles, step)) return false;
      if (run.count == 0) {
        if (runs_.empty()) return true;
        run = runs_.pop();
      }
      pair = {fetch(*run.left++), fetch(*run.right++), run.depth};
    }
  }

  // Takes head normal forms without binders. False if their heads differ.
  bool decompose(const Pair& pair) {
    Run run{};
    if (!open(pair, run)) return false;
    save(run);
    return true;
  }

  // The next call of all_parts() goes on with these after its pair.
  void save(const Run& run) {
    if (run.count > 0) runs_.push(run);
  }

  // The bodies of two head normal forms, after η has given them the same binders.
  Pair align(HeadNormalForm left, HeadNormalForm right, Level depth) {
    if (left.binders < right.binders) left = expand(left, right.binders, depth);
    if (right.binders < left.binders) right = expand(right, left.binders, depth);
    return {left.body, right.body, depth + left.binders};
  }

  // Whether these two lists of arguments were met before. Only the second time costs a look-up.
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
    return normal.is_reference() ? !is_variable(spine_of(normal).head) : !normal.is_abstraction();
  }

  bool take_apart(Pair pair, Run& run, const auto& settles, const auto& step) {
    if (!pair.left.is_structure() || !pair.right.is_structure()) {
      if (!pair.left.is_pointer() && !pair.right.is_pointer()) return false;
      if (settles(pair)) return true;
      if (pair.left.is_reference()) pair.left = store_.reducer.head_normalize(pair.left);
      if (pair.right.is_reference()) pair.right = store_.reducer.head_normalize(pair.right);
      if (!is_rigid(pair.left) || !is_rigid(pair.right)) {
        save(run);
        run.count = 0;
        return step(pair);
      }
    }
    return open(pair, run);
  }

  // The arguments become the run, and what was left of that is saved.
  bool open(const Pair& pair, Run& run) {
    if (pair.left.is_structure() && pair.right.is_structure()) {
      const Term* left = pair.left.cell<Tag::Structure>();
      const Term* right = pair.right.cell<Tag::Structure>();
      if (!left->same_functor(*right)) return false;
      begin({left + 1, right + 1, left->arity(), pair.depth}, run);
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
