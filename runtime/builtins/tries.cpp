#include "runtime/builtins/tries.hpp"

#include <boost/container/small_vector.hpp>

#include "runtime/builtins/term_parts.hpp"
#include "runtime/builtins/trie_nodes.hpp"

namespace lamprey::primitive {
namespace {

using trie::Bit;
using trie::kEmpty;
using trie::kNoBit;
using trie::Nodes;

// Long strings can make a tree deep, so its walks do not recurse.
template <typename T>
using TrieStack = boost::container::small_vector<T, 64>;

// The way from the root to the only leaf that could have the key in argument 0.
template <bool keeps_way>
class Descent {
 public:
  Descent(const BuiltinCall& call, std::size_t tree)
      : nodes_(call, tree), key_(nodes_.key_in(0)), end_(nodes_.root(tree)) {
    while (Nodes::is_branch(end_)) {
      const Bit bit = nodes_.bit(end_);
      const bool goes_right = key_.has_one_at(bit);
      if constexpr (keeps_way) way_.push_back({end_, bit, goes_right});
      end_ = nodes_.child(end_, goes_right);
    }
    difference_ = end_ == kEmpty ? 0 : nodes_.first_difference(key_, nodes_.least(end_));
  }

  bool has_key() const { return difference_ == kNoBit; }
  Term value() const { return Nodes::value(end_); }

  Term with(Term value) {
    const Term leaf = nodes_.leaf(key_, value);
    if (end_ == kEmpty || has_key()) return rebuilt(leaf);
    for (; !way_.empty() && way_.back().bit > difference_; way_.pop_back())
      end_ = way_.back().branch;
    return rebuilt(key_.has_one_at(difference_) ? nodes_.branch(difference_, end_, leaf)
                                                : nodes_.branch(difference_, leaf, end_));
  }

  // It must have the key.
  Term without() {
    if (way_.empty()) return kEmpty;
    const Turn last = way_.back();
    way_.pop_back();
    return rebuilt(nodes_.child(last.branch, !last.goes_right));
  }

 private:
  struct Turn {
    Term branch;
    Bit bit;
    bool goes_right;
  };

  // The whole tree, with this in place of what the last turn leads to.
  Term rebuilt(Term tree) const {
    for (auto turn = way_.rbegin(); turn != way_.rend(); ++turn) {
      const Term other = nodes_.child(turn->branch, !turn->goes_right);
      tree = turn->goes_right ? nodes_.branch(turn->bit, other, tree)
                              : nodes_.branch(turn->bit, tree, other);
    }
    return tree;
  }

  Nodes nodes_;
  trie::Key key_;
  Term end_;
  // Between the key and that of the leaf.
  Bit difference_;
  TrieStack<Turn> way_;
};

// From the least key to the greatest.
void for_each_leaf(const BuiltinCall& call, const auto& visit) {
  const Nodes nodes(call, 0);
  if (nodes.root(0) == kEmpty) return;
  for (TrieStack<Term> later{nodes.root(0)}; !later.empty(); call.heap().watchdog().tick()) {
    Term tree = later.back();
    later.pop_back();
    for (; Nodes::is_branch(tree); tree = nodes.child(tree, false))
      later.push_back(nodes.child(tree, true));
    visit(nodes, tree);
  }
}

struct TreePair {
  Term left;
  Term right;
};

// Two trees, each split at the first bit at which any two of all their keys differ.
struct TrieSplit {
  // kNoBit if they are leaves with the same key.
  Bit bit;
  TreePair zeros;
  TreePair ones;
};

// Neither tree may be empty.
TrieSplit split(const Nodes& nodes, TreePair trees) {
  const trie::Key left_key = nodes.least(trees.left);
  const trie::Key right_key = nodes.least(trees.right);
  const Bit left_bit = Nodes::is_branch(trees.left) ? nodes.bit(trees.left) : kNoBit;
  const Bit right_bit = Nodes::is_branch(trees.right) ? nodes.bit(trees.right) : kNoBit;
  const Bit bit =
      std::min(std::min(left_bit, right_bit), nodes.first_difference(left_key, right_key));
  if (bit == kNoBit) return {bit, trees, trees};
  const auto halves = [&](Term tree, Bit own, const trie::Key& key) {
    if (own == bit) return TreePair{nodes.child(tree, false), nodes.child(tree, true)};
    return key.has_one_at(bit) ? TreePair{kEmpty, tree} : TreePair{tree, kEmpty};
  };
  const TreePair of_left = halves(trees.left, left_bit, left_key);
  const TreePair of_right = halves(trees.right, right_bit, right_key);
  return {bit, {of_left.left, of_right.left}, {of_left.right, of_right.right}};
}

// Which keys the result of an operation on two sets has.
struct Kept {
  Term of(TreePair trees) const {
    if (trees.left == kEmpty) return only_right ? trees.right : kEmpty;
    return (trees.right == kEmpty ? only_left : both) ? trees.left : kEmpty;
  }

