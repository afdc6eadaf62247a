#include "parser/dialects/lambda/scanner.hpp"

#include <fmt/format.h>

#include <boost/spirit/home/x3.hpp>
#include <optional>

#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/syntax/literals.hpp"
#include "parser/syntax/spaces.hpp"

namespace lamprey::front::lambda {
namespace {

namespace x3 = boost::spirit::x3;

// The blanks and comments before a token.
struct Gap {
  std::uint32_t end;
  // It holds an empty line, or the token begins a line that is not indented.
  bool parts_terms = false;
};

Gap gap_at(const Source& source, std::uint32_t offset) {
  const auto space = x3::omit[x3::char_(" \t\f\v") | wide_space];
  const auto comment = (x3::lit("--") | '%') >> x3::omit[*~x3::char_('\n')];
  const char* const end = end_of(source.text());
  const char* next = source.text().data() + offset;
  bool has_empty_line = false;
  bool is_indented = true;
  for (;;) {
    x3::parse(next, end, *space >> -comment);
    if (const char* after = next;
        x3::parse(after, end, x3::lit("/*")) && skip_comment(after, end)) {
      next = after;
    } else if (x3::parse(next, end, x3::lit('\n'))) {
      is_indented = x3::parse(next, end, &space);
      has_empty_line |= x3::parse(next, end, &(*space >> '\n'));
    } else {
      // Ctrl-Z ends a text file of DOS.
      x3::parse(next, end, '\x1A' >> x3::eoi);
      return {static_cast<std::uint32_t>(next - source.text().data()),
              has_empty_line || !is_indented};
    }
  }
}

class Scanner {
 public:
  // The account pays for the tokens. Without one, only the last token is kept.
  Scanner(const Source& source, std::uint32_t offset, Layout layout, Account* account,
          Diagnostics& diagnostics)
      : source_(source),
        layout_(layout),
        account_(account),
        diagnostics_(diagnostics),
        next_(offset) {}

  std::vector<Token> term() {
    for (std::optional<std::uint32_t> start = gap_at(source_, next_).end;
         start && *start < source_.text().size(); start = next_start(next_)) {
      next_ = *start;
      step();
    }
    if (!open_.empty()) {
      const Opening& first = open_.front();
      diagnostics_.add({first.sign, first.name ? "this 'let' has no 'in'"
                                               : fmt::format("this {} is never closed",
                                                             in_quotes(first.sign.text()))});
    }
    emit(TokenKind::End, place(next_, 0));
    return std::move(tokens_);
  }

  // After term(): where it ended, and the first bracket or `let` that it left open.
  std::uint32_t end() const { return next_; }
  const Place* unclosed() const { return open_.empty() ? nullptr : &open_.front().sign; }

 private:
  // A bracket, or a `let` with the name whose value is being read.
  struct Opening {
    Place sign;
    std::optional<Place> name{};
  };

  Place place(std::uint32_t offset, std::size_t length) const {
    return {&source_, offset, static_cast<std::uint32_t>(length)};
  }
  static std::uint32_t after(const Place& place) { return place.offset + place.length; }
  bool stands_at(std::uint32_t offset, std::string_view text) const {
    return source_.text().substr(offset).starts_with(text);
  }
  void emit(Token token) {
    if (account_ != nullptr) {
      account_->add(sizeof token, token.place);
    } else {
      tokens_.clear();
    }
    tokens_.push_back(token);
  }
  void emit(TokenKind kind, const Place& place) { emit({.kind = kind, .place = place}); }

  // Where the term's next token begins, if it has one.
  std::optional<std::uint32_t> next_start(std::uint32_t offset) const {
    const Gap gap = gap_at(source_, offset);
    const bool is_over =
        layout_ == Layout::Lines && gap.parts_terms && open_.empty() && !awaits_body_;
    if (is_over || gap.end == source_.text().size()) return std::nullopt;
    return gap.end;
  }

  // The name that begins there, if one does. As in λProlog it may hold signs, but not a comment.
  std::optional<Place> word_at(std::optional<std::uint32_t> offset) const {
    if (!offset) return std::nullopt;
    const char* const start = source_.text().data() + *offset;
    const char* next = start;
    const auto rest = x3::char_("a-zA-Z0-9_+*/^<>=`'?@#$&!~-") - "--";
    if (!x3::parse(next, end_of(source_.text()), x3::omit[x3::char_("a-zA-Z_") >> *rest]))
      return std::nullopt;
    return place(*offset, static_cast<std::size_t>(next - start));
  }

  void step() {
    awaits_body_ = false;
    if (const std::optional<Place> word = word_at(next_)) return take_word(*word);
    if (stands_at(next_, "λ")) return take_binder(place(next_, std::string_view("λ").size()));
    if (stands_at(next_, "\\")) return take_binder(place(next_, 1));
    if (stands_at(next_, "/*")) {
      diagnostics_.add({place(next_, 2), "this comment is never closed"});
      next_ = static_cast<std::uint32_t>(source_.text().size());
      return;
    }
    const Token token = token_at(source_, next_, diagnostics_);
    next_ = after(token.place);
    const bool is_in_let = !open_.empty() && open_.back().name;
    if (is_in_let && token.text() == ";") return take_separator(token.place);
    if (is_in_let && token.text() == "=") {
      diagnostics_.add({tokens_.back().place, "expected ';' or 'in' before this definition",
                        "a ';' ends each definition of a 'let' but the last"});
    }
    if (token.is({TokenKind::Open, TokenKind::OpenList})) open_.push_back({token.place});
    if (token.is({TokenKind::Close, TokenKind::CloseList})) close_bracket();
    emit(token);
  }

