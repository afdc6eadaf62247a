// Builds a program from its top module: a fresh copy of each module that is accumulated or
// imported, and then the module's own clauses.
#pragma once

#include "parser/modules/declarations.hpp"
#include "parser/modules/files.hpp"
#include "parser/modules/hidden_names.hpp"
#include "parser/modules/usage.hpp"

namespace lamprey::front {

class Loader {
 public:
  Loader(Files& files, const Scope& prelude, SymbolTable symbols, HiddenNames& hidden,
         Diagnostics& diagnostics)
      : files_(files),
        prelude_(prelude),
        symbols_(symbols),
        hidden_(hidden),
        diagnostics_(diagnostics),
        usage_(symbols.program) {}

  // Returns the scope of the top module.
  Scope load(const Module& top);

 private:
  struct Child {
    Module module;
    const Token* name;
    bool is_imported;
  };

  Scope instantiate(const Module& module, const Scope* outer, LibraryId library);
  std::vector<Contribution> contributions(const Module& module, std::vector<Child>& children);
  void instantiate_child(const Child& child, const Scope& outer, LibraryId library);
  void add_sentence(const Token* next, const Scope& scope, Sentence sentence);

  Files& files_;
  const Scope& prelude_;
  SymbolTable symbols_;
  HiddenNames& hidden_;
  Diagnostics& diagnostics_;
  Usage usage_;
  std::unordered_set<const Unit*> in_progress_;
  std::size_t copies_ = 0;
};

}  // namespace lamprey::front
