// What the names mean in one module.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "parser/check/type.hpp"
#include "parser/syntax/tree.hpp"

namespace lamprey::front {

// The type of a constant. The hidden parameters are numbered first.
struct Scheme {
  Type* type = nullptr;
  std::uint32_t parameters = 0;
  std::uint32_t hidden = 0;
  Overload overload = Overload::None;
};

struct ConstantEntry {
  ConstantId id{};
  Scheme scheme;
  Operator op;
  bool is_global = false;
  // The keyword that forbids this module to give or assume clauses for it, if any.
  std::string_view restriction;
  // Another declaration of the name. The types decide which one a use means.
  const ConstantEntry* alternative = nullptr;
};

// A kind, or an abbreviation: a type with `arity` parameters.
struct KindEntry {
  Type* definition = nullptr;
  std::uint32_t arity = 0;
  bool is_abbreviation = false;
  bool is_global = false;
};

constexpr std::string_view kOfTheLibrary = "library";

// Where a name that nothing declares may still be found. To ask for one may add to the program.
class Provider {
 public:
  virtual ~Provider() = default;
  virtual const ConstantEntry* constant(std::string_view name) = 0;
  virtual const KindEntry* kind(std::string_view name) = 0;
  virtual std::vector<std::string_view> constant_names() = 0;
};

enum class NameSort : std::uint8_t { Constant, Kind };

struct Scope {
  const ConstantEntry* find_constant(std::string_view name) const;
  const KindEntry* find_kind(std::string_view name) const;
  std::string suggest_constant(std::string_view name) const;
  std::string suggest_kind(std::string_view name) const;
  // For a name that is not found here: the refusal, if that is because some module hides it.
  std::optional<Refusal> explain_hidden(const Place& name, NameSort sort) const;
  // The built-in constant, whatever hides its name.
  const ConstantEntry& builtin(std::string_view name) const;

  std::unordered_map<std::string_view, ConstantEntry> constants;
  std::unordered_map<std::string_view, KindEntry> kinds;
  // The built-ins, which the names above hide; null in their own scope.
  const Scope* prelude = nullptr;
  // Asked last; it may be null.
  Provider* provider = nullptr;
  // A list of formulas has their type too.
  bool lists_are_formulas = false;
  // Answers explain_hidden(). Only the scope of the built-ins may have one.
  std::function<std::optional<Refusal>(const Place&, NameSort)> hidden_names{};
};

// Turns the syntax of a type into a type, and expands abbreviations.
struct TypeReader {
  Type* read(const TypeSyntax& syntax) const;

  Arena& arena;
  const Scope& scope;
  // Gives the type for a type variable or `_`.
  std::function<Type*(const Token&)> variable;
  // If set, the scope's other kinds are passed over.
  std::function<bool(std::string_view)> is_visible{};
};

// Neither uses the reader's own `variable`. The first generalises the type variables.
Scheme read_scheme(const TypeSyntax& syntax, TypeReader reader);
KindEntry read_abbreviation(const TypeSyntax& syntax, std::span<const Token* const> parameters,
                            TypeReader reader);

}  // namespace lamprey::front
