#include "parser/dialects/elpi/rewriting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "parser/syntax/nesting.hpp"

namespace lamprey::front::elpi {
namespace {

// What a formula or a head gathers from the terms in it, to go before it.
struct Gathered {
  // The binders from this one on lie inside it.
  std::size_t first_binder;
  bool is_code = false;
  Terms variables{};
  Terms calls{};
};

struct Context {
  // Null where a spill is refused.
  Gathered* spills = nullptr;
  // Null if a wildcard can be a variable of the whole sentence.
  Gathered* wildcards = nullptr;
  // Connectives here are compiled, and nothing can inspect them.
  bool is_code = true;
  // That code lies under a quantifier or an assumption.
  bool is_scoped = false;
  // It is in an argument of a call, and so may come to be matched more than once.
  bool keeps_wildcards = false;
  // It is in an argument of a term whose head is no constant.
  bool is_below_variable = false;
};

class Rewriter {
 public:
  Rewriter(const Shapes& shapes, Arena& arena, Reading reading)
      : shapes_(shapes), make_{arena}, has_wildcards_(reading != Reading::Term) {}

  TermSyntax* clause(TermSyntax* term, Context context, bool is_assumed) {
    if (platform::stack_is_low())
      return on_new_stack(term->place, [&] { return clause(term, context, is_assumed); });
    const auto inner = [&](TermSyntax* part) { return clause(part, context, is_assumed); };
    if (is_conjunction(term) || is(term, "::", 2)) return junction(term, context, inner);
    if (is(term, ":-", 2) || is(term, "=>", 2)) {
      const std::size_t head = is(term, ":-", 2) ? 1 : 2;
      Terms parts(term->parts.begin(), term->parts.end());
      parts[head] = inner(parts[head]);
      parts[3 - head] = formula(parts[3 - head], context);
      return make_.like(term, parts);
    }
    if (is_quantified(term, "pi")) {
      context.spills = nullptr;
      return under_quantifier(term, !context.is_code, inner);
    }
    Gathered own{binders_.size()};
    if (is_assumed && context.is_code && !term->parts.empty()) context.wildcards = &own;
    if (context.is_code) context.keeps_wildcards = false;
    TermSyntax* head = application(term, nullptr, context);
    for (TermSyntax* variable : own.variables) head = make_.quantify("pi", variable, head);
    return head;
  }

  TermSyntax* formula(TermSyntax* term, Context context) {
    if (platform::stack_is_low())
      return on_new_stack(term->place, [&] { return formula(term, context); });
    Gathered own{binders_.size(), context.is_code};
    context.spills = &own;
    const bool is_called_again = !binders_.empty() && name_of(term).empty();
    if (context.is_code ? context.is_scoped : is_called_again) context.wildcards = &own;
    if (context.is_code) context.keeps_wildcards = !is_equation(term) && !term->parts.empty();
    TermSyntax* result = connective(is(term, "=", 2) ? without_as(term) : term, context);
    if (result == nullptr && context.is_code) result = control(term, context);
    if (result == nullptr) result = application(term, nullptr, context);
    if (!own.calls.empty()) {
      own.calls.push_back(result);
      result = make_.call(",", own.calls, term->place);
    }
    for (TermSyntax* variable : own.variables) result = make_.quantify("sigma", variable, result);
    return result;
  }

  TermSyntax* data(TermSyntax* term, Shape expected, Context context) {
    if (platform::stack_is_low())
      return on_new_stack(term->place, [&] { return data(term, expected, context); });
    context.is_code = false;
    if (term->kind == Form::Variable && shapes_.is_known(expected))
      variables_.try_emplace(term->text, expected);
    if (term->kind == Form::Annotated)
      return make_.like(term, {data(term->parts[0], term->type, context)});
    if (term->kind == Form::Lambda) return abstraction(term, expected, context);
    const std::optional<std::size_t> missing =
        shapes_.is_known(expected) ? shapes_.arity(expected) : missing_of(term);
    if (!missing || term->kind != Form::Apply || is(term, "::", 2))
      return application(term, expected, context);
    if (*missing == 0) return formula(term, context);
    // A spill in a call that still lacks arguments must run at each call.
    return holds_spill(term) ? abstraction(expanded(term), expected, context)
                             : application(term, expected, context);
  }

