#include "parser/syntax/term_parser.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "parser/deep_stack.hpp"

namespace lamprey::front {
namespace {

using K = TokenKind;

constexpr Operator kApplication{Fixity::InfixLeft, 257};

bool is_negative_number(std::string_view name) {
  return name.size() > 1 && name[0] == '-' &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

bool touches(const Place& left, const Place& right) {
  return left.offset + left.length == right.offset;
}

std::string undeclared_hint(std::string_view name, const Scope& scope) {
  for (const char* word : {"pred", "mode", "func", "macro", "namespace", "shorten", "constraint",
                           "external", "symbol"}) {
    if (name == word) {
      return fmt::format(
          "'{}' is Elpi's syntax; in λProlog a predicate is declared as 'type p int -> o.'", name);
    }
  }
  if (looks_like_expression(name)) return "this is one name: put spaces around operators";
  if (std::string similar = scope.suggest_constant(name); !similar.empty()) return similar;
  return "every constant needs a 'type' declaration, and a query sees only those of the signature";
}

class TermParser {
 public:
  TermParser(const Token*& next, const Scope& scope, Draft& draft)
      : next_(next), scope_(scope), draft_(draft) {}

  Node* sentence() {
    Node* term = expression(false);
    if (next_->kind != K::Stop && next_->kind != K::End) throw unexpected("an operator or '.'");
    return term;
  }

 private:
  // An operator that waits for its right operand or, if postfix, for the next operator. An
  // application has no node, and `operands` of them.
  struct Pending {
    Node* node;
    Operator op;
    std::size_t operands;
  };

  Refusal unexpected(std::string_view wanted) const {
    std::string hint;
    if (next_->kind > K::End) hint = "is a full stop missing before it?";
    if (next_->kind == K::Backslash) hint = R"(an abstraction is 'x\ t'; Prolog's \+ G is 'not G')";
    if (next_->kind == K::Colon) hint = "attributes such as :name are Elpi's syntax";
    return {next_->place, fmt::format("expected {}, found {}", wanted, next_->describe()), hint};
  }

  // In a list, a comma ends the expression.
  Node* expression(bool in_list) {
    if (stack_is_low()) return on_new_stack([&] { return expression(in_list); });
    const NestingLevel level(depth_, next_->place);
    const std::size_t base = pending_.size();
    bool after_operand = false;
    while (!ends_expression(in_list)) {
      const TypeSyntax* binder_type = nullptr;
      const Token* body = binder(binder_type);
      const ConstantEntry* entry = body == nullptr ? constant_at(*next_) : nullptr;
      const Operator op = entry != nullptr ? entry->op : Operator{};
      if (op.is_infix() || op.is_postfix()) {
        if (!after_operand) throw lone_operator(*next_);
        Node* node = annotated(constant(*entry, next_++->place));
        make_way(base, node->place, op);
        pending_.push_back({node, op, op.is_infix() ? 2U : 1U});
        after_operand = op.is_postfix();
        continue;
      }
      if (after_operand) begin_argument(base);
      after_operand = !op.is_prefix();
      if (op.is_prefix()) {
        begin_prefix(base, *entry);
      } else {
        Node* operand = body != nullptr ? abstraction(body, binder_type) : annotated(atom(entry));
        operands_.push_back(operand);
      }
    }
    if (!after_operand) throw unexpected("a term");
    while (pending_.size() > base) reduce();
    Node* result = operands_.back();
    operands_.pop_back();
    return result;
  }

  bool ends_expression(bool in_list) const {
    const K kind = next_->kind;
    return kind == K::Close || kind == K::CloseList || kind == K::Bar || kind >= K::Backslash ||
           (in_list && kind == K::Comma);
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

  void begin_prefix(std::size_t base, const ConstantEntry& entry) {
    if (pending_.size() > base && pending_.back().node != nullptr) {
      const Operator left = pending_.back().op;
      if (entry.op.precedence < left.precedence + (left.leans_right() ? 0 : 1)) {
        throw conflict(pending_.back(), next_->place);
      }
    }
    pending_.push_back({constant(entry, next_++->place), entry.op, 1});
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
    Node* node =
        compound(Node::Kind::Apply, start.through(end), std::span(operands_).subspan(first));
    operands_.resize(first);
    operands_.push_back(node);
  }

  // If a binder stands here, gives the token after its backslash.
  const Token* binder(const TypeSyntax*& type) {
    if (next_->kind != K::Name && next_->kind != K::Variable && next_->kind != K::Anonymous)
      return nullptr;
    const Token* after = next_ + 1;
    if (after->kind == K::Colon) type = parse_type(++after, draft_.arena);
    return after->kind == K::Backslash ? after + 1 : nullptr;
  }

  Node* abstraction(const Token* body_start, const TypeSyntax* type) {
    const Token& name = *next_;
    next_ = body_start;
    const VariableId variable = draft_.add_variable({name.place});
    std::vector<VariableId>& shadowed = bound_[name.text()];
    shadowed.push_back(variable);
    Node* body = expression(false);
    shadowed.pop_back();
    Node* node = compound(Node::Kind::Lambda, name.place.through(body->place), {&body, 1});
    node->variable = variable;
    node->annotation = type;
    return node;
  }

  const VariableId* bound_variable(const Token& token) const {
    if (bound_.empty()) return nullptr;
    const auto found = bound_.find(token.text());
    return found == bound_.end() || found->second.empty() ? nullptr : &found->second.back();
  }

  const ConstantEntry* constant_at(const Token& token) const {
    if (token.kind == K::Reserved || token.kind == K::Comma) return &scope_.builtin(token.text());
    if (token.kind != K::Name || bound_variable(token) != nullptr) return nullptr;
    return scope_.find_constant(token.text());
  }

  Node* atom(const ConstantEntry* entry) {
    const Token& token = *next_++;
    if (entry != nullptr) return constant(*entry, token.place);
    switch (token.kind) {
      case K::Open: return bracketed(token);
      case K::OpenList: return list(token);
      case K::Integer: return number(token.place, Node::Kind::Integer);
      case K::Real: return number(token.place, Node::Kind::Real);
      case K::String:
        return draft_.arena.make(Node{.kind = Node::Kind::String,
                                      .place = token.place,
                                      .string = draft_.arena.copy(string_value(token))});
      default: return name(token);
    }
  }

  Node* name(const Token& token) {
    const VariableId* bound = token.kind == K::Anonymous ? nullptr : bound_variable(token);
    if (bound == nullptr && token.kind == K::Name) return undeclared(token);
    VariableId variable =
        bound != nullptr ? *bound : static_cast<VariableId>(draft_.variables.size());
    if (bound == nullptr && token.kind == K::Variable) {
      variable = free_.try_emplace(token.text(), variable).first->second;
    }
    if (index_of(variable) == draft_.variables.size()) draft_.add_variable({token.place, true});
    ++draft_[variable].uses;
    return draft_.arena.make(
        Node{.kind = Node::Kind::Variable, .place = token.place, .variable = variable});
  }

  // -1.5 arrives as the name -1 and the real .5.
  Node* undeclared(const Token& token) {
    if (!is_negative_number(token.text())) {
      throw Refusal(token.place, fmt::format("undeclared constant {}", in_quotes(token.text())),
                    undeclared_hint(token.text(), scope_));
    }
    if (next_->kind == K::Real && touches(token.place, next_->place)) {
      return number(token.place.through(next_++->place), Node::Kind::Real);
    }
    return number(token.place, Node::Kind::Integer);
  }

  Node* number(const Place& place, Node::Kind kind) {
    Node node{.kind = kind, .place = place};
    const std::string_view text = place.text();
    const bool is_integer = kind == Node::Kind::Integer;
    const std::from_chars_result read =
        is_integer ? std::from_chars(text.begin(), text.end(), node.integer)
                   : std::from_chars(text.begin(), text.end(), node.real);
    if (read.ec != std::errc{}) {
      throw Refusal(place, is_integer ? "this integer does not fit in 64 bits"
                                      : "this real does not fit in double precision");
    }
    return draft_.arena.make(node);
  }

  void close(const Token& opening, K kind, std::string_view wanted) {
    if (next_->kind == K::Stop || next_->kind == K::End) {
      throw Refusal(opening.place,
                    fmt::format("this {} is never closed", in_quotes(opening.text())));
    }
    if (next_->kind != kind) throw unexpected(wanted);
    ++next_;
  }

  Node* bracketed(const Token& opening) {
    const bool follows_name = !operands_.empty() &&
                              operands_.back()->kind == Node::Kind::Constant &&
                              touches(operands_.back()->place, opening.place);
    Node* node = expression(false);
    close(opening, K::Close, "')'");
    if (!node->parts.empty()) {
      node->place = opening.place.through(next_[-1].place);
      draft_.has_prolog_call |= follows_name && node->parts[0]->is(ConstantId::And);
    }
    return node;
  }

  Node* list(const Token& opening) {
    std::vector<Node*> elements;
    Node* tail = nullptr;
    if (next_->kind != K::CloseList) {
      elements.push_back(expression(true));
      while (accept(K::Comma)) elements.push_back(expression(true));
      if (accept(K::Bar)) tail = expression(false);
    }
    close(opening, K::CloseList, "']'");
    const Place whole = opening.place.through(next_[-1].place);
    if (tail == nullptr) tail = constant(scope_.builtin("nil"), whole);
    const ConstantEntry& cons = scope_.builtin("::");
    for (std::size_t i = elements.size(); i-- > 0;) {
      tail =
          compound(Node::Kind::Apply, whole, std::array{constant(cons, whole), elements[i], tail});
    }
    return tail;
  }

  bool accept(K kind) {
    if (next_->kind != kind) return false;
    ++next_;
    return true;
  }

  Node* annotated(Node* term) {
    if (!accept(K::Colon)) return term;
    const TypeSyntax* type = parse_type(next_, draft_.arena);
    Node* node = compound(Node::Kind::Annotated, term->place.through(next_[-1].place), {&term, 1});
    node->annotation = type;
    return node;
  }

  Node* constant(const ConstantEntry& entry, const Place& place) {
    return draft_.arena.make(
        Node{.kind = Node::Kind::Constant, .place = place, .constant = &entry});
  }

  Node* compound(Node::Kind kind, const Place& place, std::span<Node* const> parts) {
    return draft_.arena.make(
        Node{.kind = kind, .place = place, .parts = draft_.arena.array(parts)});
  }

  const Token*& next_;
  const Scope& scope_;
  Draft& draft_;
  std::size_t depth_ = 0;
  std::vector<Pending> pending_;
  std::vector<Node*> operands_;
  std::unordered_map<std::string_view, VariableId> free_;
  std::unordered_map<std::string_view, std::vector<VariableId>> bound_;
};

}  // namespace

void parse_term(const Token*& next, const Scope& scope, Draft& draft) {
  draft.root = TermParser(next, scope, draft).sentence();
}

bool looks_like_expression(std::string_view name) {
  constexpr std::string_view kOperators = "=+-*/<>~^&";
  const std::size_t sign = name.find_first_of(kOperators);
  return sign != std::string_view::npos &&
         name.find_first_not_of(kOperators, sign) != std::string_view::npos;
}

}  // namespace lamprey::front
