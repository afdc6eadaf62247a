// One sentence on its way from tokens to clauses: a tree with resolved names, to which the checker
// adds types.
#pragma once

#include <vector>

#include "parser/check/scope.hpp"

namespace lamprey::front {

struct Node {
  enum class Kind : std::uint8_t {
    Constant,
    Variable,
    Integer,
    Real,
    String,
    Apply,
    Lambda,
    Annotated
  };

  Kind kind;
  Place place;
  const ConstantEntry* constant = nullptr;
  // Also the one that a Lambda binds.
  VariableId variable{};
  std::int64_t integer = 0;
  double real = 0;
  std::string_view string{};
  // The function and its arguments; the body; or the annotated term.
  std::span<Node* const> parts{};
  // Also that of a Lambda's variable, if it has one.
  const TypeSyntax* annotation = nullptr;
  // The instances of a constant's parameters.
  std::span<Type* const> instances{};

  bool is(ConstantId id) const { return kind == Kind::Constant && constant->id == id; }
};

struct DraftVariable {
  Place place;
  bool is_free = false;
  std::uint32_t uses = 0;
  Type* type = nullptr;
};

struct Draft {
  explicit Draft(SharedAllowance allowance) : arena(std::move(allowance)) {}

  VariableId add_variable(DraftVariable variable) {
    arena.account().add(sizeof variable);
    variables.push_back(variable);
    return static_cast<VariableId>(variables.size() - 1);
  }
  DraftVariable& operator[](VariableId id) { return variables[index_of(id)]; }

  Arena arena;
  Node* root = nullptr;
  std::vector<DraftVariable> variables;
  // It holds something like p(a, b), which explains a type error.
  bool has_prolog_call = false;
};

}  // namespace lamprey::front
