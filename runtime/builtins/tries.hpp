// Maps from integers or strings, as crit-bit trees of ordinary terms. A tree is nil, `trie_leaf K
// V`, or `trie_branch N L R`: all its keys agree before bit N, and those in L have a 0 there. So
// one content has one shape, and its leaves stand in the order of their keys.
#pragma once

#include "runtime/builtins/primitives.hpp"

namespace lamprey::primitive {

// Key, Tree, Value. Key, Value, Tree, New. Key, Tree, New.
Function trie_find, trie_add, trie_remove;

}  // namespace lamprey::primitive