 private:
  bool is_equation(TermSyntax* goal) const {
    return is(goal, "=", 2) || is(goal, "is", 2) ||
           (is(goal, "calc", 2) && !shapes_.has_clauses("calc", 2));
  }

  std::optional<std::size_t> missing_of(TermSyntax* term) {
    if (head_of(term)->kind != Form::Variable) return shapes_.missing(term);
    Shape shape = variables_[head_of(term)->text];
    for (std::size_t i = 0; i < arguments_of(term).size(); ++i) shapes_.take_argument(shape);
    return shapes_.arity(shape);
  }

  bool holds_spill(TermSyntax* whole) {
    Terms seen;
    for (Terms unread{whole}; !unread.empty();) {
      TermSyntax* term = unread.back();
      unread.pop_back();
      if (is(term, kSpill, 1)) return true;
      if (term->parts.empty() || without_spill_.contains(term)) continue;
      seen.push_back(term);
      unread.insert(unread.end(), term->parts.begin(), term->parts.end());
    }
    without_spill_.insert(seen.begin(), seen.end());
    return false;
  }

  // `L = f (t as X)` is `L = f X, X = t`, but a clause that is data keeps its `as`. The terms are
  // the macro expander's own copies.
  TermSyntax* without_as(TermSyntax* equation) {
    Terms equations{equation};
    for (Terms unread{equation->parts[2]}; !unread.empty();) {
      TermSyntax* term = unread.back();
      unread.pop_back();
      if (is(term, "as", 2)) {
        equations.push_back(make_.call("=", {term->parts[2], term->parts[1]}, term->place));
        unread.push_back(term->parts[1]);
        *term = *term->parts[2];
      } else if (term->kind != Form::Lambda && shapes_.missing(term) != 0) {
        unread.insert(unread.end(), term->parts.rbegin(), term->parts.rend());
      }
    }
    return equations.size() == 1 ? equation : make_.call(",", equations, equation->place);
  }

  // No name of the source or of a binder begins with a space.
  TermSyntax* new_variable(const Place& place) {
    return make_.leaf(Form::Variable, make_.arena.copy(fmt::format(" {}", ++spelt_)), place);
  }

  TermSyntax* expanded(TermSyntax* function) {
    TermSyntax* binder = new_variable(function->place);
    return make_.node(Form::Lambda, {binder, make_.apply(function, {&binder, 1}, function->place)},
                      function->place);
  }

  // Of a conjunction or a list; in code, a list is a conjunction.
  TermSyntax* junction(TermSyntax* term, const Context& context, const auto& rewrite_part) {
    Terms parts;
    TermSyntax* rest = term;
    for (; context.is_code && is(rest, "::", 2); rest = rest->parts[2])
      parts.push_back(rest->parts[1]);
    if (parts.empty()) parts.assign(term->parts.begin() + 1, term->parts.end());
    if (rest != term && !is(rest, "[]", 0)) parts.push_back(rest);
    for (TermSyntax*& part : parts) part = rewrite_part(part);
    if (rest == term) return make_.apply(term->parts[0], parts, term->place);
    return parts.size() == 1 ? parts[0] : make_.call(",", parts, term->place);
  }

  TermSyntax* under_quantifier(TermSyntax* term, bool is_seen, const auto& rewrite_body) {
    TermSyntax* function = term->parts[1];
    // Only a name that is new at each use may be the argument of a pattern.
    is_seen = is_seen && is_quantified(term, "pi");
    if (is_seen) binders_.push_back(function->parts[0]);
    TermSyntax* body = rewrite_body(function->parts[1]);
    if (is_seen) binders_.pop_back();
    return make_.like(term, {term->parts[0], make_.like(function, {function->parts[0], body})});
  }

