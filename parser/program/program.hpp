// A checked program: names are resolved, types are inferred, and each formula is split into clauses
// and goals. This is all that the compiler sees of the source.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "parser/program/builtins.hpp"
#include "parser/text/allowance.hpp"
#include "parser/text/source.hpp"

namespace lamprey::front {

enum class VariableId : std::uint32_t {};
// Each `import` makes a library: the clauses and private constants of one copy of a module.
enum class LibraryId : std::uint32_t { Main };

template <typename Id>
constexpr std::size_t index_of(Id id) {
  return static_cast<std::size_t>(id);
}

// A term, or a type. A constant with hidden type variables is applied to their instances first.
struct Expr {
  enum class Kind : std::uint8_t {
    Constant,
    Variable,
    Bound,
    Integer,
    Real,
    String,
    Apply,
    Lambda
  };

  explicit Expr(Kind kind) : kind(kind) {}

  Kind kind;
  bool has_variable = false;
  bool has_redex = false;
  // It holds a private constant of an imported module, whose universe is set at run time.
  bool has_imported = false;
  bool has_wildcard = false;
  // The constant, the variable, the de Bruijn index, or the number of binders.
  std::uint32_t number = 0;
  // The highest free index.
  std::uint32_t reach = 0;
  // Its nodes, counted as a tree; types are shared graphs. It saturates.
  std::uint32_t weight = 1;
  union {
    std::int64_t integer = 0;
    double real;
    const std::string_view* string;
  };
  // The head, which is no application, and the arguments; or the body.
  std::span<const Expr* const> parts{};

  // Reduction never rewrites it, and its universe is fixed, so it can be built once.
  bool is_static() const { return !has_variable && !has_redex && !has_imported; }
  ConstantId constant() const { return ConstantId{number}; }
  VariableId variable() const { return VariableId{number}; }
  const Expr& head() const { return kind == Kind::Apply ? *parts[0] : *this; }
  // Wildcards have the form that unify/wildcards.hpp describes.
  bool is_marked() const {
    return head().kind == Kind::Constant && head().constant() == ConstantId::Wildcard;
  }
  bool is_wildcard() const {
    return kind == Kind::Apply && is_marked() && parts[1]->kind == Kind::Integer;
  }
  std::span<const Expr* const> arguments() const {
    return kind == Kind::Apply ? parts.subspan(1) : parts.first(0);
  }
};

// For each argument of a predicate, whether it is an input: a clause's head must match that one
// without binding it.
using Modes = std::span<const bool>;

struct Constant {
  // Those for that many arguments, or else the last that were declared.
  Modes modes_at(std::size_t arity) const {
    const auto found = std::ranges::find(modes.rbegin(), modes.rend(), arity, &Modes::size);
    return found != modes.rend() ? *found : modes.empty() ? Modes{} : modes.back();
  }

  std::string_view name;
  // Null for a kind. Its variables are the parameters, and those that the result type does not
  // show, the hidden ones, come first.
  const Expr* type = nullptr;
  std::uint32_t parameters = 0;
  std::uint32_t hidden = 0;
  // As a query writes it.
  Operator op{};
  bool is_private = false;
  // It takes no clauses.
  bool is_builtin = false;
  LibraryId library = LibraryId::Main;
  // A helper of the standard library, which nothing else can name.
  bool is_internal = false;
  std::span<const Modes> modes{};
  // Some call may give it a wildcard as a whole input.
  bool is_given_wildcard = false;
};

struct Variable {
  std::string_view name;
  // Null for a type variable.
  const Expr* type = nullptr;
  // The number of assumptions `D => ...` whose D holds its binder.
  std::uint32_t clause_depth = 0;
  // The number of `pi` goals between its clause and its binder.
  std::uint32_t pi_depth = 0;
  // Its binder is a `pi` or `sigma` goal.
  bool is_bound_by_goal = false;
  // Of a type variable that occurs only in the D of a *term* `D => ...`: the number of such D that
  // hold it. Like that of an assumption that is compiled, it is new each time that D is used.
  std::uint32_t generic_depth = 0;
};

struct Clause;

struct Goal {
  enum class Kind : std::uint8_t {
    Call,        // term
    Cut,         //
    All,         // parts; true if there are none
    Any,         // parts; fail if there are none
    Not,         // parts[0]
    Pi,          // variable, parts[0]
    Assume,      // clauses, parts[0]
    AssumeTerm,  // term, parts[0]: the clauses are only known at run time
  };