  void close_bracket() {
    for (; !open_.empty() && open_.back().name; open_.pop_back(), --lets_)
      diagnostics_.add({open_.back().sign, "this 'let' has no 'in'"});
    if (!open_.empty()) open_.pop_back();
  }

  void take_word(const Place& word) {
    next_ = after(word);
    if (word.text() == "let" && begin_definition(word)) return;
    if (word.text() == "in" && lets_ > 0) {
      for (; !open_.back().name; open_.pop_back())
        diagnostics_.add({open_.back().sign, "this bracket is not closed before the 'in'"});
      end_definition(word);
      awaits_body_ = true;
      return;
    }
    emit(word.text() == "_" ? TokenKind::Anonymous : TokenKind::Name, word);
  }

  // Takes `NAME =`, if that comes next.
  bool begin_definition(const Place& let) {
    std::optional<Place> name = word_at(gap_at(source_, next_).end);
    if (!name) return false;
    name = place(name->offset, name->text().substr(0, name->text().find('=')).size());
    const std::uint32_t sign = gap_at(source_, after(*name)).end;
    if (!stands_at(sign, "=")) return false;
    next_ = sign + 1;
    emit(TokenKind::Reserved, let);
    emit(TokenKind::Open, place(sign, 1));
    open_.push_back({let, name});
    ++lets_;
    return true;
  }

  void end_definition(const Place& ending) {
    emit(TokenKind::Close, ending);
    emit(TokenKind::Name, open_.back().name.value_or(ending));
    emit(TokenKind::Backslash, ending);
    open_.pop_back();
    --lets_;
  }

  void take_separator(const Place& semicolon) {
    const std::uint32_t start = gap_at(source_, next_).end;
    if (const std::optional<Place> word = word_at(start); word && word->text() == "in") return;
    const Opening let = open_.back();
    end_definition(semicolon);
    if (begin_definition(let.sign)) return;
    diagnostics_.add({semicolon, "expected 'NAME = TERM' or 'in' after this ';'"});
    open_.push_back(let);
    ++lets_;
  }

  // A backslash after a name may also be λProlog's: x\ t.
  void take_binder(const Place& sign) {
    const bool may_be_prolog = may_end_prolog_binder(sign);
    std::vector<Place> names;
    std::optional<std::uint32_t> start = next_start(after(sign));
    while (const std::optional<Place> name = word_at(start)) {
      names.push_back(*name);
      // \x\y. t is \x y. t.
      const bool repeats_sign = !may_be_prolog && stands_at(after(names.back()), sign.text());
      start = next_start(after(names.back()) + (repeats_sign ? sign.length : 0));
    }
    const bool has_dot = !names.empty() && start && stands_at(*start, ".");
    next_ = after(sign);
    if (may_be_prolog && !(has_dot && next_start(*start + 1)))
      return emit(TokenKind::Backslash, sign);
    if (!has_dot) {
      const Place read = names.empty() ? sign : sign.through(names.back());
      next_ = after(read);
      return diagnostics_.add(
          {read,
           fmt::format("expected {} '.' after {}", names.empty() ? "a name and a" : "a",
                       in_quotes(read.text())),
           R"(an abstraction is '\x. t', 'λx. t' or 'x\ t')"});
    }
    for (const Place& name : names) {
      emit(name.text() == "_" ? TokenKind::Anonymous : TokenKind::Name, name);
      emit(TokenKind::Backslash, sign);
    }
    next_ = *start + 1;
  }

  // In `f \x`, the backslash belongs to the x.
  bool may_end_prolog_binder(const Place& sign) const {
    if (sign.text() != "\\" || tokens_.empty()) return false;
    const Token& before = tokens_.back();
    return before.is({TokenKind::Name, TokenKind::Anonymous, TokenKind::Close}) &&
           (after(before.place) == sign.offset || !word_at(after(sign)));
  }

  const Source& source_;
  Layout layout_;
  Account* account_;
  Diagnostics& diagnostics_;
  std::uint32_t next_;
  std::vector<Token> tokens_;
  std::vector<Opening> open_;
  // How many of `open_` are a `let`.
  std::size_t lets_ = 0;
  // The last token was the `in` of a `let`.
  bool awaits_body_ = false;
};

// The first token below the place's line that begins a line and is not indented.
std::uint32_t next_margin(const Source& source, const Place& place) {
  Gap gap{place.offset};
  while (!gap.parts_terms && gap.end < source.text().size()) {
    const Source::Line line = source.line_at(gap.end);
    gap = gap_at(source, line.offset + static_cast<std::uint32_t>(line.text.size()));
  }
  return gap.end;
}

}  // namespace

std::vector<Token> scan_term(const Source& source, std::uint32_t offset, Layout layout,
                             Account& account, Diagnostics& diagnostics) {
  return Scanner(source, offset, layout, &account, diagnostics).term();
}

// A bracket that is never closed takes in the rest of the file, so the terms after it are sought
// again from its next line. Each time costs a pass over that rest, hence the bound.
std::vector<std::uint32_t> find_terms(const Source& source) {
  constexpr int kMostRestarts = 30;
  std::vector<std::uint32_t> starts;
  int restarts = 0;
  Diagnostics ignored;
  for (std::uint32_t next = gap_at(source, 0).end; next < source.text().size();) {
    starts.push_back(next);
    Scanner scanner(source, next, Layout::Lines, nullptr, ignored);
    scanner.term();
    const Place* unclosed = scanner.unclosed();
    next = unclosed != nullptr && restarts++ < kMostRestarts ? next_margin(source, *unclosed)
                                                             : gap_at(source, scanner.end()).end;
  }
  return starts;
}

}  // namespace lamprey::front::lambda
