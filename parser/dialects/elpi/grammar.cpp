#include "parser/dialects/elpi/grammar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/container/vector.hpp>
#include <map>
#include <utility>

#include "parser/dialects/elpi/lexer.hpp"
#include "parser/dialects/elpi/store_rules.hpp"
#include "parser/syntax/habits.hpp"

namespace lamprey::front::elpi {
namespace {

using K = TokenKind;

bool is_one_of(const Token& token, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, token.text()) > 0;
}

// The tokens from this one up to the full stop.
std::span<const Token> sentence_at(const Token* first) {
  const Token* last = first;
  while (!last->is({K::Stop, K::End})) ++last;
  return {first, last};
}

bool holds(std::span<const Token> tokens, std::string_view word) {
  return std::ranges::find(tokens, word, &Token::text) != tokens.end();
}

bool is_mode_declaration(const Token* first) {
  if (first->text() != "mode" || first[1].kind != K::Open) return false;
  const std::span<const Token> tokens = sentence_at(first);
  return tokens.size() >= 4 && tokens.back().kind == K::Close && !holds(tokens, ":-") &&
         (tokens.size() == 4 || is_one_of(tokens[tokens.size() - 2], {"i", "o"}));
}

// Only Elpi 1 can declare `==>`, and a head has use for it only as data.
bool shows_free_arrow(std::span<const Token> sentence) {
  if (sentence.empty() || is_one_of(sentence[0], {"pi", "macro", "rule"})) return false;
  const auto neck = std::ranges::find(sentence, ":-", &Token::text);
  return is_mode_declaration(sentence.data()) || holds({sentence.begin(), neck}, "==>");
}

// `data` and `symb` begin declarations only since Elpi 3.8, and an older program may have facts of
// those names. So they do in a file that declares something else, and has no other use for the
// word.
bool is_keyword_in(std::span<const Token> file, std::string_view word) {
  bool declares_more = false;
  for (const Token& token : file) {
    const bool is_first =
        &token == file.data() || (&token)[-1].is({K::Stop, K::OpenBrace, K::CloseBrace});
    if (token.text() == word && (!is_first || holds(sentence_at(&token), ":-"))) return false;
    declares_more |= is_first && token.text() != word &&
                     is_one_of(token, {"kind", "type", "pred", "func", "symbol", "data", "symb"});
  }
  return declares_more;
}

class NewKeywords {
 public:
  explicit NewKeywords(std::span<const Token> file) : file_(file) {}

  bool is(const Token& token, std::string_view word) {
    if (token.text() != word) return false;
    const auto [known, is_new] = found_.try_emplace(word);
    if (is_new) known->second = is_keyword_in(file_, word);
    return known->second;
  }

 private:
  std::span<const Token> file_;
  std::map<std::string_view, bool> found_;
};

class ItemParser : private TermParser {
 public:
  ItemParser(const Token* first, Arena& arena, Version& version, NewKeywords& keywords)
      : TermParser(first, arena, version), keywords_(keywords) {}

  Item item() {
    item_.rule.place = next_->place;
    while (accept(K::Colon)) attribute();
    accept("external");
    if (accept(K::CloseBrace)) {
      item_.sort = Item::Sort::Close;
    } else if (next_->kind == K::OpenBrace || next_->text() == "namespace") {
      item_.sort = Item::Sort::Open;
      if (accept("namespace")) item_.words.push_back(word_at(constant()));
      expect(K::OpenBrace, "'{'");
    } else if (accept("constraint")) {
      block_header();
    } else {
      sentence();
      item_.rule.place = item_.rule.place.through(expect(K::Stop, "'.'").place);
    }
    item_.kind_names.insert(item_.kind_names.end(), kind_names_.begin(), kind_names_.end());
    return std::move(item_);
  }

  const Token* next() const { return next_; }

 private:
  static Item::Word word_at(const Token& token) { return {token.text(), token.place}; }
  const Token& string() { return expect(K::String, "a string"); }

