// The scopes of a program in Elpi's dialect: the library's, and over it the program's.
//
// A name is one constant however often it is declared, with two exceptions. A program that gives
// clauses to a predicate of the library, other than one of `std`, has its own: beside the library's
// if their types or arities differ, and else in its place. And predicates of one name and arity are
// told apart by their types, if `pred` declares them or the program is strict.
#pragma once

#include <deque>
#include <unordered_set>

#include "parser/dialects/elpi/shapes.hpp"
#include "parser/modules/prelude.hpp"

namespace lamprey::front {

// In Elpi 1 these are predicates of the library, to which a program may add clauses. Each comes
// with the built-in that its first clause calls.
constexpr auto kOpenComparisons = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"<", "lt_"}, {"=<", "le_"}, {">", "gt_"}, {">=", "ge_"}});

class ElpiNames {
 public:
  // The library may give its own names to all in `primitives`, and in the prelude of that.
  ElpiNames(SymbolTable symbols, const Scope& primitives, const elpi::Shapes& shapes);
  ElpiNames(const ElpiNames&) = delete;
  ElpiNames& operator=(const ElpiNames&) = delete;

  // The shapes must have learnt the text.
  void declare(const elpi::Text& text, Diagnostics& diagnostics);
  // Gives the type `any` to the names that have no declaration.
  void declare_missing(TermSyntax& term, Diagnostics& diagnostics);
  // What is declared from now on is the program's.
  void close_library();
  // For a program that only Elpi 3 could read. In any other, a type error is a warning.
  void be_strict(bool is_strict) { is_strict_ = is_strict; }
  void report_type_error(const Refusal& refusal, Diagnostics& diagnostics) const;

  const Scope& scope() const { return *scope_; }
  Type* any() const { return any_; }

 private:
  void declare_missing(const TypeSyntax& type, Diagnostics& diagnostics);
  void declare_kind(const elpi::Declared& declared, Diagnostics& diagnostics);
  void declare_constant(const elpi::Declared& declared, Diagnostics& diagnostics);
  void declare_modes(const elpi::Declared& declared, ConstantId constant);
  void set_beside_library(std::string_view name, const Place& place, const Scheme* declared);
  const ConstantEntry* earlier(std::string_view name) const;
  ConstantEntry new_constant(std::string_view name, const Place& place, const Scheme& scheme);
  ConstantEntry builtin(const elpi::Declared& declared, Scheme scheme);

  SymbolTable symbols_;
  const Scope& primitives_;
  const elpi::Shapes& shapes_;
  Type* any_;
  Scope kinds_;
  Scope library_;
  Scope own_;
  Scope* scope_ = &library_;
  std::deque<ConstantEntry> alternatives_;
  // The predicates that the library has clauses for.
  std::unordered_set<ConstantId> defined_;
  std::unordered_set<ConstantId> renamed_;
  // The constants from this one on are the program's.
  ConstantId first_own_{UINT32_MAX};
  bool is_strict_ = true;
};

}  // namespace lamprey::front
