// Enters the built-in kinds and constants, and new ones after them, into a program.
#pragma once

#include "parser/check/scope.hpp"

namespace lamprey::front {

// A predicate that the embedding program implements.
struct ForeignPredicate {
  std::string name;
  std::string type;
};

struct SymbolTable {
  KindEntry add_kind(const Place& place, std::string_view name, std::uint32_t arity);
  ConstantId add_constant(const Place& place, Constant constant, const Scheme& scheme);

  Program& program;
  Arena& arena;
  // For the scopes that are made with this table.
  Provider* provider = nullptr;
};

// The foreign predicates are numbered from ConstantId::FirstDeclared on. The primitives of the
// libraries go to a scope of their own.
Scope make_prelude(SymbolTable symbols, std::span<const ForeignPredicate> foreign,
                   Scope& primitives, Diagnostics& diagnostics);

}  // namespace lamprey::front
