// A file as it is written. No name in it is resolved yet, and nothing here belongs to one dialect:
// a dialect is a grammar that yields these trees, and may rewrite them before they are checked.
#pragma once

#include <span>
#include <vector>

#include "parser/syntax/arena.hpp"
#include "parser/syntax/token.hpp"

namespace lamprey::front {

// A type variable, a name with its arguments, or, with no token, a chain of arrows.
struct TypeSyntax {
  std::string_view name() const { return renamed.empty() ? token->text() : renamed; }
  bool is_variable() const {
    return token != nullptr && token->is({TokenKind::Variable, TokenKind::Anonymous});
  }

  const Token* token;
  std::span<const TypeSyntax* const> parts;
  // If the name is not the one that the token spells.
  std::string_view renamed{};
  // Of an arrow: its first part is the type of an input.
  bool takes_input = false;
};

struct TermSyntax {
  enum class Kind : std::uint8_t {
    Name,       // text: a constant, unless an abstraction binds it
    Builtin,    // text: the built-in of that name, whatever hides it
    Variable,   // text: a logic variable, unless an abstraction binds it
    Anonymous,  //
    Integer,    // integer
    Real,       // real
    String,     // text
    Apply,      // parts: the function and its arguments. An operator is such a function
    Lambda,     // perhaps type, and parts: the name that it binds and the body
    Annotated,  // type, and parts: the term
  };

  Kind kind;
  // It is written f(a, b), which explains a type error.
  bool is_prolog_call = false;
  Place place;
  std::string_view text{};
  std::int64_t integer = 0;
  double real = 0;
  const TypeSyntax* type = nullptr;
  std::span<TermSyntax* const> parts{};
};

struct Declaration {
  const Token* keyword = nullptr;
  std::vector<const Token*> names;
  const TypeSyntax* type = nullptr;
  // Of a kind: the number of times that it says `type`.
  std::uint32_t kind_length = 0;
  // Of an abbreviation.
  std::vector<const Token*> parameters;
  const Token* precedence = nullptr;
};

// One file. Its declarations point into its tokens.
struct Unit {
  Unit(std::string name, std::string_view bytes, bool is_signature, SharedAllowance allowance)
      : is_signature(is_signature), source(std::move(name), bytes), arena(std::move(allowance)) {}
  Unit(const Unit&) = delete;
  Unit& operator=(const Unit&) = delete;

  bool is_signature;
  Source source;
  std::vector<Token> tokens;
  Arena arena;
  // The name after `module` or `sig`, if there is that line.
  const Token* name = nullptr;
  std::vector<Declaration> preamble;
  std::vector<Declaration> declarations;
  // The first token of each. It stays a run of tokens until the operators of its module are known.
  std::vector<const Token*> clauses;
};

}  // namespace lamprey::front
