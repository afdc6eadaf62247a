#include "runtime/builtins/tries.hpp"

#include <bit>
#include <boost/container/small_vector.hpp>

namespace lamprey::primitive {
namespace {

using front::ConstantId;

// A key is a row of units, each of nine bits: a 1 and a byte, or else 0 past its end. The first
// unit tells strings from integers, whose bytes are those of the number plus 2^63, highest first.
constexpr std::int64_t kBitsPerUnit = 9;
constexpr unsigned kPresent = 256;

unsigned unit_of(Term key, std::int64_t position) {
  if (position == 0) return is_integer(key) ? 0 : 1;
  const auto byte = static_cast<std::uint64_t>(position - 1);
  if (!is_integer(key)) {
    const std::string_view bytes = bytes_of(key);
    return byte < bytes.size() ? kPresent | static_cast<unsigned char>(bytes[byte]) : 0;
  }
  const std::uint64_t biased = static_cast<std::uint64_t>(integer_of(key)) ^ (1ULL << 63U);
  return byte < 8 ? kPresent | static_cast<std::uint8_t>(biased >> (56 - 8 * byte)) : 0;
}

std::size_t bit_of(Term key, std::int64_t bit) {
  const auto shift = static_cast<unsigned>(kBitsPerUnit - 1 - bit % kBitsPerUnit);
  return unit_of(key, bit / kBitsPerUnit) >> shift & 1U;
}

// Of two keys that are not the same.
std::int64_t first_difference(Term a, Term b) {
  std::int64_t unit = 0;
  while (unit_of(a, unit) == unit_of(b, unit)) ++unit;
  const unsigned different = unit_of(a, unit) ^ unit_of(b, unit);
  return (unit + 1) * kBitsPerUnit - static_cast<std::int64_t>(std::bit_width(different));
}

bool is_key(Term term) { return is_integer(term) || is_box(term, BoxKind::String); }

bool is_trie_node(Term term, ConstantId constructor, std::uint32_t arity) {
  return term.is_structure() && id_of(header_of(term)) == constructor &&
         header_of(term).arity() == arity;
}

// The way from the root to the only leaf that could have the key in argument 0.
class Descent {
 public:
  Descent(const BuiltinCall& call, std::size_t tree) : call_(call), key_(call.value(0)) {
    if (!is_key(key_)) call.wrong(0, "an integer or a string");
    for (end_ = call.value(tree); is_trie_node(end_, ConstantId::TrieBranch, 3);) {
      const Term bit = part(end_, 0);
      if (!bit.is_small() || bit.small_value() < 0) call.wrong(tree, "a map");
      branches_.push_back(end_);
      end_ = part(end_, 1 + bit_of(key_, bit.small_value()));
    }
    if (is_empty()) return;
    if (!is_trie_node(end_, ConstantId::TrieLeaf, 2) || !is_key(part(end_, 0)))
      call.wrong(tree, "a map");
  }

  bool has_key() const { return !is_empty() && same_leaf(part(end_, 0), key_); }
  Term value() const { return spine_of(end_)[1]; }

  Term with(Term value) {
    const Term leaf = node(ConstantId::TrieLeaf, std::array{key_, value});
    if (is_empty() || has_key()) return rebuilt(leaf);
    const std::int64_t bit = first_difference(key_, part(end_, 0));
    for (; !branches_.empty() && part(branches_.back(), 0).small_value() > bit;
         branches_.pop_back())
      end_ = branches_.back();
    return rebuilt(branch(Term::small(bit), leaf, end_));
  }

  // It must have the key.
  Term without() {
    if (branches_.empty()) return Term::constant(symbol_of(ConstantId::Nil));
    const Term sibling = other_side(branches_.back());
    branches_.pop_back();
    return rebuilt(sibling);
  }

 private:
  bool is_empty() const { return end_ == Term::constant(symbol_of(ConstantId::Nil)); }
  Term part(Term structure, std::size_t i) const {
    return call_.store().reducer.head_normalize(spine_of(structure)[i]);
  }
  Term other_side(Term parent) const {
    return spine_of(parent)[2 - bit_of(key_, part(parent, 0).small_value())];
  }
  Term node(ConstantId constructor, std::span<const Term> parts) const {
    return call_.heap().apply(Term::constant(symbol_of(constructor)), parts, true);
  }
  Term branch(Term bit, Term with_key, Term other) const {
    return node(ConstantId::TrieBranch, bit_of(key_, bit.small_value()) == 0
                                            ? std::array{bit, with_key, other}
                                            : std::array{bit, other, with_key});
  }
  // The whole tree, with this in place of what the last branch leads to.
  Term rebuilt(Term tree) {
    for (; !branches_.empty(); branches_.pop_back())
      tree = branch(part(branches_.back(), 0), tree, other_side(branches_.back()));
    return tree;
  }

  const BuiltinCall& call_;
  Term key_;
  boost::container::small_vector<Term, 32> branches_;
  Term end_{};
};

}  // namespace

bool trie_find(BuiltinCall& call) {
  const Descent descent(call, 1);
  return descent.has_key() && call.give(2, descent.value());
}

bool trie_add(BuiltinCall& call) { return call.give(3, Descent(call, 2).with(call.argument(1))); }

bool trie_remove(BuiltinCall& call) {
  Descent descent(call, 1);
  return call.give(2, descent.has_key() ? descent.without() : call.value(1));
}

}  // namespace lamprey::primitive
