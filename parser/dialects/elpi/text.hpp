// A program in Elpi's dialect: one run of declarations and clauses, in which every name is global.
#pragma once

#include <deque>
#include <optional>

#include "parser/syntax/tree.hpp"

namespace lamprey::front::elpi {

// Whether the name is one that only the library has use for.
inline bool is_helper(std::string_view name) { return name.starts_with("std.internal."); }

struct Declared {
  enum class Sort : std::uint8_t { Kind, Abbreviation, Constant };

  // The line of comment above it, or above the declarations that it follows.
  std::string_view comment() const;

  Sort sort;
  std::string_view name;
  Place place;
  // Null for a kind, and where only modes are declared.
  const TypeSyntax* type = nullptr;
  std::uint32_t arity = 0;
  std::span<const Token* const> parameters{};
  // For each argument, whether it is an input.
  std::optional<std::span<const bool>> modes{};
  // Only in the library: the built-in, or the name of `std`, that the name stands for.
  std::string_view builtin{};
};

struct Rule {
  enum class Graft : std::uint8_t { None, Before, After, Replace, Remove };
  // Of a rule over stored goals.
  struct Pattern {
    Place place;
    bool is_removed;
    bool wants_clauses;
    bool wants_names;
    bool counts_names;
  };

  TermSyntax* term = nullptr;
  Place place;
  // String tokens: its own label, and that of the rule which the graft is about.
  const Token* label = nullptr;
  const Token* target = nullptr;
  Graft graft = Graft::None;
  // A type error in it is no matter.
  bool is_untyped = false;
  // Only a rule over stored goals has these. The block is a place in Text::blocks.
  std::vector<Pattern> patterns;
  std::size_t block = 0;
};

// `constraint shown ?- predicates {`. The terms are names.
struct BlockHeader {
  std::vector<TermSyntax*> shown;
  std::vector<TermSyntax*> predicates;
  Place place;
};

struct Text {
  std::deque<Declared> declarations;
  std::vector<Rule> rules;
  std::vector<BlockHeader> blocks;
};

// The numbers of the rules that remain, in the order that their grafts ask for.
std::vector<std::size_t> grafted_order(std::span<const Rule> rules, Diagnostics& diagnostics);

}  // namespace lamprey::front::elpi