  void attribute() {
    constexpr auto kGrafts =
        std::to_array<std::string_view>({"", "before", "after", "replace", "remove"});
    const Token& word = expect(K::Name, "an attribute");
    if (const auto graft = std::ranges::find(kGrafts, word.text()); graft != kGrafts.end()) {
      item_.rule.graft = static_cast<Rule::Graft>(graft - kGrafts.begin());
      item_.rule.target = &string();
    } else if (word.text() == "name") {
      item_.rule.label = &string();
    } else if (word.text() == "if") {
      item_.condition = string_value(string());
    } else if (word.text() == "index") {
      // Every predicate is indexed at any depth.
      expect(K::Open, "'('");
      while (!accept(K::Close)) expect({K::Integer, K::Anonymous}, "a depth or ')'");
      accept(K::String);
    } else if (word.text() == "untyped") {
      item_.rule.is_untyped = true;
    } else if (!is_one_of(word, {"functional", "external", "nooc"})) {
      throw Refusal(word.place, fmt::format("unknown attribute {}", in_quotes(word.text())));
    }
  }

  void sentence() {
    const Token& first = *next_;
    refuse_if_unsupported(first);
    // Elpi 1 does not reserve these two.
    const bool declares = is_one_of(first, {"func", "symbol"}) &&
                          !holds(sentence_at(next_), ":-") && (&first)[1].is({K::Name, K::Open});
    if (accept("rule")) {
      store_rule();
    } else if (accept("kind") || (keywords_.is(first, "data") && accept("data"))) {
      kinds();
    } else if (accept("typeabbrev")) {
      abbreviation();
    } else if (accept("type") || (declares && accept("symbol")) ||
               (keywords_.is(first, "symb") && accept("symb"))) {
      constants();
    } else if (accept("pred") || (declares && accept("func"))) {
      Declared& declared = declare(Declared::Sort::Constant);
      const auto [type, inputs] = predicate_type(first);
      declared.type = type;
      declared.modes = inputs;
    } else if (is_mode_declaration(next_) && accept("mode")) {
      modes();
    } else if (accept("shorten")) {
      item_.sort = Item::Sort::Shorten;
      short_names();
    } else if (is_one_of(first, {"accumulate", "import", "accum_sig", "use_sig"})) {
      files(*next_++);
    } else if (is_one_of(first, {"module", "sig", "exportdef", "useonly", "closed", "localkind"})) {
      next_ += sentence_at(next_).size();
    } else {
      item_.sort = accept("macro") ? Item::Sort::Macro : Item::Sort::Rule;
      item_.rule.term = term();
    }
  }

  static void refuse_if_unsupported(const Token& first) {
    if (const auto prompt = prolog_prompt(first.place, false)) throw Refusal(*prompt);
    if (first.text() == "local")
      throw Refusal(first.place, "Elpi has no 'local'", "a namespace keeps names apart");
    if (is_one_of(first,
                  {"infix", "infixl", "infixr", "prefix", "prefixr", "postfix", "postfixl"}) &&
        sentence_at(&first).back().kind == K::Integer) {
      throw Refusal(first.place, "Elpi has no fixity declarations",
                    "an operator's first sign gives its fixity, as in ++ or -->");
    }
  }

  void block_header() {
    item_.sort = Item::Sort::Open;
    BlockHeader& header = item_.header.emplace(BlockHeader{{}, {}, next_[-1].place});
    while (!accept(K::OpenBrace)) {
      if (header.shown.empty() && accept("?-")) {
        header.shown.swap(header.predicates);
        continue;
      }
      if (!next_->is({K::Name, K::Open})) throw unexpected("a predicate's name or '{'");
      const Token& name = constant();
      header.predicates.push_back(make_.leaf(Form::Name, name.text(), name.place));
    }
  }

  void store_rule() {
    item_.sort = Item::Sort::Rule;
    item_.rule = {.place = item_.rule.place, .is_untyped = item_.rule.is_untyped, .patterns = {}};
    RuleParser parser(next_, make_.arena, version_);
    parser.read(item_.rule, item_.kind_names);
    next_ = parser.next();
  }

  Declared& declare(Declared::Sort sort) {
    const Token& name = constant();
    return item_.declarations.emplace_back(Declared{sort, name.text(), name.place});
  }

  // After `data`, parameters may stand in place of `type -> type`.
  void kinds() {
    const bool may_be_short = next_[-1].text() == "data";
    do declare(Declared::Sort::Kind);
    while (accept(K::Comma));
    std::uint32_t arity = 0;
    while (may_be_short && accept(K::Variable)) ++arity;
    for (; !may_be_short || next_->kind != K::Stop; ++arity) {
      if (!accept("type")) throw unexpected("'type'");
      if (!accept("->")) break;
    }
    for (Declared& declared : item_.declarations) declared.arity = arity;
  }

