// λ-terms as plain trees, with textbook substitution. They share no code with the product, so the
// tests can judge it by them.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "lamprey/value.hpp"

namespace lamprey::naive {

struct Node;
using Tree = std::shared_ptr<const Node>;

struct Node {
  enum class Kind : std::uint8_t { Constant, Variable, Index, Apply, Lambda };

  Kind kind;
  std::string name;
  int index = 0;
  Tree function;
  // Also the body of a Lambda.
  Tree argument;
};

Tree constant(std::string name);
Tree variable(std::string name);
Tree bound(int index);
Tree apply(Tree function, const std::vector<Tree>& arguments);
Tree lambda(Tree body, int binders = 1);

struct Spine {
  Tree head;
  std::vector<Tree> arguments;
};
Spine spine_of(Tree term);

using Bindings = std::map<std::string, Tree>;

struct OutOfFuel : std::exception {};

// Replaces the bound variables, whose values must be closed, and reduces in normal order.
Tree normalize(const Tree& term, const Bindings& bindings = {}, int fuel = 200'000);
Tree eta_reduce(const Tree& term);
// Rebuilds the term with each leaf mapped; `depth` is the number of binders above it.
Tree map_leaves(const Tree& term, const std::function<Tree(const Tree&, int depth)>& map,
                int depth = 0);

// λProlog source, fully bracketed. Equal terms have equal texts.
std::string text(const Tree& term, int depth = 0);
// The βη-normal forms, with variables numbered in order of appearance.
std::string canonical(const std::vector<Tree>& terms, const Bindings& bindings = {});

Tree from_value(const Value& value);

}  // namespace lamprey::naive