  // Null unless the term is one that has formulas for its parts.
  TermSyntax* connective(TermSyntax* term, Context context) {
    const auto inner = [&](TermSyntax* part) { return formula(part, context); };
    if (term->kind == Form::Annotated) return make_.like(term, {inner(term->parts[0])});
    if (is_conjunction(term) || is(term, "::", 2) || is(term, ";", 2))
      return junction(term, context, inner);
    context.is_scoped = true;
    if (is_quantified(term, "pi") || is_quantified(term, "sigma"))
      return under_quantifier(term, !context.is_code, inner);
    if (is(term, ":-", 2)) {
      // Elpi loads a clause that stands as a goal, whatever it holds.
      return std::exchange(context.is_code, false)
                 ? make_.call("std.internal.call", {clause(term, context, false)}, term->place)
                 : clause(term, context, false);
    }
    if (!is(term, "=>", 2)) return nullptr;
    return make_.like(
        term, {term->parts[0], clause(term->parts[1], context, true), inner(term->parts[2])});
  }

  // Null unless it is a goal of the library that can be compiled in place.
  TermSyntax* control(TermSyntax* term, const Context& context) {
    if (shapes_.has_clauses(name_of(term), arguments_of(term).size())) return nullptr;
    const auto call = [&](std::string_view name, const Terms& arguments = {}) {
      return make_.call(name, arguments, term->place);
    };
    const auto part = [&](std::size_t i) { return formula(term->parts[i], context); };
    const auto first_of = [&](TermSyntax* condition, TermSyntax* then, TermSyntax* otherwise) {
      return call(";", {call(",", {condition, call("!"), then}), otherwise});
    };
    if (is(term, "true", 0) || is(term, "[]", 0)) return call("std.internal.true");
    if (is(term, "fail", 0) || is(term, "false", 0)) return call("std.internal.fail");
    if (is(term, "if", 3)) return first_of(part(1), part(2), part(3));
    if (is(term, "if2", 5)) return first_of(part(1), part(2), first_of(part(3), part(4), part(5)));
    if (is(term, "calc", 2))
      return application(call("is", {term->parts[2], term->parts[1]}), nullptr, context);
    if (!is(term, "not", 1)) return nullptr;
    if (is(term->parts[1], "=", 2)) return call("std.internal.not", {part(1)});
    return first_of(part(1), call("std.internal.fail"), call("std.internal.true"));
  }

  TermSyntax* abstraction(TermSyntax* term, Shape expected, Context context) {
    const Shape domain = shapes_.take_argument(expected);
    variables_[term->parts[0]->text] = term->type != nullptr ? term->type : domain;
    binders_.push_back(term->parts[0]);
    TermSyntax* body = data(term->parts[1], expected, context);
    binders_.pop_back();
    return make_.like(term, {term->parts[0], body});
  }

  TermSyntax* application(TermSyntax* term, Shape expected, Context context) {
    if (term->kind == Form::Anonymous) return wildcard(term, context);
    if (term->kind == Form::Lambda || term->kind == Form::Annotated)
      return data(term, expected, context);
    if (term->kind != Form::Apply) return term;
    if (is(term, kSpill, 1)) {
      const Terms values = spill(term, context);
      if (values.size() > 1)
        throw Refusal(term->place, "this gives several values, where one is needed");
      return values[0];
    }
    if (is_plain_cell(term)) return list(term, expected, context);
    TermSyntax* head = term->parts[0];
    context.is_below_variable = context.is_below_variable || head->kind != Form::Name;
    Shape shape = head->kind == Form::Variable
                      ? variables_[head->text]
                      : shapes_.of_constant(name_of(term), term->parts.size() - 1);
    Terms arguments;
    for (TermSyntax* argument : arguments_of(term)) {
      if (is(argument, kSpill, 1)) {
        for (TermSyntax* value : spill(argument, context)) {
          shapes_.take_argument(shape);
          arguments.push_back(value);
        }
        continue;
      }
      Shape own = shapes_.take_argument(shape);
      if (is(term, "::", 2)) own = arguments.empty() ? shapes_.of_element(expected) : expected;
      arguments.push_back(data(argument, own, context));
    }
    return make_.apply(head->kind == Form::Name ? head : data(head, nullptr, context), arguments,
                       term->place);
  }

  // A spill may give a cell more arguments than two.
  static bool is_plain_cell(TermSyntax* term) {
    return is(term, "::", 2) && !is(term->parts[1], kSpill, 1) && !is(term->parts[2], kSpill, 1);
  }