  Kind kind;
  // Of Any: a cut in a branch also drops the later ones.
  bool cuts_branches = false;
  VariableId variable{};
  const Expr* term = nullptr;
  std::span<const Goal* const> parts{};
  std::span<const Clause> clauses{};
  // Of one that has a term.
  Place place{};
};

struct Clause {
  // Its head is a constant, or in an assumption also a variable bound by a `pi` goal.
  const Expr* head;
  const Goal* body;
  Place place;
};

// The text up to one full stop.
struct Sentence {
  std::span<const Variable> variables;
  std::span<const Clause> clauses;
  LibraryId library = LibraryId::Main;
  // What the bodies of its clauses assume, in the order of the source.
  std::span<const LibraryId> imports;
  Place place{};
};

// A query, or a term that a program reads.
struct Phrase {
  std::span<const Variable> variables;
  // Its free variables, in order of appearance.
  std::vector<VariableId> free;
  // A query has a goal; a term has the other three.
  const Goal* goal = nullptr;
  const Expr* term = nullptr;
  const Expr* type = nullptr;
  std::string type_text;
  Place place;
};

// Where dialects differ while a program runs. None is looked at on a hot path.
struct Conventions {
  // Integers have 63 bits, and wrap around.
  bool integers_wrap = false;
  // A constant that is no function evaluates to itself, with its arguments evaluated.
  bool constants_are_values = false;
  // Lists are always written [a, b].
  bool brackets_lists = false;
  // A real may be infinite, or no number.
  bool reals_are_unbounded = false;
  // In the order of terms, the empty list comes before all others.
  bool empty_list_is_first = false;
};

// A rule over stored goals is one clause. Its arguments are a goal for each pattern; then the
// assumed clauses of each pattern that wants those; then the names of each that wants those. Its
// body is the guard, and then a call of FireRule with the new goal and that goal's names, if any.
struct StoreRule {
  enum class Names : std::uint8_t { Unwanted, Listed, Counted };
  struct Pattern {
    ConstantId predicate{};
    bool is_removed = false;
    bool wants_clauses = false;
    Names names = Names::Unwanted;
  };

  ConstantId clause{};
  std::size_t arity = 0;
  std::vector<Pattern> patterns;
};

struct RuleBlock {
  // Whose stored goals it governs.
  std::vector<ConstantId> predicates;
  // Whose assumed clauses its rules see; that includes those above.
  std::vector<ConstantId> shown;
  std::vector<StoreRule> rules;
};

struct Program {
  std::vector<Constant> constants;
  std::vector<Sentence> sentences;
  std::uint32_t libraries = 1;
  Conventions conventions;
  std::vector<RuleBlock> rule_blocks;
  // What the program or a query has used. Code is slower where it must allow for these.
  bool has_wildcards = false;
  bool stores_goals = false;
  // Grows when a query changes one of those, or Constant::is_given_wildcard.
  std::size_t revision = 0;
  // Pays for its text, its trees and its code, and for those of its queries.
  SharedAllowance allowance = std::make_shared<Allowance>();

  const Constant& operator[](ConstantId id) const { return constants[index_of(id)]; }
  // Whether that argument of a call is a wildcard for which a new variable does as well: one that
  // is no input. A predicate that has modes has no hidden arguments.
  bool is_plain_wildcard(const Expr& atom, std::size_t argument) const {
    if (!atom.arguments()[argument]->is_wildcard()) return false;
    if (atom.head().kind != Expr::Kind::Constant) return true;
    const Modes modes = (*this)[atom.head().constant()].modes_at(atom.arguments().size());
    return argument >= modes.size() || !modes[argument];
  }
};

}  // namespace lamprey::front
