// The built-ins behind the maps and sets of integers or strings. trie_nodes.hpp has their layout.
#pragma once

#include "runtime/builtins/primitives.hpp"

namespace lamprey::primitive {

Function trie_find;    // Key Tree Value
Function trie_add;     // Key Value Tree New
Function trie_remove;  // Key Tree New
Function trie_size;    // Tree Count
Function trie_leaves;  // Tree Keys Values

// These take time only for the places where both trees have keys, and skip the parts that they
// share.
Function trie_union, trie_inter, trie_diff;  // Left Right New
Function trie_subset;                        // Part Whole

}  // namespace lamprey::primitive
