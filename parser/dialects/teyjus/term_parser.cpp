#include "parser/dialects/teyjus/term_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "parser/dialects/teyjus/grammar.hpp"
#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/syntax/habits.hpp"
#include "parser/syntax/literals.hpp"
#include "parser/syntax/nesting.hpp"

namespace lamprey::front {
namespace {

using K = TokenKind;
using Form = TermSyntax::Kind;

constexpr Operator kApplication{Fixity::InfixLeft, 257};

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

bool is_exponent(std::string_view name) {
  return name.starts_with('e') &&
         is_digits(name.substr(name.starts_with("e-") || name.starts_with("e+") ? 2 : 1));
}

// -1, or -1e5.
bool is_negative_number(std::string_view name) {
  const std::size_t exponent = std::min(name.find('e'), name.size());
  return name.starts_with('-') && is_digits(name.substr(1, exponent - 1)) &&
         (exponent == name.size() || is_exponent(name.substr(exponent)));
}

bool touches(const Place& left, const Place& right) {
  return left.offset + left.length == right.offset;
}

constexpr const char* kUnequalHint = R"(Prolog's X \= Y is written 'not (X = Y)')";

bool is_prolog_inequality(const Token& backslash) {
  const Token& next = (&backslash)[1];
  return backslash.kind == K::Backslash && touches(backslash.place, next.place) &&
         next.text().starts_with('=');
}

class TermParser {
 public:
  TermParser(const Token*& next, const FixityOf& fixity_of, Arena& arena)
      : next_(next), fixity_of_(fixity_of), arena_(arena) {}

  TermSyntax* sentence() {
    try {
      TermSyntax* term = expression(false);
      if (!next_->is({K::Stop, K::End})) throw unexpected("an operator or '.'");
      return term;
    } catch (const Refusal&) {
      if (first_undeclared_) throw UndeclaredName(*first_undeclared_);
      throw;
    }
  }

 private:
  // An operator that waits for its right operand or, if postfix, for the next operator. An
  // application has no node, and `operands` of them.
  struct Pending {
    TermSyntax* node;
    Operator op;
    std::size_t operands;
  };

  Refusal unexpected(std::string_view wanted) const {
    std::string hint;
    if (next_->is_keyword) hint = "is a full stop missing before it?";
    if (next_->kind == K::Backslash) hint = R"(an abstraction is 'x\ t'; Prolog's \+ G is 'not G')";
    if (next_->kind == K::Backslash && is_prolog_inequality(*next_)) hint = kUnequalHint;
    if (next_->kind == K::Arrow) hint = habit_hint("->");
    if (next_->kind == K::Colon) hint = "attributes such as :name are Elpi's syntax";
    return {next_->place, fmt::format("expected {}, found {}", wanted, next_->describe()), hint};
  }

  // In a list, a comma ends the expression.
  TermSyntax* expression(bool in_list) {
    if (platform::stack_is_low())
      return on_new_stack(next_->place, [&] { return expression(in_list); });
    const NestingLevel level(depth_, next_->place);
    const std::size_t base = pending_.size();
    bool after_operand = false;
    while (!ends_expression(in_list)) {
      const TypeSyntax* binder_type = nullptr;
      const Token* body = binder(binder_type);
      const std::optional<Operator> declared = body == nullptr ? fixity_at(*next_) : std::nullopt;
      const Operator op = declared.value_or(Operator{});
      if (op.is_infix() || op.is_postfix()) {
        if (!after_operand) throw lone_operator(*next_);
        TermSyntax* node = annotated(word(*next_++));
        make_way(base, node->place, op);
        pending_.push_back({node, op, op.is_infix() ? 2U : 1U});
        after_operand = op.is_postfix();
        continue;
      }
      if (after_operand) begin_argument(base);
      after_operand = !op.is_prefix();
      if (op.is_prefix()) {
        begin_prefix(base, op);
      } else {
        TermSyntax* operand = body != nullptr ? abstraction(body, binder_type)
                                              : annotated(atom(declared.has_value()));
        operands_.push_back(operand);
      }
    }
    if (!after_operand) throw unexpected("a term");
    while (pending_.size() > base) reduce();
    TermSyntax* result = operands_.back();
    operands_.pop_back();
    return result;
  }

  bool ends_expression(bool in_list) const {
    constexpr TokenKinds kInTerm{K::Name, K::Reserved, K::Variable, K::Anonymous, K::Integer,
                                 K::Real, K::String,   K::Open,     K::OpenList};
    return next_->kind == K::Comma ? in_list : !next_->is(kInTerm);
  }

