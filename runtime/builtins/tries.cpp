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
class Descent {
 public:
  Descent(const BuiltinCall& call, std::size_t tree)
      : nodes_(call, tree), key_(nodes_.key_in(0)), end_(nodes_.root(tree)) {
    while (Nodes::is_branch(end_)) {
      branches_.push_back(end_);
      end_ = nodes_.child(end_, key_.has_one_at(nodes_.bit(end_)));
    }
    difference_ = end_ == kEmpty ? 0 : nodes_.first_difference(key_, nodes_.least(end_));
  }

  bool has_key() const { return difference_ == kNoBit; }
  Term value() const { return Nodes::value(end_); }

  Term with(Term value) {
    const Term leaf = nodes_.leaf(key_, value);
    if (end_ == kEmpty || has_key()) return rebuilt(leaf);
    for (; !branches_.empty() && nodes_.bit(branches_.back()) > difference_; branches_.pop_back())
      end_ = branches_.back();
    return rebuilt(key_.has_one_at(difference_) ? nodes_.branch(difference_, end_, leaf)
                                                : nodes_.branch(difference_, leaf, end_));
  }

  // It must have the key.
  Term without() {
    if (branches_.empty()) return kEmpty;
    const Term parent = branches_.back();
    branches_.pop_back();
    return rebuilt(nodes_.child(parent, !key_.has_one_at(nodes_.bit(parent))));
  }

 private:
  // The whole tree, with this in place of what the last branch leads to.
  Term rebuilt(Term tree) {
    for (; !branches_.empty(); branches_.pop_back()) {
      const Term parent = branches_.back();
      const Bit bit = nodes_.bit(parent);
      tree = key_.has_one_at(bit) ? nodes_.branch(bit, nodes_.child(parent, false), tree)
                                  : nodes_.branch(bit, tree, nodes_.child(parent, true));
    }
    return tree;
  }

  Nodes nodes_;
  trie::Key key_;
  Term end_;
  // Between the key and that of the leaf.
  Bit difference_;
  TrieStack<Term> branches_;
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
  const Bit bit = std::min(
      {nodes.bit(trees.left), nodes.bit(trees.right), nodes.first_difference(left_key, right_key)});
  if (bit == kNoBit) return {bit, trees, trees};
  const auto halves = [&](Term tree, const trie::Key& key) {
    if (nodes.bit(tree) == bit) return TreePair{nodes.child(tree, false), nodes.child(tree, true)};
    return key.has_one_at(bit) ? TreePair{kEmpty, tree} : TreePair{tree, kEmpty};
  };
  const TreePair of_left = halves(trees.left, left_key);
  const TreePair of_right = halves(trees.right, right_key);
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
  for (const Term tree : {old.left, old.right}) {
    if (Nodes::is_branch(tree) && nodes.child(tree, false) == zeros &&
        nodes.child(tree, true) == ones)
      return tree;
  }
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
  const Descent descent(call, 1);
  return descent.has_key() && call.give(2, descent.value());
}

// To add what is there already gives the same tree.
LAMPREY_FLATTEN bool trie_add(BuiltinCall& call) {
  Descent descent(call, 2);
  const Term value = deref(call.argument(1));
  const bool is_there = descent.has_key() && descent.value() == value;
  return call.give(3, is_there ? call.argument(2) : descent.with(value));
}

LAMPREY_FLATTEN bool trie_remove(BuiltinCall& call) {
  Descent descent(call, 1);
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
