#include "parser/check/resolver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/dialects/teyjus/term_parser.hpp"
#include "parser/syntax/habits.hpp"
#include "parser/syntax/nesting.hpp"

namespace lamprey::front {
namespace {

using Form = TermSyntax::Kind;

// What people bring along from other languages, and Teyjus's dialect writes in its own way.
std::string_view teyjus_habit_hint(std::string_view name) {
  constexpr auto kHabits = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"==", "equality is '='; for the value of an expression, 'X is E'"},
      {"==>", "implication is written 'D => G'"},
      {"//", "integers are divided by 'div'"},
      {"++", "strings are joined by '^', and lists by 'append'"},
      {"false", "the goal that fails is 'fail'"},
      {"call", "a goal is called as it stands, or by 'solve G'"},
      {"writeln", "write 'write X, nl', or for a string 'println S'"},
  });
  const auto found =
      std::ranges::find_if(kHabits, [&](const auto& habit) { return habit.first == name; });
  return found != kHabits.end() ? found->second : habit_hint(name);
}

std::string undeclared_hint(std::string_view name, const Scope& scope) {
  if (const std::string_view hint = teyjus_habit_hint(name); !hint.empty())
    return std::string(hint);
  for (const char* word : {"pred", "mode", "func", "macro", "namespace", "shorten", "constraint",
                           "external", "symbol"}) {
    if (name == word) {
      return fmt::format(
          "'{}' is Elpi's syntax, for a .elpi file; here a predicate is declared as 'type p int -> "
          "o.'",
          name);
    }
  }
  if (looks_like_expression(name)) return "this is one name: put spaces around operators";
  if (std::string similar = scope.suggest_constant(name); !similar.empty()) return similar;
  return "every constant needs a 'type' declaration";
}

Refusal undeclared_constant(std::string_view name, const Place& place, const Scope& scope) {
  if (const auto refusal = after_binder_without_backslash(place)) return *refusal;
  if (const auto refusal = binder_of_several_names(place)) return *refusal;
  if (const auto refusal = backslash_before_name(place)) return *refusal;
  if (const auto refusal = scope.explain_hidden(place, NameSort::Constant)) return *refusal;
  const bool is_negated = place.offset > 0 && place.source->text()[place.offset - 1] == '\\';
  return {place, fmt::format("undeclared constant {}", in_quotes(name)),
          undeclared_hint(name == "==" && is_negated ? "!=" : name, scope)};
}

class Resolver {
 public:
  Resolver(const Scope& scope, Draft& draft) : scope_(scope), draft_(draft) {}

  // Applications are entered in a loop, since a list or a conjunction is a long chain of them.
  Node* resolve(const TermSyntax& whole) {
    if (platform::stack_is_low()) return on_new_stack(whole.place, [&] { return resolve(whole); });
    const std::size_t outer = open_.size();
    for (const TermSyntax* next = &whole;;) {
      for (; next->kind == Form::Apply || next->kind == Form::Annotated; next = next->parts[0])
        open_.push_back({next, resolved_.size()});
      for (Node* node = node_for(*next, {});; open_.pop_back()) {
        if (open_.size() == outer) return node;
        resolved_.push_back(node);
        const auto [syntax, first_part] = open_.back();
        const std::span<Node*> parts = std::span(resolved_).subspan(first_part);
        if (parts.size() < syntax->parts.size()) {
          next = syntax->parts[parts.size()];
          break;
        }
        node = node_for(*syntax, draft_.arena.array<Node*>(parts));
        resolved_.resize(first_part);
      }
    }
  }

 private:
  // A term whose parts are being resolved. Those that are done lie in `resolved_`.
  struct Open {
    const TermSyntax* syntax;
    std::size_t first_part;
  };