  static Refusal lone_operator(const Token& token) {
    return {token.place,
            fmt::format("the operator {} has no left operand", in_quotes(token.text())),
            token.text() == "-" ? "minus one is written -1 or ~ 1" : ""};
  }

  void begin_argument(std::size_t base) {
    if (pending_.size() > base && pending_.back().node == nullptr) {
      ++pending_.back().operands;
    } else {
      make_way(base, next_->place, kApplication);
      pending_.push_back({nullptr, kApplication, 2});
    }
  }

  void begin_prefix(std::size_t base, Operator op) {
    if (pending_.size() > base && pending_.back().node != nullptr) {
      const Operator left = pending_.back().op;
      if (op.precedence < left.precedence + (left.leans_right() ? 0 : 1)) {
        throw conflict(pending_.back(), next_->place);
      }
    }
    pending_.push_back({word(*next_++), op, 1});
  }

  // Completes the pending operators that take the operand before `right`.
  void make_way(std::size_t base, const Place& place, Operator right) {
    for (; pending_.size() > base; reduce()) {
      const Operator left = pending_.back().op;
      if (left.precedence > right.precedence) continue;
      if (left.precedence == right.precedence) {
        if (right.leans_left() && !left.leans_right()) continue;
        if (right.leans_left() || !(left.leans_right() || left.is_prefix())) {
          throw conflict(pending_.back(), place);
        }
      }
      if (left.is_postfix()) throw conflict(pending_.back(), place);
      return;
    }
  }

  static Refusal conflict(const Pending& left, const Place& right) {
    return {right,
            fmt::format("{} cannot follow the operator {} without brackets",
                        in_quotes(right.text()), in_quotes(left.node->place.text())),
            "their precedences and fixities do not say which binds tighter"};
  }

  void reduce() {
    const Pending pending = pending_.back();
    pending_.pop_back();
    const std::size_t first = operands_.size() - pending.operands;
    Place start = operands_[first]->place;
    Place end = operands_.back()->place;
    if (pending.node != nullptr) {
      if (pending.op.is_prefix()) start = pending.node->place;
      if (pending.op.is_postfix()) end = pending.node->place;
      operands_.insert(operands_.begin() + static_cast<std::ptrdiff_t>(first), pending.node);
    }
    TermSyntax* node =
        compound(Form::Apply, start.through(end), std::span(operands_).subspan(first));
    operands_.resize(first);
    operands_.push_back(node);
  }

  // If a binder stands here, gives the token after its backslash.
  const Token* binder(const TypeSyntax*& type) {
    const bool is_bracketed = next_->kind == K::Open;
    const Token* after = is_bracketed ? next_ + 1 : next_;
    if (!after++->is({K::Name, K::Variable, K::Anonymous})) return nullptr;
    if (after->kind == K::Colon) type = parse_type(++after, arena_);
    if (is_bracketed && after++->kind != K::Close) return nullptr;
    return after->kind == K::Backslash ? after + 1 : nullptr;
  }

  TermSyntax* abstraction(const Token* body_start, const TypeSyntax* type) {
    const Place start = next_->place;
    const Token& name = next_->kind == K::Open ? next_[1] : *next_;
    if (body_start->text() == "=" && is_prolog_inequality(body_start[-1]))
      throw Refusal(body_start[-1].place.through(body_start->place), R"('\=' is no operator)",
                    kUnequalHint);
    next_ = body_start;
    std::size_t& binders = binders_[name.text()];
    ++binders;
    TermSyntax* body = expression(false);
    --binders;
    TermSyntax* node =
        compound(Form::Lambda, start.through(body->place), std::array{word(name), body});
    node->type = type;
    return node;
  }

  bool is_bound(const Token& name) const {
    if (binders_.empty()) return false;
    const auto found = binders_.find(name.text());
    return found != binders_.end() && found->second > 0;
  }

  // Empty unless the token is a constant.
  std::optional<Operator> fixity_at(const Token& token) const {
    const bool may_be =
        token.is({K::Reserved, K::Comma}) || (token.kind == K::Name && !is_bound(token));
    return may_be ? fixity_of_(token.text()) : std::nullopt;
  }

  TermSyntax* atom(bool is_constant) {
    const Token& token = *next_++;
    switch (token.kind) {
      case K::Open: return bracketed(token);
      case K::OpenList: return list(token);
      case K::Integer: return number(token.place, Form::Integer);
      case K::Real: return number(token.place, Form::Real);
      case K::String: return leaf(Form::String, token.place, arena_.copy(string_value(token)));
      case K::Name: return is_constant || is_bound(token) ? word(token) : undeclared(token);
      default: return word(token);
    }
  }

