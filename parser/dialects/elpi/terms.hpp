// Makes and inspects the syntax of terms.
#pragma once

#include "parser/syntax/tree.hpp"

namespace lamprey::front::elpi {

using Form = TermSyntax::Kind;
using Terms = std::vector<TermSyntax*>;

// `{t}` is this name applied to t.
constexpr std::string_view kSpill = "{}";

inline TermSyntax* head_of(TermSyntax* term) {
  return term->kind == Form::Apply ? term->parts[0] : term;
}
inline std::span<TermSyntax* const> arguments_of(const TermSyntax* term) {
  return term->kind == Form::Apply ? term->parts.subspan(1) : term->parts.first(0);
}
// Of the constant at its head; empty if there is none.
inline std::string_view name_of(TermSyntax* term) {
  return head_of(term)->kind == Form::Name ? head_of(term)->text : "";
}
inline bool is(TermSyntax* term, std::string_view name, std::size_t arity) {
  return name_of(term) == name && arguments_of(term).size() == arity;
}
inline bool is_conjunction(TermSyntax* term) {
  return name_of(term) == "," && arguments_of(term).size() >= 2;
}
inline bool is_quantified(TermSyntax* term, std::string_view quantifier) {
  return is(term, quantifier, 1) && term->parts[1]->kind == Form::Lambda;
}

struct TermMaker {
  TermSyntax* leaf(Form form, std::string_view text, const Place& place) const {
    return arena.make(TermSyntax{.kind = form, .place = place, .text = text});
  }
  TermSyntax* node(Form form, const Terms& parts, const Place& place) const {
    return arena.make(
        TermSyntax{.kind = form, .place = place, .parts = arena.array<TermSyntax*>(parts)});
  }
  // The same term with other parts.
  TermSyntax* like(const TermSyntax* term, const Terms& parts) const {
    TermSyntax* made = arena.make(*term);
    made->parts = arena.array<TermSyntax*>(parts);
    return made;
  }
  TermSyntax* apply(TermSyntax* function, std::span<TermSyntax* const> arguments,
                    const Place& place) const {
    if (arguments.empty()) return function;
    Terms parts{head_of(function)};
    for (const auto more : {arguments_of(function), arguments})
      parts.insert(parts.end(), more.begin(), more.end());
    return node(Form::Apply, parts, place);
  }
  // Makes the cells of a list anew. Each comes with its new parts, all but the rest of the list.
  TermSyntax* chain(std::vector<std::pair<TermSyntax*, Terms>> cells, TermSyntax* rest) const {
    for (; !cells.empty(); cells.pop_back()) {
      auto& [cell, parts] = cells.back();
      parts.push_back(rest);
      rest = node(Form::Apply, parts, cell->place);
    }
    return rest;
  }
  TermSyntax* call(std::string_view name, const Terms& arguments, const Place& place) const {
    return apply(leaf(Form::Name, name, place), arguments, place);
  }
  TermSyntax* quantify(std::string_view quantifier, TermSyntax* binder, TermSyntax* body) const {
    return call(quantifier, {node(Form::Lambda, {binder, body}, body->place)}, body->place);
  }

  Arena& arena;
};

}  // namespace lamprey::front::elpi
