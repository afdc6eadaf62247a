// Maps from integers or strings, as crit-bit trees of ordinary terms. A tree is one of
//
//   nil
//   trie_leaf Key Value
//   trie_branch Least Bit Left Right     Least is its least key. All its keys agree before that
//                                        bit, and those in Left have a 0 there.
//
// So one content has one shape, and the leaves stand in the order of their keys.
#pragma once

#include <bit>

#include "runtime/builtins/builtins.hpp"

namespace lamprey::trie {

// A place in a key, from its beginning.
using Bit = std::int64_t;
// Where equal keys differ, and where a leaf branches.
constexpr Bit kNoBit = INT64_MAX;

// A key as a row of bits. An integer has those of the number plus 2^63, the highest first. A string
// has 16 for each byte: seven 0s, a 1 that says it has not ended, and the byte.
class Key {
 public:
  // Takes an integer or a string.
  explicit Key(Term term) : term_(term), is_string_(!is_integer(term)) {
    if (is_string_) {
      bytes_ = bytes_of(term);
    } else {
      number_ = static_cast<std::uint64_t>(integer_of(term)) ^ std::uint64_t{1} << 63U;
    }
  }

  Term term() const { return term_; }
  bool is_string() const { return is_string_; }
  bool has_one_at(Bit bit) const {
    const auto place = static_cast<std::uint64_t>(bit);
    return is_string_ ? (unit(place / 16) << place % 16 & 0x8000U) != 0
                      : (number_ << place % 64) >> 63U != 0;
  }
  // The keys must be of one sort.
  Bit first_difference(const Key& other) const {
    if (!is_string_)
      return number_ == other.number_ ? kNoBit : std::countl_zero(number_ ^ other.number_);
    const auto byte =
        static_cast<std::size_t>(std::ranges::mismatch(bytes_, other.bytes_).in1 - bytes_.begin());
    const auto different = static_cast<std::uint16_t>(unit(byte) ^ other.unit(byte));
    return different == 0 ? kNoBit : 16 * static_cast<Bit>(byte) + std::countl_zero(different);
  }

 private:
  unsigned unit(std::uint64_t byte) const {
    return byte < bytes_.size() ? 0x100U | static_cast<unsigned char>(bytes_[byte]) : 0;
  }

  Term term_;
  bool is_string_;
  std::uint64_t number_ = 0;
  std::string_view bytes_;
};

constexpr Term kEmpty = Term::constant(symbol_of(front::ConstantId::Nil));

// Reads and makes the nodes for one call of a built-in. Where types are not checked a program can
// pass anything, so each node is checked as it is read.
class Nodes {
 public:
  // An error blames the argument `blamed`.
  Nodes(const BuiltinCall& call, std::size_t blamed) : call_(call), blamed_(blamed) {}

  static bool is_branch(Term tree) { return has_header(tree, kBranch); }
  Term root(std::size_t argument) const {
    const Term tree = call_.value(argument);
    return tree == kEmpty ? tree : checked(tree);
  }
  Bit bit(Term branch) const {
    const Term word = branch.cell<Tag::Structure>()[2];
    const Term number = word.is_small() ? word : field(branch, 2);
    if (!number.is_small() || number.small_value() < 0) refuse();
    return number.small_value();
  }
  Term child(Term branch, bool is_right) const {
    const Term word = branch.cell<Tag::Structure>()[is_right ? 4 : 3];
    return is_branch(word) ? word : checked(field(branch, is_right ? 4 : 3));
  }
  static bool has_children(Term tree, Term left, Term right) {
    return is_branch(tree) && tree.cell<Tag::Structure>()[3] == left &&
           tree.cell<Tag::Structure>()[4] == right;
  }
  // Of a tree that is not empty.
  Key least(Term tree) const {
    const Term key = field(tree, 1);
    if (!is_key(key)) refuse();
    return Key(key);
  }
  static Term value(Term leaf) { return load(leaf.cell<Tag::Structure>()[2]); }
  Bit first_difference(const Key& a, const Key& b) const {
    if (a.term() == b.term()) return kNoBit;
    if (a.is_string() != b.is_string()) call_.raise("cannot mix integers and strings as keys");
    return a.first_difference(b);
  }

  Key key_in(std::size_t argument) const {
    const Term key = call_.value(argument);
    if (!is_key(key)) call_.wrong(argument, "an integer or a string");
    return Key(key);
  }

  // New nodes are marked ground where their parts are, which spares the occurs check a walk. The
  // value is dereferenced.
  Term leaf(const Key& key, Term value) const {
    const Term made =
        call_.heap().apply(kLeaf.head_constant(), std::array{key.term(), value}, true);
    *made.cell() = kLeaf.ground(highest_universe_in(value));
    return made;
  }
  // Neither side may be empty.
  Term branch(Bit bit, Term left, Term right) const {
    const std::array fields{load(left.cell<Tag::Structure>()[1]), Term::small(bit), left, right};
    const Universe highest = std::max(mark_of(left), mark_of(right));
    const NewNode made =
        call_.heap().node(kBranch.ground(highest), fields.size() + 1, Tag::Structure);
    std::ranges::copy(fields, made.fields);
    return made.term;
  }

 private:
  static constexpr Term kLeaf =
      Term::structure_header(Term::constant(symbol_of(front::ConstantId::TrieLeaf)), 2, true);
  static constexpr Term kBranch =
      Term::structure_header(Term::constant(symbol_of(front::ConstantId::TrieBranch)), 4, true);

  static bool has_header(Term tree, Term header) {
    return tree.is_structure() && tree.cell<Tag::Structure>()->same_functor(header);
  }
  static Universe mark_of(Term node) {
    return header_of(node).is_ground() ? header_of(node).ground_universe() : kNotGround;
  }
  Universe highest_universe_in(Term value) const {
    if (!value.is_pointer() || value.is_box()) return call_.store().universe_of(value);
    return is_variable(value) ? kNotGround : mark_of(value);
  }
  static bool is_key(Term term) { return is_integer(term) || is_box(term, BoxKind::String); }
  Term field(Term node, std::size_t number) const {
    const Term& word = node.cell<Tag::Structure>()[number];
    return word.is_reference() || word.is_header() ? normalized(word) : word;
  }
  [[gnu::noinline]] Term normalized(const Term& word) const {
    return call_.store().reducer.head_normalize(load(word));
  }
  // Only the root may be empty, so that every branch has a least key.
  Term checked(Term tree) const {
    if (!is_branch(tree) && !has_header(tree, kLeaf)) refuse();
    return tree;
  }
  [[noreturn]] void refuse() const { call_.wrong(blamed_, "a map or a set"); }

  const BuiltinCall& call_;
  std::size_t blamed_;
};

}  // namespace lamprey::trie