  TermSyntax* list(TermSyntax* term, Shape expected, const Context& context) {
    std::vector<std::pair<TermSyntax*, Terms>> cells;
    for (; is_plain_cell(term); term = term->parts[2]) {
      cells.emplace_back(
          term, Terms{term->parts[0], data(term->parts[1], shapes_.of_element(expected), context)});
    }
    return make_.chain(std::move(cells), data(term, expected, context));
  }

  TermSyntax* raised(TermSyntax* variable, std::size_t first_binder) const {
    return make_.apply(variable, std::span(binders_).subspan(first_binder), variable->place);
  }

  TermSyntax* wildcard(TermSyntax* term, const Context& context) {
    const bool stays = context.keeps_wildcards || !binders_.empty();
    if (stays && !context.is_below_variable && has_wildcards_)
      return make_.leaf(Form::Name, "std.internal.wildcard", term->place);
    Gathered* owner = context.wildcards;
    if (owner == nullptr) return raised(term, 0);
    return raised(owner->variables.emplace_back(new_variable(term->place)), owner->first_binder);
  }

  // The goal in a spill that gets the variables: the last one, after all that is assumed.
  static TermSyntax* last_goal(TermSyntax* call) {
    for (;; call = call->parts.back()) {
      if (is_quantified(call, "pi") || is_quantified(call, "sigma")) {
        call = call->parts[1];
      } else if (!is_conjunction(call) && !is(call, "=>", 2)) {
        return call;
      }
    }
  }

  // How many values a spill gives.
  std::size_t width(TermSyntax* spilt) {
    if (platform::stack_is_low()) return on_new_stack(spilt->place, [&] { return width(spilt); });
    if (const auto found = widths_.find(spilt); found != widths_.end()) return found->second;
    TermSyntax* goal = last_goal(spilt->parts[1]);
    Terms given;
    for (TermSyntax* argument : arguments_of(goal))
      given.insert(given.end(), is(argument, kSpill, 1) ? width(argument) : 1, argument);
    // One more, since of several declarations it means one that lacks an argument.
    given.push_back(goal);
    return widths_[spilt] =
               1 + missing_of(make_.apply(head_of(goal), given, goal->place)).value_or(0);
  }

  TermSyntax* with_arguments(TermSyntax* call, TermSyntax* goal, const Terms& more) {
    if (platform::stack_is_low())
      return on_new_stack(call->place, [&] { return with_arguments(call, goal, more); });
    if (call == goal) return make_.apply(goal, more, goal->place);
    Terms parts(call->parts.begin(), call->parts.end());
    parts.back() = with_arguments(parts.back(), goal, more);
    return make_.like(call, parts);
  }

  Terms spill(TermSyntax* term, Context context) {
    Gathered* owner = context.spills;
    if (owner == nullptr)
      throw Refusal(term->place, "a spill cannot stand in the head of a clause");
    Terms values;
    for (std::size_t i = width(term); i > 0; --i)
      values.push_back(
          raised(owner->variables.emplace_back(new_variable(term->place)), owner->first_binder));
    context.is_below_variable = false;
    context.is_code = owner->is_code;
    context.is_scoped = true;
    TermSyntax* call =
        formula(with_arguments(term->parts[1], last_goal(term->parts[1]), values), context);
    for (std::size_t i = binders_.size(); i-- > owner->first_binder;)
      call = make_.quantify("pi", binders_[i], call);
    owner->calls.push_back(call);
    return values;
  }

  const Shapes& shapes_;
  TermMaker make_;
  // Not in a term that a program reads while it runs, since its code may not allow for any.
  bool has_wildcards_;
  // Of the abstractions around the term at hand that stay abstractions.
  Terms binders_;
  std::unordered_map<std::string_view, Shape> variables_;
  std::unordered_map<const TermSyntax*, std::size_t> widths_;
  std::unordered_set<const TermSyntax*> without_spill_;
  std::size_t spelt_ = 0;
};

}  // namespace

TermSyntax* rewrite(TermSyntax* term, Reading reading, const Shapes& shapes, Arena& arena) {
  Rewriter rewriter(shapes, arena, reading);
  if (reading == Reading::Term) return rewriter.data(term, nullptr, {});
  return reading == Reading::Goal ? rewriter.formula(term, {}) : rewriter.clause(term, {}, false);
}

}  // namespace lamprey::front::elpi