  TermSyntax* word(const Token& token) {
    const Form form = token.kind == K::Name        ? Form::Name
                      : token.kind == K::Variable  ? Form::Variable
                      : token.kind == K::Anonymous ? Form::Anonymous
                                                   : Form::Builtin;
    return leaf(form, token.place, token.text());
  }

  // -1.5 arrives as the name -1 and the real .5.
  TermSyntax* undeclared(const Token& token) {
    if (!is_negative_number(token.text())) {
      if (!first_undeclared_) first_undeclared_ = token.place;
      return word(token);
    }
    if (next_->kind == K::Real && touches(token.place, next_->place)) {
      return number(token.place.through(next_++->place), Form::Real);
    }
    return number(token.place, is_digits(token.text().substr(1)) ? Form::Integer : Form::Real);
  }

  // An exponent arrives as a name too, and is one if it is declared or bound.
  TermSyntax* number(Place place, Form kind) {
    if (next_->kind == K::Name && touches(place, next_->place) && is_exponent(next_->text()) &&
        !is_bound(*next_) && !fixity_at(*next_)) {
      place = place.through(next_++->place);
      kind = Form::Real;
    }
    return arena_.make(number_at(place, kind));
  }

  void close(const Token& opening, K kind, std::string_view wanted) {
    if (next_->kind == K::Stop || next_->kind == K::End) {
      throw Refusal(opening.place,
                    fmt::format("this {} is never closed", in_quotes(opening.text())));
    }
    if (next_->kind != kind) throw unexpected(wanted);
    ++next_;
  }

  TermSyntax* bracketed(const Token& opening) {
    const bool follows_name =
        !operands_.empty() &&
        (operands_.back()->kind == Form::Name || operands_.back()->kind == Form::Builtin) &&
        touches(operands_.back()->place, opening.place);
    TermSyntax* node = expression(false);
    close(opening, K::Close, "')'");
    if (!node->parts.empty()) {
      node->place = opening.place.through(next_[-1].place);
      node->is_prolog_call |=
          follows_name && node->parts[0]->kind == Form::Builtin && node->parts[0]->text == ",";
    }
    return node;
  }

  TermSyntax* list(const Token& opening) {
    std::vector<TermSyntax*> elements;
    TermSyntax* tail = nullptr;
    if (next_->kind != K::CloseList) {
      elements.push_back(expression(true));
      while (accept(K::Comma)) elements.push_back(expression(true));
      if (accept(K::Bar)) tail = expression(false);
    }
    close(opening, K::CloseList, "']'");
    const Place whole = opening.place.through(next_[-1].place);
    if (tail == nullptr) tail = leaf(Form::Builtin, whole, "nil");
    for (std::size_t i = elements.size(); i-- > 0;) {
      tail = compound(Form::Apply, whole,
                      std::array{leaf(Form::Builtin, whole, "::"), elements[i], tail});
    }
    return tail;
  }

  bool accept(K kind) {
    if (next_->kind != kind) return false;
    ++next_;
    return true;
  }

  TermSyntax* annotated(TermSyntax* term) {
    if (!accept(K::Colon)) return term;
    const TypeSyntax* type = parse_type(next_, arena_);
    TermSyntax* node = compound(Form::Annotated, term->place.through(next_[-1].place), {&term, 1});
    node->type = type;
    return node;
  }

  TermSyntax* leaf(Form form, const Place& place, std::string_view text) {
    return arena_.make(TermSyntax{.kind = form, .place = place, .text = text});
  }

  TermSyntax* compound(Form kind, const Place& place, std::span<TermSyntax* const> parts) {
    return arena_.make(TermSyntax{.kind = kind, .place = place, .parts = arena_.array(parts)});
  }

  const Token*& next_;
  const FixityOf& fixity_of_;
  Arena& arena_;
  std::size_t depth_ = 0;
  std::vector<Pending> pending_;
  std::vector<TermSyntax*> operands_;
  // How many abstractions around the next token bind each name.
  std::unordered_map<std::string_view, std::size_t> binders_;
  std::optional<Place> first_undeclared_;
};

}  // namespace

TermSyntax* parse_term(const Token*& next, const FixityOf& fixity_of, Arena& arena) {
  return TermParser(next, fixity_of, arena).sentence();
}

}  // namespace lamprey::front
