// The grammar of files, declarations and types. A clause stays a run of tokens until the operators
// of its module are known.
#pragma once

#include <span>
#include <vector>

#include "parser/arena.hpp"
#include "parser/syntax/lexer.hpp"

namespace lamprey::front {

// Brackets and abstractions may lie this deep in one another.
constexpr std::size_t kMaxNesting = 250'000;

// Counts one level of nesting while it lives.
class NestingLevel {
 public:
  NestingLevel(std::size_t& depth, const Place& place);
  ~NestingLevel() { --depth_; }
  NestingLevel(const NestingLevel&) = delete;
  NestingLevel& operator=(const NestingLevel&) = delete;

 private:
  std::size_t& depth_;
};

// A type variable, a name with its arguments, or, with no token, a chain of arrows.
struct TypeSyntax {
  const Token* token;
  std::span<const TypeSyntax* const> parts;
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
  Unit(std::string name, std::string_view bytes, bool is_signature, Diagnostics& diagnostics);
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
  // The first token of each; it runs to a Stop or to the End.
  std::vector<const Token*> clauses;
};

// Reads a type and moves past it.
const TypeSyntax* parse_type(const Token*& next, Arena& arena);

}  // namespace lamprey::front
