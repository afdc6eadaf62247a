#pragma once

#include <optional>
#include <string>
#include <vector>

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
  Bar,
  Comma,
  Backslash,
  Colon,
  Arrow,
  Stop,
  // Already reported.
  Invalid,
  // The end of the text, or the keyword `end`. Always the last token.
  End,
  // Keywords.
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
  // In the order of Fixity.
  Infix,
  InfixLeft,
  InfixRight,
  Prefix,
  PrefixRight,
  Postfix,
  PostfixLeft,
};

struct Token {
  TokenKind kind;
  Place place;

  std::string_view text() const { return place.text(); }
  // How a message refers to it.
  std::string describe() const;
};

// With `one_sentence`, nothing after the first full stop is read.
std::vector<Token> tokenize(const Source& source, Diagnostics& diagnostics,
                            bool one_sentence = false);

// The bytes of a String token.
std::string string_value(const Token& token);

// Finds the end of the first full stop in text that arrives a line at a time. `scanned` is where to
// start, and is moved to where the next call can.
std::optional<std::size_t> find_full_stop(std::string_view text, std::size_t& scanned);

}  // namespace lamprey::front
