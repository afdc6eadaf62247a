// The lexical grammar, in Spirit X3.
#include "parser/dialects/teyjus/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>

#include "parser/syntax/literals.hpp"
#include "parser/syntax/spaces.hpp"

namespace lamprey::front {
namespace {

namespace x3 = boost::spirit::x3;
using Iterator = const char*;
using K = TokenKind;

constexpr auto lower = x3::char_('a', 'z');
constexpr auto upper = x3::char_('A', 'Z');
constexpr auto digit = x3::char_('0', '9');
const auto sign = x3::char_("+*/^<>=`'?@#$&!~-");
const auto name_character = x3::char_("a-zA-Z0-9_+*/^<>=`'?@#$&!~-");
const auto white_space = x3::char_(" \t\r\n\f\v");
const auto blank = x3::omit[*(white_space | wide_space | '%' >> *~x3::char_('\n'))];

template <typename Parser>
auto as(TokenKind kind, const Parser& parser) {
  return x3::omit[x3::as_parser(parser)] >> x3::attr(kind);
}

const auto plain_token = as(K::Name, (lower | sign) >> *name_character) |
                         as(K::Variable, upper >> *name_character | '_' >> +name_character) |
                         as(K::Open, '(') | as(K::Close, ')') | as(K::Comma, ',') |
                         as(K::Real, *digit >> '.' >> +digit) | as(K::Integer, +digit) |
                         as(K::Stop, '.') | as(K::Anonymous, '_') | as(K::OpenList, '[') |
                         as(K::CloseList, ']') | as(K::Bar, '|') | as(K::Backslash, '\\') |
                         as(K::Reserved, x3::lit("::") | ":-" | ';') | as(K::Colon, ':');

struct Word {
  std::string_view text;
  TokenKind kind;
  bool is_keyword = false;
  Fixity fixity = Fixity::None;
};

Word classify(std::string_view name) {
  static constexpr auto kWords = [] {
    const auto keyword = [](std::string_view text, TokenKind kind) {
      return Word{text, kind, true};
    };
    const auto fixity = [](std::string_view text, Fixity declared) {
      return Word{text, K::Fixity, true, declared};
    };
    const auto reserved = [](std::string_view text) { return Word{text, K::Reserved}; };
    // clang-format off
    std::array words = {
        keyword("module", K::Module), keyword("sig", K::Sig), Word{"end", K::End},
        keyword("import", K::Import), keyword("accumulate", K::Accumulate),
        keyword("accum_sig", K::AccumSig), keyword("use_sig", K::UseSig),
        keyword("kind", K::Kind), keyword("type", K::Type), keyword("typeabbrev", K::TypeAbbrev),
        keyword("local", K::Local), keyword("localkind", K::LocalKind), keyword("closed", K::Closed),
        keyword("exportdef", K::ExportDef), keyword("useonly", K::UseOnly),
        fixity("infix", Fixity::Infix), fixity("infixl", Fixity::InfixLeft),
        fixity("infixr", Fixity::InfixRight), fixity("prefix", Fixity::Prefix),
        fixity("prefixr", Fixity::PrefixRight), fixity("postfix", Fixity::Postfix),
        fixity("postfixl", Fixity::PostfixLeft), Word{"->", K::Arrow},
        reserved("pi"), reserved("sigma"), reserved("nil"), reserved("!"), reserved("&"),
        reserved("=>"), reserved("="), reserved("+"), reserved("-"), reserved("*"), reserved("/"),
        reserved("~"), reserved("<"), reserved(">"), reserved("=<"), reserved(">=")};
    // clang-format on
    std::ranges::sort(words, {}, &Word::text);
    return words;
  }();
  const auto found = std::ranges::lower_bound(kWords, name, {}, &Word::text);
  return found != kWords.end() && found->text == name ? *found : Word{name, K::Name};
}

// Reads from after the opening quote. On failure `next` is at the culprit.
bool scan_string(Iterator& next, Iterator end, std::string& value) {
  const auto keep = [&](auto& context) { value += static_cast<char>(x3::_attr(context)); };
  const auto control = [&](auto& context) { value += static_cast<char>(x3::_attr(context) - '@'); };
  const auto named = [&](char written, char meant) {
    return (x3::lit(written) >> x3::attr(meant))[keep];
  };
  constexpr x3::uint_parser<unsigned char, 8, 3, 3> three_octal_digits;
  constexpr x3::uint_parser<unsigned char, 8, 1, 1> one_octal_digit;
  constexpr x3::uint_parser<unsigned char, 16, 1, 2> hex_digits;
  const auto escape = named('n', '\n') | named('t', '\t') | named('r', '\r') | named('b', '\b') |
                      named('\\', '\\') | named('"', '"') | three_octal_digits[keep] |
                      !x3::repeat(3)[x3::char_('0', '7')] >> one_octal_digit[keep] |
                      'x' >> hex_digits[keep] | '^' >> x3::char_('@', 'z')[control] |
                      'c' >> *(x3::lit(' ') | '\t' | '\v' | '\r') >> x3::char_[keep] |
                      +white_space >> '\\';
  const auto plain = x3::char_ - (x3::lit('"') | '\\' | '\n');
  x3::parse(next, end, *(plain[keep] | '\\' >> escape | '"' >> named('"', '"')));
  return x3::parse(next, end, x3::lit('"'));
}

enum class Flaw : std::uint8_t { None, OpenComment, OpenString, Escape, Character };

struct Lexeme {
  TokenKind kind;
  Iterator start;
  Flaw flaw = Flaw::None;
};

Lexeme scan_bad_string(Iterator start, Iterator& next, Iterator end) {
  if (next == end || *next == '\n') return {K::Invalid, start, Flaw::OpenString};
  const Iterator escape = next;
  x3::parse(next, end, *('\\' >> x3::char_ | (x3::char_ - '"' - '\n')) >> -x3::lit('"'));
  return {K::Invalid, escape, Flaw::Escape};
}

Lexeme scan(Iterator& next, Iterator end) {
  for (;;) {
    x3::parse(next, end, blank);
    const Iterator start = next;
    // Ctrl-Z ends a text file of DOS.
    if (next == end || (*next == '\x1A' && next + 1 == end)) return {K::End, start};
    if (x3::parse(next, end, x3::lit("/*"))) {
      if (skip_comment(next, end)) continue;
      return {K::End, start, Flaw::OpenComment};
    }
    if (TokenKind kind{}; x3::parse(next, end, plain_token, kind)) return {kind, start};
    if (x3::parse(next, end, x3::lit('"'))) {
      std::string value;
      return scan_string(next, end, value) ? Lexeme{K::String, start}
                                           : scan_bad_string(start, next, end);
    }
    next += std::max<std::size_t>(utf8_length({start, end}), 1);
    return {K::Invalid, start, Flaw::Character};
  }
}

void report(Flaw flaw, Place place, Diagnostics& diagnostics) {
  if (flaw == Flaw::OpenComment) {
    place.length = 2;
    diagnostics.add(Severity::Warning, place, "this comment is never closed");
  } else if (flaw == Flaw::OpenString) {
    diagnostics.add(
        {place, "this string is not closed on its line", "a line break is written \\n"});
  } else if (flaw == Flaw::Escape) {
    place.length = std::min(place.length, 2U);
    diagnostics.add({place, "unknown escape in a string",
                     R"(the escapes are \n \t \r \b \\ \" \ooo (up to \377) \xhh \^c and \c)"});
  } else if (flaw == Flaw::Character) {
    diagnostics.add(stray_character(place));
  }
}

Place place_between(const Source& source, Iterator start, Iterator end) {
  return {&source, static_cast<std::uint32_t>(start - source.text().data()),
          static_cast<std::uint32_t>(end - start)};
}

Token token_of(TokenKind kind, const Place& place) {
  const Word word = kind == K::Name ? classify(place.text()) : Word{{}, kind};
  return {word.kind, word.is_keyword, word.fixity, place};
}

}  // namespace

Token token_at(const Source& source, std::uint32_t offset, Diagnostics& diagnostics) {
  Iterator next = source.text().data() + offset;
  const Lexeme lexeme = scan(next, end_of(source.text()));
  const Place place = place_between(source, lexeme.start, next);
  report(lexeme.flaw, place, diagnostics);
  return token_of(lexeme.kind, place);
}

std::vector<Token> tokenize(const Source& source, Account& account, Diagnostics& diagnostics,
                            bool one_sentence) {
  const std::string_view text = source.text();
  std::vector<Token> tokens;
  for (Iterator next = text.data(); tokens.empty() || tokens.back().kind != K::End;) {
    const bool done = one_sentence && !tokens.empty() && tokens.back().kind == K::Stop;
    const Lexeme lexeme = done ? Lexeme{K::End, next} : scan(next, end_of(text));
    Place place = place_between(source, lexeme.start, next);
    // One complaint is enough for a run of stray bytes.
    const bool continues = !tokens.empty() && tokens.back().kind == K::Invalid;
    if (lexeme.flaw != Flaw::None && !continues) report(lexeme.flaw, place, diagnostics);
    // What is missing at the end is missing just after the last token.
    if (lexeme.kind == K::End && !tokens.empty()) {
      place = {&source, tokens.back().place.offset + tokens.back().place.length, 0};
    }
    account.add(sizeof(Token), place);
    tokens.push_back(token_of(lexeme.kind, place));
  }
  return tokens;
}

std::string string_value(const Token& token) {
  std::string value;
  Iterator next = token.text().data() + 1;
  scan_string(next, end_of(token.text()), value);
  return value;
}

std::optional<std::size_t> find_full_stop(std::string_view text, std::size_t& scanned) {
  for (Iterator next = text.data() + scanned;;) {
    const Lexeme lexeme = scan(next, end_of(text));
    if (lexeme.kind == K::Stop) return next - text.data();
    if (next == end_of(text)) return std::nullopt;
    scanned = static_cast<std::size_t>(next - text.data());
  }
}

}  // namespace lamprey::front
