#include "parser/dialects/elpi/term_parser.hpp"

#include <fmt/format.h>

#include <boost/container/vector.hpp>
#include <utility>

#include "parser/dialects/elpi/lexer.hpp"
#include "parser/dialects/elpi/operators.hpp"
#include "parser/syntax/habits.hpp"
#include "parser/syntax/literals.hpp"
#include "parser/syntax/nesting.hpp"

namespace lamprey::front::elpi {
namespace {

using K = TokenKind;

constexpr TokenKinds kWords{K::Name, K::Variable, K::Anonymous};

bool begins_atom(const Token& token) {
  return token.is(kWords)
             ? token.text() != "as"
             : token.is({K::Integer, K::Real, K::String, K::Open, K::OpenList, K::OpenBrace});
}

bool is_bracketed_operator(const Token* open) {
  return open->kind == K::Open && (open[1].is({K::Reserved, K::Comma}) || open[1].text() == "as") &&
         open[2].kind == K::Close;
}

}  // namespace

bool TermParser::accept(TokenKind kind) {
  if (next_->kind != kind) return false;
  ++next_;
  return true;
}

bool TermParser::accept(std::string_view word) {
  return next_->text() == word && accept(next_->kind);
}

const Token& TermParser::expect(TokenKinds kinds, std::string_view wanted) {
  if (!next_->is(kinds)) throw unexpected(wanted);
  return *next_++;
}

Refusal TermParser::unexpected(std::string_view wanted) const {
  // Prolog's \+ and \= are two tokens each, and the parser may have stopped at either.
  const Place& place = next_->place;
  const std::string_view text = place.source->text();
  const bool follows_backslash = place.offset > 0 && text[place.offset - 1] == '\\';
  const std::string_view signs = text.substr(place.offset - (follows_backslash ? 1 : 0), 2);
  return {place, fmt::format("expected {}, found {}", wanted, next_->describe()),
          std::string(signs.starts_with('\\') ? habit_hint(signs) : "")};
}

const Token& TermParser::constant() {
  if (next_->kind == K::Open && next_[1].kind == K::OpenList && next_[2].kind == K::CloseList &&
      next_[3].kind == K::Close) {
    const Token* open = std::exchange(next_, next_ + 4);
    return *make_.arena.make(Token{.kind = K::Name, .place = open[1].place.through(open[2].place)});
  }
  const bool is_bracketed =
      is_bracketed_operator(next_) ||
      (next_->kind == K::Open && next_[1].kind == K::Name && next_[2].kind == K::Close);
  return is_bracketed ? std::exchange(next_, next_ + 3)[1]
                      : expect({K::Name, K::Reserved}, "a name");
}

// Terms.

TermSyntax* TermParser::whole_term() {
  if (const auto prompt = prolog_prompt(next_->place, true)) throw Refusal(*prompt);
  TermSyntax* result = term();
  if (next_->kind == K::Stop && next_[1].kind != K::End) {
    if (const auto refusal = binder_without_backslash(next_[-1].place)) throw Refusal(*refusal);
  }
  expect(K::End, accept(K::Stop) ? "nothing after the '.'" : "an operator or '.'");
  return result;
}

bool TermParser::is_long_arrow(const Token& token) const {
  return token.text() == "=!=>" || (token.text() == "==>" && !version_.has_free_arrow);
}

// A long arrow holds its left side more tightly than a comma does, but not its right side.
Operator TermParser::operator_here(bool in_list) const {
  if (next_->kind != K::Reserved && (next_->kind != K::Comma || in_list)) return {};
  if (ends_at_rule_arrow_ && next_->text() == "<=>") return {};
  return is_long_arrow(*next_) ? Operator{Fixity::InfixRight, kConjunction + 1}
                               : operator_of(next_->text());
}

TermSyntax* TermParser::expression(int loosest, bool in_list) {
  if (platform::stack_is_low())
    return on_new_stack(next_->place, [&] { return expression(loosest, in_list); });
  const NestingLevel level(depth_, next_->place);
  TermSyntax* left =
      operator_here(in_list).is_prefix() ? operation(nullptr, in_list) : application();
  for (Operator last{};;) {
    const Operator op = operator_here(in_list);
    if ((!op.is_infix() && !op.is_postfix()) || op.precedence < loosest) return left;
    if (op.fixity == Fixity::Infix && op == last) throw unexpected("brackets before this operator");
    left = op.precedence == kConjunction && !in_list ? conjunction(left) : operation(left, in_list);
    last = op;
  }
}

TermSyntax* TermParser::conjunction(TermSyntax* first) {
  Terms parts{first};
  while (accept(K::Comma) || accept("&")) parts.push_back(expression(kConjunction + 1, false));
  return make_.call(",", parts, first->place.through(parts.back()->place));
}

TermSyntax* TermParser::operation(TermSyntax* left, bool in_list) {
  const Operator op = operator_here(in_list);
  const Token& token = *next_++;
  if (op.is_postfix())
    return make_.apply(word(token), {&left, 1}, left->place.through(token.place));
  const int loosest =
      is_long_arrow(token) ? kConjunction : op.precedence + (op.leans_right() ? 0 : 1);
  TermSyntax* right = expression(loosest, in_list);
  if (left == nullptr)
    return make_.apply(word(token), {&right, 1}, token.place.through(right->place));
  const Place whole = left->place.through(right->place);
  // A condition that is added to clauses comes after those that they have.
  if (token.text() == "=!=>") {
    version_.has_form_of_3 = true;
    left = make_.call(":-", {left, make_.call("!", {}, token.place)}, left->place);
  }
  return make_.apply(word(token), std::array{left, right}, whole);
}

TermSyntax* TermParser::application() {
  Terms parts;
  while (begins_atom(*next_)) {
    TermSyntax* function = abstraction();
    parts.push_back(function != nullptr ? function : atom());
    if (function != nullptr) break;
  }
  if (parts.empty()) throw unexpected("a term");
  const bool is_quantifier = is(parts[0], "pi", 0) || is(parts[0], "sigma", 0);
  if (is_quantifier && parts.size() > 2 && parts.back()->kind == Form::Lambda)
    return with_binders_apart(parts);
  return parts.size() == 1
             ? parts[0]
             : make_.node(Form::Apply, parts, parts[0]->place.through(next_[-1].place));
}

// Null unless one begins here.
TermSyntax* TermParser::abstraction() {
  const Token* binder = next_;
  if (!binder->is(kWords)) return nullptr;
  ++next_;
  const TypeSyntax* declared = accept(K::Colon) ? type() : nullptr;
  if (!accept(K::Backslash)) {
    next_ = binder;
    return nullptr;
  }
  TermSyntax* body = term();
  TermSyntax* made =
      make_.node(Form::Lambda, {word(*binder), body}, binder->place.through(body->place));
  made->type = declared;
  return made;
}

// `pi x y\ G` is `pi x\ pi y\ G`.
TermSyntax* TermParser::with_binders_apart(const Terms& parts) {
  const Place whole = parts[0]->place.through(parts.back()->place);
  TermSyntax* result = make_.call(parts[0]->text, {parts.back()}, whole);
  for (std::size_t i = parts.size() - 1; --i > 0;) {
    if (parts[i]->text.empty() || parts[i]->kind == Form::String)
      throw Refusal(parts[i]->place, "only names can be bound");
    result = make_.quantify(parts[0]->text, parts[i], result);
    result->parts[1]->type = parts.back()->type;
  }
  return result;
}

TermSyntax* TermParser::atom() {
  if (is_bracketed_operator(next_)) return word(constant());
  const Token& token = *next_++;
  switch (token.kind) {
    case K::Open: return bracketed(token);
    case K::OpenList: return list(token);
    case K::Integer: return make_.arena.make(number_at(token.place, Form::Integer));
    case K::Real: return make_.arena.make(number_at(token.place, Form::Real));
    case K::String:
      return make_.leaf(Form::String, make_.arena.copy(string_value(token)), token.place);
    case K::OpenBrace: {
      if (next_->kind == K::OpenBrace && next_->place.offset == token.place.offset + 1)
        throw Refusal(token.place.through(next_->place), "quotations are not supported");
      TermSyntax* call = term();
      return make_.call(kSpill, {call}, close(token, K::CloseBrace, "'}'"));
    }
    default: return word(token);
  }
}

TermSyntax* TermParser::word(const Token& token) const {
  const Form form = token.kind == K::Variable    ? Form::Variable
                    : token.kind == K::Anonymous ? Form::Anonymous
                                                 : Form::Name;
  const std::string_view text = token.text();
  return make_.leaf(form, is_long_arrow(token) ? "=>" : text == "&" ? "," : text, token.place);
}

// Returns the place of all from the opening bracket on.
Place TermParser::close(const Token& opening, TokenKind kind, std::string_view wanted) {
  if (next_->is({K::Stop, K::End})) {
    throw Refusal(opening.place, fmt::format("this {} is never closed", in_quotes(opening.text())));
  }
  return opening.place.through(expect(kind, wanted).place);
}

TermSyntax* TermParser::bracketed(const Token& opening) {
  TermSyntax* inner = term();
  if (accept("as")) {
    inner = make_.call("as", {inner, term()}, opening.place);
  } else if (accept(K::Colon)) {
    inner = make_.node(Form::Annotated, {inner}, opening.place);
    inner->type = type();
  }
  const Place whole = close(opening, K::Close, "')'");
  if (!inner->parts.empty()) inner->place = whole;
  return inner;
}

TermSyntax* TermParser::list(const Token& opening) {
  Terms elements;
  while (!next_->is({K::CloseList, K::Bar})) {
    elements.push_back(expression(0, true));
    if (!accept(K::Comma)) break;
  }
  TermSyntax* tail = accept(K::Bar) ? expression(0, true) : nullptr;
  const Place whole = close(opening, K::CloseList, "']'");
  if (tail == nullptr) tail = make_.call("[]", {}, whole);
  for (std::size_t i = elements.size(); i-- > 0;)
    tail = make_.call("::", {elements[i], tail}, whole);
  return tail;
}

// Types. An arrow has two parts.

const TypeSyntax* TermParser::make_type(const Token* token, std::string_view name,
                                        const std::vector<const TypeSyntax*>& parts) const {
  return make_.arena.make(TypeSyntax{token, make_.arena.array<const TypeSyntax*>(parts), name});
}

bool TermParser::is_at_mode() const {
  return (next_->text() == "i" || next_->text() == "o") && next_[1].kind == K::Colon;
}

bool TermParser::is_at_type() const {
  return (next_->is(kWords) || next_->kind == K::Open) && !is_at_mode() && next_->text() != "as";
}

const TypeSyntax* TermParser::type() {
  if (platform::stack_is_low()) return on_new_stack(next_->place, [&] { return type(); });
  const NestingLevel level(depth_, next_->place);
  const TypeSyntax* domain = applied_type(true);
  return accept("->") ? make_type(nullptr, "", {domain, type()}) : domain;
}

const TypeSyntax* TermParser::applied_type(bool takes_arguments) {
  if (platform::stack_is_low())
    return on_new_stack(next_->place, [&] { return applied_type(takes_arguments); });
  const Token& first = expect({K::Name, K::Variable, K::Anonymous, K::Open}, "a type");
  if (first.kind == K::Open) {
    const NestingLevel level(depth_, first.place);
    const bool is_predicate = accept("pred") || accept("func");
    const TypeSyntax* inner = is_predicate ? predicate_type(next_[-1]).type : type();
    close(first, K::Close, "')'");
    return inner;
  }
  std::string_view name = first.text() == "o" ? "prop" : first.text();
  if (name == "ctype" && next_->kind == K::String) name = make_.arena.copy(string_value(*next_++));
  std::vector<const TypeSyntax*> arguments;
  while (takes_arguments && first.kind == K::Name && is_at_type())
    arguments.push_back(applied_type(false));
  TypeSyntax* made = make_.arena.make(*make_type(&first, name, arguments));
  if (first.kind == K::Name) kind_names_.push_back(&made->renamed);
  return made;
}

PredicateType TermParser::predicate_type(const Token& keyword) {
  std::vector<const TypeSyntax*> arguments;
  boost::container::vector<bool> inputs;
  const bool has_letters = is_at_mode();
  for (; is_at_mode(); accept(K::Comma)) {
    inputs.push_back(std::exchange(next_, next_ + 2)->text() == "i");
    arguments.push_back(type());
  }
  for (bool is_input = true; !has_letters; is_input = false) {
    for (bool more = is_at_type(); more; more = accept(K::Comma)) {
      inputs.push_back(is_input);
      arguments.push_back(applied_type(true));
    }
    if (!is_input || !accept("->")) break;
  }
  if (keyword.text() == "func" || (!has_letters && !arguments.empty()))
    version_.has_form_of_3 = true;
  const TypeSyntax* result = make_type(&keyword, "prop", {});
  if (!arguments.empty() && accept(K::Dots)) {
    result = make_type(&keyword, "variadic", {arguments.back(), result});
    arguments.pop_back();
  }
  for (std::size_t i = arguments.size(); i-- > 0;) {
    TypeSyntax arrow = *make_type(nullptr, "", {arguments[i], result});
    arrow.takes_input = inputs[i];
    result = make_.arena.make(arrow);
  }
  return {result, make_.arena.array(std::span<const bool>(inputs.data(), inputs.size()))};
}

}  // namespace lamprey::front::elpi