  void abbreviation() {
    const bool has_parameters = accept(K::Open);
    Declared& declared = declare(Declared::Sort::Abbreviation);
    std::vector<const Token*> parameters;
    while (has_parameters && !accept(K::Close))
      parameters.push_back(&expect(K::Variable, "a type variable or ')'"));
    declared.parameters = make_.arena.array<const Token*>(parameters);
    declared.type = type();
  }

  void constants() {
    version_.has_form_of_3 = version_.has_form_of_3 || next_[-1].text() != "type";
    do declare(Declared::Sort::Constant);
    while (accept(K::Comma));
    accept(K::Colon);
    const TypeSyntax* declared_type = type();
    if (next_->text() == "=>")
      throw Refusal(next_->place, "expected '->', found '=>'", kArrowOfTypeHint);
    const std::string_view builtin = accept("=") ? make_.arena.copy(string_value(string())) : "";
    for (Declared& declared : item_.declarations) {
      declared.type = declared_type;
      declared.builtin = builtin;
    }
  }

  void modes() {
    version_.has_form_of_1 = true;
    do {
      expect(K::Open, "'('");
      Declared& declared = declare(Declared::Sort::Constant);
      boost::container::vector<bool> inputs;
      while (accept("i") || accept("o")) inputs.push_back(next_[-1].text() == "i");
      declared.modes = make_.arena.array(std::span<const bool>(inputs.data(), inputs.size()));
      expect(K::Close, "'i', 'o' or ')'");
    } while (accept(K::Comma));
  }

  // As in a.{ b, c.{ d } }.
  void short_names() {
    std::vector<std::string_view> path;
    do {
      const Token& name = constant();
      const std::string_view full =
          path.empty() ? name.text()
                       : make_.arena.copy(fmt::format("{}.{}", path.back(), name.text()));
      if (next_->kind == K::Stop && next_[1].kind == K::OpenBrace && path.size() < kDeepestBlock) {
        next_ += 2;
        path.push_back(full);
        continue;
      }
      if (path.empty()) {
        throw Refusal(name.place, "'shorten' needs braces around the short names",
                      "as in 'shorten std.{ map, rev }.'");
      }
      item_.words.push_back({name.text(), name.place, full});
      while (!path.empty() && accept(K::CloseBrace)) path.pop_back();
      if (!path.empty()) expect(K::Comma, "',' or '}'");
    } while (!path.empty());
  }

  void files(const Token& keyword) {
    item_.sort = Item::Sort::Accumulate;
    do {
      const Token& name = expect({K::Name, K::Variable, K::String}, "the name of a file");
      const std::string file =
          name.kind == K::String ? string_value(name) : std::string(name.text());
      item_.words.push_back(
          {make_.arena.copy(keyword.text().ends_with("_sig") ? file + ".sig" : file), name.place});
    } while (accept(K::Comma));
  }

  NewKeywords& keywords_;
  Item item_;
};

// Where to go on after an error. A block whose header has one is passed as a whole.
const Token* after_sentence(const Token* first) {
  const TokenKind last = first->text() == "constraint" ? K::CloseBrace : K::Stop;
  while (!first->is({last, K::End})) ++first;
  return first->kind == K::End ? first : first + 1;
}

}  // namespace

std::vector<Item> parse_file(std::span<const Token> tokens, Arena& arena, Version& version,
                             Diagnostics& diagnostics) {
  for (const Token* next = tokens.data(); next->kind != K::End; next = after_sentence(next))
    version.has_free_arrow = version.has_free_arrow || shows_free_arrow(sentence_at(next));
  std::vector<Item> items;
  // The lexer has said what is wrong, and what follows may be anything.
  if (std::ranges::count(tokens, K::Invalid, &Token::kind) > 0) return items;
  NewKeywords keywords(tokens);
  for (const Token* next = tokens.data(); next->kind != K::End;) {
    if (next->text() == "end" && next[1].kind == K::End) break;
    const Token* first = std::exchange(next, nullptr);
    const WorkSite site(arena.allowance(), first->place);
    diagnostics.attempt([&] {
      ItemParser parser(first, arena, version, keywords);
      items.push_back(parser.item());
      arena.account().add(sizeof(Item) + items.back().declarations.size() * sizeof(Declared));
      next = parser.next();
    });
    if (next == nullptr) next = after_sentence(first);
  }
  return items;
}

}  // namespace lamprey::front::elpi
