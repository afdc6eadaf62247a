#pragma once

#include <string>

#include "parser/syntax/operator.hpp"
#include "parser/text/diagnostics.hpp"

namespace lamprey::front {

enum class TokenKind : std::uint8_t {
  Name,
  // A built-in name or operator that can be neither declared nor bound.
  Reserved,
  Variable,
  Anonymous,
  Integer,
  Real,
  String,
  Open,
  Close,
  OpenList,
  CloseList,
  OpenBrace,
  CloseBrace,
  Bar,
  Comma,
  Backslash,
  Colon,
  Arrow,
  Dots,
  Stop,
  // Already reported.
  Invalid,
  // The end of the text, or the keyword `end`. Always the last token.
  End,
  // Those that begin a declaration.
  Module,
  Sig,
  Import,
  Accumulate,
  AccumSig,
  UseSig,
  Kind,
  Type,
  TypeAbbrev,
  Local,
  LocalKind,
  Closed,
  ExportDef,
  UseOnly,
  Fixity,
};

class TokenKinds {
 public:
  template <typename... Kinds>
  constexpr TokenKinds(Kinds... kinds) : bits_((bit(kinds) | ...)) {}  // NOLINT(*-explicit-*)

  constexpr bool contains(TokenKind kind) const { return (bits_ & bit(kind)) != 0; }

 private:
  static constexpr std::uint64_t bit(TokenKind kind) {
    return std::uint64_t{1} << static_cast<unsigned>(kind);
  }

  std::uint64_t bits_;
};

struct Token {
  std::string_view text() const { return place.text(); }
  bool is(TokenKinds kinds) const { return kinds.contains(kind); }
  // How a message refers to it.
  std::string describe() const {
    if (kind == TokenKind::End && text() != "end") return "the end of the text";
    return (is_keyword || kind == TokenKind::End ? "the keyword " : "") + in_quotes(text());
  }

  TokenKind kind;
  // It begins a declaration.
  bool is_keyword = false;
  // The one that such a keyword declares.
  Fixity fixity = Fixity::None;
  Place place;
};

}  // namespace lamprey::front
