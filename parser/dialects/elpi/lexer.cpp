// The lexical grammar, in Spirit X3.
#include "parser/dialects/elpi/lexer.hpp"

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>
#include <optional>

#include "parser/dialects/elpi/operators.hpp"
#include "parser/syntax/literals.hpp"
#include "parser/syntax/spaces.hpp"

namespace lamprey::front::elpi {
namespace {

namespace x3 = boost::spirit::x3;
using Iterator = const char*;
using K = TokenKind;

// What `% elpi:if version` compares with.
constexpr std::array<unsigned, 3> kVersion{3, 7, 0};

constexpr auto digit = x3::char_('0', '9');
const auto name_character = x3::char_("a-zA-Z0-9_+*/^<>=`'?@#$&!~-");
const auto symbol_character = name_character | ':';
const auto rest_of_line = *~x3::char_('\n');

template <typename Parser>
auto as(TokenKind kind, const Parser& parser) {
  return x3::omit[x3::as_parser(parser)] >> x3::attr(kind);
}

// A leading dot means the global name.
const auto name = (x3::char_("a-z@$") | '.' >> x3::char_("a-z")) >>
                      *(name_character | '.' >> x3::char_("a-zA-Z")) |
                  '!';
const auto signs = (x3::char_("<>'^+*`#~?") | "--" | "||" | "&&" | "==") >> *symbol_character |
                   "=!=>" | "=>" | "=<" | "->" | "::" | ":-" | x3::char_("=/&;-");
const auto plain_token =
    as(K::Real, -('-' >> &digit) >> *digit >> '.' >> +digit) |
    as(K::Integer, -x3::lit('-') >> +digit) | as(K::Name, name | signs) |
    as(K::Variable, x3::char_('A', 'Z') >> *name_character) |
    as(K::Anonymous, '_' >> *name_character) | as(K::Open, '(') | as(K::Close, ')') |
    as(K::Comma, ',') | as(K::Dots, "..") | as(K::Stop, '.') | as(K::OpenList, '[') |
    as(K::CloseList, ']') | as(K::OpenBrace, '{') | as(K::CloseBrace, '}') | as(K::Bar, '|') |
    as(K::Backslash, '\\') | as(K::Colon, ':') |
    as(K::String, '"' >> *('\\' >> x3::char_ | "\"\"" | ~x3::char_('"')) >> '"');

// Reads the rest of a condition such as `version >= 2.0.0`.
bool is_false_condition(Iterator& next, Iterator end) {
  std::string relation;
  std::vector<unsigned> wanted;
  const auto spaces = *x3::lit(' ');
  x3::parse(next, end, spaces >> "version" >> spaces >> -x3::lit("elpi") >> spaces);
  x3::parse(next, end, +x3::char_("<=>") >> spaces, relation);
  if (!x3::parse(next, end, x3::uint_ % '.', wanted)) return false;
  const auto order = std::lexicographical_compare_three_way(kVersion.begin(), kVersion.end(),
                                                            wanted.begin(), wanted.end());
  return relation.find(std::is_lt(order) ? '<' : std::is_gt(order) ? '>' : '=') == relation.npos;
}

// Reads from after a `%`. The comment may say that more lines go with it.
void skip_line_comment(Iterator& next, Iterator end) {
  unsigned lines = 0;
  x3::parse(next, end, *x3::lit(' '));
  x3::parse(next, end, "elpi:skip " >> x3::uint_, lines);
  if (x3::parse(next, end, x3::lit("elpi:if ")) && is_false_condition(next, end))
    x3::parse(next, end, *(x3::char_ - ('%' >> +x3::lit(' ') >> "elpi:endif")));
  x3::parse(next, end, rest_of_line >> x3::repeat(0U, lines)['\n' >> rest_of_line]);
}

// Reads `#line 40 "file"` with its line break.
std::optional<Source::Origin> line_directive(Iterator& next, Iterator end) {
  Source::Origin origin{};
  Iterator after = next;
  const auto spaces = *x3::lit(' ');
  if (!x3::parse(after, end, "#line " >> spaces >> x3::uint32, origin.line) ||
      !x3::parse(after, end, spaces >> '"' >> +~x3::char_("\"\n") >> '"', origin.file) ||
      !x3::parse(after, end, spaces >> '\n'))
    return std::nullopt;
  next = after;
  return origin;
}

// An Invalid token is a stray character, or begins a string or a comment that is never closed. The
// source, if there is one, is told of the directives that rename its lines.
TokenKind scan(Iterator& start, Iterator& next, Iterator end, const Source* source = nullptr) {
  for (;;) {
    x3::parse(next, end, *(x3::char_(" \t\r\n\f\v") | wide_space));
    start = next;
    // Ctrl-Z ends a text file of DOS.
    if (next == end || (*next == '\x1A' && next + 1 == end)) return K::End;
    if (const auto origin = *next == '#' ? line_directive(next, end) : std::nullopt) {
      if (source != nullptr)
        source->set_origin(static_cast<std::uint32_t>(next - source->text().data()), *origin);
    } else if (x3::parse(next, end, x3::lit('%'))) {
      skip_line_comment(next, end);
    } else if (!x3::parse(next, end, x3::lit("/*"))) {
      break;
    } else if (!skip_comment(next, end)) {
      return K::Invalid;
    }
  }
  if (TokenKind kind{}; x3::parse(next, end, plain_token, kind)) return kind;
  next = *start == '"' ? end : start + std::max<std::size_t>(utf8_length({start, end}), 1);
  return K::Invalid;
}

Refusal flaw_at(const Place& place) {
  if (place.text().starts_with('"')) return {place, "this string is never closed"};
  if (place.text().starts_with("/*")) return {place, "this comment is never closed"};
  return stray_character(place);
}

}  // namespace

std::vector<Token> tokenize(const Source& source, Account& account, Diagnostics& diagnostics,
                            bool one_sentence) {
  const std::string_view text = source.text();
  std::vector<Token> tokens;
  Place place{&source, 0, 0};
  for (Iterator next = text.data(), start = next;;) {
    const TokenKind last = tokens.empty() ? K::End : tokens.back().kind;
    TokenKind kind =
        one_sentence && last == K::Stop ? K::End : scan(start, next, end_of(text), &source);
    if (kind == K::End) break;
    place = {&source, static_cast<std::uint32_t>(start - text.data()),
             static_cast<std::uint32_t>(next - start)};
    // One complaint is enough for a run of stray bytes.
    if (kind == K::Invalid && last != K::Invalid) diagnostics.add(flaw_at(place));
    if (kind == K::Name && operator_of(place.text()).fixity != Fixity::None) kind = K::Reserved;
    account.add(sizeof(Token), place);
    tokens.push_back({.kind = kind, .place = place});
  }
  // What is missing at the end is missing just after the last token.
  tokens.push_back({.kind = K::End, .place = {&source, place.offset + place.length, 0}});
  return tokens;
}

std::string string_value(const Token& token) {
  constexpr std::string_view kEscapes = "ntrb\\\"";
  constexpr std::string_view kMeant = "\n\t\r\b\\\"";
  const std::string_view text = token.text();
  std::string value;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    const std::size_t escape = text[i] == '\\' ? kEscapes.find(text[i + 1]) : text.npos;
    value += escape != text.npos ? kMeant[escape] : text[i];
    if (escape != text.npos || text[i] == '"') ++i;
  }
  return value;
}

bool has_full_stop(std::string_view text) {
  for (Iterator next = text.data(), start = next;;) {
    const TokenKind kind = scan(start, next, end_of(text));
    if (kind == K::Stop || kind == K::End) return kind == K::Stop;
  }
}

}  // namespace lamprey::front::elpi
