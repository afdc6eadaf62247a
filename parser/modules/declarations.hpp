// Merges the declarations that one module sees into its scope.
#pragma once

#include <unordered_set>

#include "parser/modules/prelude.hpp"

namespace lamprey::front {

// A file whose declarations the module takes in.
struct Contribution {
  enum class Role : std::uint8_t {
    Signature,  // the module's own signature, or one that it takes in: the names are global
    Preamble,   // brought by the module's preamble
    Module,     // the module's own text
  };

  const Unit* unit;
  // The kinds and abbreviations that the file may use; null for all.
  const std::unordered_set<std::string_view>* kinds;
  Role role;
  // It came through `use_sig`.
  bool is_used = false;
};

struct ModuleScope {
  Scope scope;
  // The predicates that the module's own signature says `exportdef` of.
  std::unordered_set<ConstantId> exported;
};

// The global names stand for what they do in `outer`, the scope of the module that accumulates or
// imports this one. The top module has none.
ModuleScope declare_module(std::span<const Contribution> contributions, const Scope& prelude,
                           const Scope* outer, LibraryId library, SymbolTable symbols,
                           Diagnostics& diagnostics);

}  // namespace lamprey::front