  bool only_left;
  bool only_right;
  bool both;
};

// A branch of the two halves. If one of the old trees is just that, it is used again, so that later
// operations can skip what is shared.
Term rejoin(const Nodes& nodes, TreePair old, Bit bit, Term zeros, Term ones) {
  if (zeros == kEmpty || ones == kEmpty) return zeros == kEmpty ? ones : zeros;
  if (Nodes::has_children(old.left, zeros, ones)) return old.left;
  if (Nodes::has_children(old.right, zeros, ones)) return old.right;
  return nodes.branch(bit, zeros, ones);
}

LAMPREY_FLATTEN bool merge(const BuiltinCall& call, Kept kept) {
  struct Pending {
    TreePair whole;
    Bit bit;
    TreePair ones;
    // Nothing, until that half is merged.
    Term zeros;
  };
  const Nodes nodes(call, 0);
  TrieStack<Pending> pending;
  for (TreePair trees{nodes.root(0), Nodes(call, 1).root(1)};; call.heap().watchdog().tick()) {
    if (trees.left != kEmpty && trees.right != kEmpty && trees.left != trees.right) {
      if (const TrieSplit parts = split(nodes, trees); parts.bit != kNoBit) {
        pending.push_back({trees, parts.bit, parts.ones, Term::nothing()});
        trees = parts.zeros;
        continue;
      }
    }
    Term merged = kept.of(trees);
    for (; !pending.empty() && !pending.back().zeros.is_nothing(); pending.pop_back())
      merged =
          rejoin(nodes, pending.back().whole, pending.back().bit, pending.back().zeros, merged);
    if (pending.empty()) return call.give(2, merged);
    pending.back().zeros = merged;
    trees = pending.back().ones;
  }
}

}  // namespace

LAMPREY_FLATTEN bool trie_find(BuiltinCall& call) {
  const Descent<false> descent(call, 1);
  return descent.has_key() && call.give(2, descent.value());
}

// To add what is there already gives the same tree.
LAMPREY_FLATTEN bool trie_add(BuiltinCall& call) {
  Descent<true> descent(call, 2);
  const Term value = deref(call.argument(1));
  const bool is_there = descent.has_key() && descent.value() == value;
  return call.give(3, is_there ? call.argument(2) : descent.with(value));
}

LAMPREY_FLATTEN bool trie_remove(BuiltinCall& call) {
  Descent<true> descent(call, 1);
  return call.give(2, descent.has_key() ? descent.without() : call.argument(1));
}

LAMPREY_FLATTEN bool trie_size(BuiltinCall& call) {
  std::int64_t count = 0;
  for_each_leaf(call, [&](const Nodes& /*nodes*/, Term /*leaf*/) { ++count; });
  return call.give(1, count);
}

bool trie_leaves(BuiltinCall& call) {
  WorkStack<Term> keys(&call.heap().budget());
  WorkStack<Term> values(&call.heap().budget());
  for_each_leaf(call, [&](const Nodes& nodes, Term leaf) {
    keys.push(nodes.least(leaf).term());
    values.push(Nodes::value(leaf));
  });
  return call.give(1, list_of(call.heap(), keys.from(0))) &&
         call.give(2, list_of(call.heap(), values.from(0)));
}

bool trie_union(BuiltinCall& call) {
  return merge(call, {.only_left = true, .only_right = true, .both = true});
}
bool trie_inter(BuiltinCall& call) {
  return merge(call, {.only_left = false, .only_right = false, .both = true});
}
bool trie_diff(BuiltinCall& call) {
  return merge(call, {.only_left = true, .only_right = false, .both = false});
}

LAMPREY_FLATTEN bool trie_subset(BuiltinCall& call) {
  const Nodes nodes(call, 0);
  TrieStack<TreePair> pending{{nodes.root(0), Nodes(call, 1).root(1)}};
  for (; !pending.empty(); call.heap().watchdog().tick()) {
    const TreePair trees = pending.back();
    pending.pop_back();
    if (trees.left == kEmpty || trees.left == trees.right) continue;
    if (trees.right == kEmpty) return false;
    if (const TrieSplit parts = split(nodes, trees); parts.bit != kNoBit)
      pending.insert(pending.end(), {parts.ones, parts.zeros});
  }
  return true;
}

}  // namespace lamprey::primitive
