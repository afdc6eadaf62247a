// How Elpi writes a set or a map of integers or strings: {{ 1; 2;  }} and {{ a -> 1; b -> 2;  }}.
// Such a term is `trie_root Tree`, with a tree of trie_nodes.hpp. A leaf of a set has the value
// `trie_member`, which is not written.
//
// The printer keeps the stack. It asks for the pieces of one node at a time.
#pragma once

#include <boost/container/static_vector.hpp>
#include <string_view>

#include "unify/store.hpp"

namespace lamprey::trie {

// Some text, and then perhaps a term.
struct Piece {
  std::string_view text;
  Term term = Term::nothing();
  // The term is a tree, to be given to pieces_of_tree().
  bool is_tree = false;
};
using Pieces = boost::container::static_vector<Piece, 3>;

// Whether a term with that spine is a set or a map.
bool is_root(const Spine& spine);
Pieces pieces_of_root(const Spine& root);
// Where types are not checked a tree may hold anything. What is no node is written as an element.
Pieces pieces_of_tree(Store& store, Term tree);

}  // namespace lamprey::trie
