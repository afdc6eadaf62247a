// The static types of variables and constants, which Huet's search needs. A type is an index into a
// table, small enough to ride in the spare bits of a word.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "lamprey/term.hpp"

namespace lamprey {

constexpr TypeId kUnknownType{0};

class TypeTable {
 public:
  // `list int` is Applied(Constructor list, Constructor int).
  // Domains and Raised: see add_domain().
  enum class Form : std::uint8_t {
    Unknown,
    Parameter,
    Constructor,
    Applied,
    Arrow,
    Generic,
    Domains,
    Raised
  };

  struct Node {
    Form form = Form::Unknown;
    // No part of the type is unknown or a parameter.
    bool exact = false;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    // A cache: the last arrow with this type as its result that was asked for. Raising asks for an
    // arrow for each `pi` constant, and nearly always for the same one as last time.
    TypeId last_arrow = kUnknownType;
  };

  TypeTable() : nodes_(1) {}

  const Node& operator[](TypeId type) const { return nodes_[raw(type)]; }

  TypeId parameter(std::uint32_t number) { return intern(Form::Parameter, number, 0); }
  TypeId constructor(Symbol kind) { return intern(Form::Constructor, raw(kind), 0); }
  // From now on that kind is the unknown type.
  void erase(Symbol kind) { known_[key_of(Form::Constructor, raw(kind), 0)] = kUnknownType; }
  TypeId applied(TypeId constructor, TypeId argument) {
    return intern(Form::Applied, raw(constructor), raw(argument));
  }
  TypeId arrow(TypeId from, TypeId to) {
    const TypeId last = (*this)[to].last_arrow;
    if (last != kUnknownType && (*this)[last].left == raw(from)) return last;
    const TypeId made = intern(Form::Arrow, raw(from), raw(to));
    return nodes_[raw(to)].last_arrow = made;
  }
  // A variable that is raised over a long row of constants has a long row of arrows for its type.
  // Rows that begin alike share a list of their domains, the last first, and raised() puts such a
  // list before a result in one step. The unknown type serves as the empty list.
  TypeId add_domain(TypeId earlier, TypeId domain) {
    return intern(Form::Domains, raw(domain), raw(earlier));
  }
  TypeId earlier_domains(TypeId domains) const { return TypeId{(*this)[domains].right}; }
  TypeId raised(TypeId domains, TypeId result) {
    return domains == kUnknownType ? kUnknownType : intern(Form::Raised, raw(domains), raw(result));
  }
  // What a function of that type gives for arguments of those domains.
  TypeId result_after(TypeId function, TypeId domains);
  // The same type, with plain arrows at its top.
  TypeId unfolded(TypeId type) { return (*this)[type].form == Form::Raised ? unfold(type) : type; }

  // Not a type, but a mark for a type variable of an assumed clause: see
  // front::Variable::generic_depth.
  TypeId generic(std::uint32_t depth) {
    has_generics_ = has_generics_ || depth > 0;
    return depth == 0 ? kUnknownType : intern(Form::Generic, depth, 0);
  }
  bool has_generics() const { return has_generics_; }
  // The same type under an index of its own, to which the caller can tie a name.
  TypeId alias(TypeId type) {
    Node node = (*this)[type];
    node.last_arrow = kUnknownType;
    return add(node);
  }

  // Whether it is known not to be the type of a function.
  bool is_first_order(TypeId type) const {
    return (*this)[type].form == Form::Constructor || (*this)[type].form == Form::Applied;
  }

  // Unknown unless the type is an arrow.
  TypeId domain(TypeId type) { return part(type, &Node::left); }
  TypeId range(TypeId type) { return part(type, &Node::right); }

 private:
  struct Recent {
    std::uint64_t key = 0;
    TypeId type{};
  };

  TypeId part(TypeId type, std::uint32_t Node::*side) {
    const Node& node = (*this)[unfolded(type)];
    return node.form == Form::Arrow ? TypeId{node.*side} : kUnknownType;
  }
  [[gnu::noinline]] TypeId unfold(TypeId raised);
  static std::uint64_t key_of(Form form, std::uint32_t left, std::uint32_t right) {
    return (std::uint64_t{raw(form)} << 56U) | (std::uint64_t{left} << 24U) | right;
  }
  TypeId intern(Form form, std::uint32_t left, std::uint32_t right) {
    const std::uint64_t key = key_of(form, left, right);
    Recent& recent = recent_[(key * 0x9E3779B97F4A7C15U) >> 56U];
    if (recent.key != key) recent = {key, find_or_add(key, {form, false, left, right})};
    return recent.type;
  }
  [[gnu::noinline]] TypeId find_or_add(std::uint64_t key, Node node);
  TypeId add(Node node);

  bool has_generics_ = false;
  std::vector<Node> nodes_;
  std::unordered_map<std::uint64_t, TypeId> known_;
  std::array<Recent, 256> recent_;
};

// What the unifier knows of the program's constants.
struct Signature {
  struct Constant {
    TypeId type{};
    std::uint32_t parameters = 0;
    // Its first `hidden` arguments are types: the instances of its first parameters.
    std::uint32_t hidden = 0;
    // For a private constant, its entry in `scope_universes`.
    std::uint32_t scope = 0;
  };

  // Of a leaf that is not a variable.
  Universe universe_of(Term leaf) const {
    if (leaf.is(AtomKind::Local)) return leaf.universe();
    if (!leaf.is(AtomKind::Constant) || !leaf.is_private()) return Universe{0};
    const Term universe = scope_universes[constants[raw(leaf.symbol())].scope];
    return static_cast<Universe>(universe.small_value());
  }

  std::size_t hidden_arguments(Term head) const {
    return head.is(AtomKind::Constant) ? constants[raw(head.symbol())].hidden : 0;
  }

  // Of a local or private constant.
  TypeId type_of_name(Term name) const {
    if (name.is(AtomKind::Local)) return name.type();
    const Constant& constant = constants[raw(name.symbol())];
    return constant.parameters == 0 ? constant.type : kUnknownType;
  }

  TypeTable types;
  std::vector<Constant> constants;
  // For each module, the universe of its private constants. They are integers, held as terms so
  // that the trail can restore them.
  std::vector<Term> scope_universes;
  // The source names of `pi` constants, by the alias of their type.
  std::unordered_map<TypeId, std::string> local_names;
  Symbol arrow{};
  TypeId integer{};
  TypeId real{};
  TypeId string{};
};

}  // namespace lamprey