  Node* node_for(const TermSyntax& syntax, std::span<Node* const> parts) {
    draft_.has_prolog_call |= syntax.is_prolog_call;
    Node node{.kind = Node::Kind::Constant, .place = syntax.place, .annotation = syntax.type};
    switch (syntax.kind) {
      case Form::Builtin: node.constant = &scope_.builtin(syntax.text); break;
      case Form::Name:
      case Form::Variable:
      case Form::Anonymous: name(syntax, node); break;
      case Form::Integer: node.kind = Node::Kind::Integer, node.integer = syntax.integer; break;
      case Form::Real: node.kind = Node::Kind::Real, node.real = syntax.real; break;
      case Form::String: node.kind = Node::Kind::String, node.string = syntax.text; break;
      case Form::Apply: node.kind = Node::Kind::Apply, node.parts = parts; break;
      case Form::Annotated: node.kind = Node::Kind::Annotated, node.parts = parts; break;
      case Form::Lambda: abstraction(syntax, node); break;
    }
    return draft_.arena.make(node);
  }

  void abstraction(const TermSyntax& syntax, Node& node) {
    node.kind = Node::Kind::Lambda;
    const TermSyntax& binder = *syntax.parts[0];
    node.variable = draft_.add_variable({binder.place});
    std::vector<VariableId>& shadowed = bound_[binder.text];
    shadowed.push_back(node.variable);
    node.parts = draft_.arena.array({resolve(*syntax.parts[1])});
    shadowed.pop_back();
  }

  void name(const TermSyntax& syntax, Node& node) {
    const auto binders =
        syntax.kind == Form::Anonymous || bound_.empty() ? bound_.end() : bound_.find(syntax.text);
    if (binders != bound_.end() && !binders->second.empty()) {
      node.variable = binders->second.back();
    } else if (syntax.kind == Form::Name) {
      node.constant = scope_.find_constant(syntax.text);
      if (node.constant == nullptr) throw undeclared_constant(syntax.text, syntax.place, scope_);
      return;
    } else {
      node.variable = static_cast<VariableId>(draft_.variables.size());
      if (syntax.kind == Form::Variable)
        node.variable = free_.try_emplace(syntax.text, node.variable).first->second;
      if (index_of(node.variable) == draft_.variables.size())
        draft_.add_variable({syntax.place, true});
    }
    node.kind = Node::Kind::Variable;
    ++draft_[node.variable].uses;
  }

  const Scope& scope_;
  Draft& draft_;
  std::vector<Open> open_;
  std::vector<Node*> resolved_;
  std::unordered_map<std::string_view, VariableId> free_;
  std::unordered_map<std::string_view, std::vector<VariableId>> bound_;
};

}  // namespace

void resolve_names(const TermSyntax& term, const Scope& scope, Draft& draft) {
  draft.root = Resolver(scope, draft).resolve(term);
}

TermSyntax* parse_in_scope(const Token*& next, const Scope& scope, Arena& arena) {
  const auto fixity_of = [&](std::string_view name) {
    const ConstantEntry* entry = scope.find_constant(name);
    return entry != nullptr ? std::optional(entry->op) : std::nullopt;
  };
  try {
    return parse_term(next, fixity_of, arena);
  } catch (const UndeclaredName& name) {
    throw undeclared_constant(name.place.text(), name.place, scope);
  }
}

void read_draft(const Token*& next, const Scope& scope, Draft& draft, bool is_query) {
  // A program may declare `?-` for itself.
  const std::optional<Refusal> prompt = prolog_prompt(next->place, is_query);
  if (prompt && (next->kind == TokenKind::Reserved || scope.find_constant(next->text()) == nullptr))
    throw Refusal(*prompt);
  resolve_names(*parse_in_scope(next, scope, draft.arena), scope, draft);
}

bool looks_like_expression(std::string_view name) {
  constexpr std::string_view kOperators = "=+-*/<>~^&";
  const std::size_t sign = name.find_first_of(kOperators);
  return sign != std::string_view::npos &&
         name.find_first_not_of(kOperators, sign) != std::string_view::npos;
}

}  // namespace lamprey::front
