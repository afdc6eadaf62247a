#include "runtime/builtins/trie_text.hpp"

#include "runtime/code/image.hpp"

namespace lamprey::trie {
namespace {

using front::ConstantId;

bool has_form(const Spine& spine, ConstantId head, std::size_t arguments) {
  return spine.head == Term::constant(symbol_of(head)) && spine.size() == arguments;
}

// With no head if the term is an abstraction.
Spine normal_spine(Store& store, Term term) {
  const HeadNormalForm normal = store.normalize(term);
  return spine_of(normal.binders == Level{0} ? normal.body : Term::nothing());
}

}  // namespace

bool is_root(const Spine& spine) { return has_form(spine, ConstantId::TrieRoot, 1); }

Pieces pieces_of_root(const Spine& root) { return {{"{{ ", root[0], true}, {" }}"}}; }

Pieces pieces_of_tree(Store& store, Term tree) {
  const Spine node = normal_spine(store, tree);
  if (has_form(node, ConstantId::Nil, 0)) return {};
  if (has_form(node, ConstantId::TrieBranch, 4)) return {{"", node[2], true}, {"", node[3], true}};
  if (!has_form(node, ConstantId::TrieLeaf, 2)) return {{"", tree}, {"; "}};
  if (has_form(normal_spine(store, node[1]), ConstantId::TrieMember, 0))
    return {{"", node[0]}, {"; "}};
  return {{"", node[0]}, {" -> ", node[1]}, {"; "}};
}

}  // namespace lamprey::trie
