#include "parser/syntax/literals.hpp"

#include <fmt/format.h>

#include "platform/numbers.hpp"

namespace lamprey::front {
namespace {

// Typesetting replaces some of ASCII by characters that look much the same, or like nothing.
std::string hint_for_character(char32_t code) {
  const auto typeset = [code](std::string_view plain) {
    return fmt::format("this is U+{:04X}, as in typeset text; write {} in its place",
                       static_cast<std::uint32_t>(code), plain);
  };
  const auto is_among = [code](std::u32string_view codes) {
    return codes.find(code) != codes.npos;
  };
  if (is_among(U"“”„")) return typeset("a plain \"");
  if (is_among(U"‘’′")) return typeset("a plain '");
  if (is_among(U"‐‑–—−")) return typeset("a plain -");
  if (is_among(U"ﬀﬁﬂﬃﬄ")) return typeset("the separate letters");
  if (is_among(U"⇒⊃")) return typeset("=>");
  if (code == U'→') return typeset("->");
  if (is_among(U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2028\u2029\u2060\uFEFF")) {
    return fmt::format("this is U+{:04X}, which is invisible; delete it",
                       static_cast<std::uint32_t>(code));
  }
  return "outside strings and comments, only ASCII is allowed; λx. t is written x\\ t";
}

}  // namespace

bool skip_comment(const char*& next, const char* end) {
  for (std::size_t open = 1; next != end;) {
    const std::string_view rest(next, end);
    const bool opens = rest.starts_with("/*");
    const bool closes = rest.starts_with("*/");
    next += opens || closes ? 2 : 1;
    if (opens) ++open;
    if (closes && --open == 0) return true;
  }
  return false;
}

TermSyntax number_at(const Place& place, TermSyntax::Kind kind) {
  TermSyntax node{.kind = kind, .place = place};
  const std::string_view text = place.text();
  const bool is_integer = kind == TermSyntax::Kind::Integer;
  const std::from_chars_result read = is_integer
                                          ? std::from_chars(text.data(), end_of(text), node.integer)
                                          : platform::read_real(text, node.real);
  if (read.ptr != end_of(text)) throw Refusal(place, "this is not a number");
  if (read.ec != std::errc{}) {
    throw Refusal(place, is_integer ? "this integer does not fit in 64 bits"
                                    : "this real does not fit in double precision");
  }
  return node;
}

Refusal stray_character(const Place& place) {
  const std::string_view text = place.text();
  const auto first = static_cast<unsigned char>(text[0]);
  if (first == '{' || first == '}') {
    return {place, fmt::format("unexpected character '{}'", text),
            "braces are Elpi's syntax, for a .elpi file"};
  }
  if (text.size() > 1) {
    return {place, fmt::format("unexpected character {}", in_quotes(text)),
            hint_for_character(first_character(text))};
  }
  if (first == 0x1B) {
    return {place, "unexpected escape character",
            "a text that was copied from a terminal may hold its colour codes"};
  }
  return {place, fmt::format("unexpected byte 0x{:02X}", first),
          first == 0
              ? "source text has no zero bytes; the file may be damaged, or not saved as UTF-8"
              : "outside strings and comments, only ASCII is allowed"};
}

}  // namespace lamprey::front
