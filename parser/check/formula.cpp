#include "parser/check/formula.hpp"

#include <algorithm>

#include "parser/syntax/nesting.hpp"

namespace lamprey::front {

Formula flatten(Node* node) {
  Formula formula{node, {}};
  while (formula.head->kind == Node::Kind::Apply || formula.head->kind == Node::Kind::Annotated) {
    const std::span<Node* const> parts = formula.head->parts;
    formula.arguments.insert(formula.arguments.end(), parts.rbegin(), parts.rend() - 1);
    formula.head = parts[0];
  }
  std::reverse(formula.arguments.begin(), formula.arguments.end());
  return formula;
}

Formula FormulaReader::read(Node* node) {
  Formula formula = flatten(node);
  while (formula.head->kind == Node::Kind::Lambda && !formula.arguments.empty()) {
    Replacements replacements{{formula.head->variable, formula.arguments[0]}};
    Formula reduced = flatten(copy(formula.head->parts[0], replacements));
    reduced.arguments.insert(reduced.arguments.end(), formula.arguments.begin() + 1,
                             formula.arguments.end());
    formula = std::move(reduced);
  }
  return formula;
}

std::pair<VariableId, Node*> FormulaReader::open_quantifier(const Formula& formula) {
  Node* argument = formula.arguments[0];
  if (const Node* head = read(argument).head; head->kind == Node::Kind::Lambda) {
    return {head->variable, head->parts[0]};
  }
  const Place nameless{argument->place.source, argument->place.offset, 0};
  const VariableId variable = draft_.add_variable({nameless, false, 0, formula.head->instances[0]});
  const auto parts = draft_.arena.array({argument, variable_node(variable, argument->place)});
  return {variable, draft_.arena.make(
                        Node{.kind = Node::Kind::Apply, .place = argument->place, .parts = parts})};
}

Node* FormulaReader::variable_node(VariableId variable, const Place& place) {
  return draft_.arena.make(
      Node{.kind = Node::Kind::Variable, .place = place, .variable = variable});
}

// Each copy of a binder gets a variable of its own.
Node* FormulaReader::copy(Node* node, Replacements& replacements) {
  constexpr std::size_t kMostCopies = 2'000'000;
  if (platform::stack_is_low())
    return on_new_stack(node->place, [&] { return copy(node, replacements); });
  if (++nodes_copied_ > kMostCopies) {
    throw Refusal(draft_.root->place, "the β-normal form of this formula is too large");
  }
  if (node->kind == Node::Kind::Variable) {
    const auto found = replacements.find(node->variable);
    if (found == replacements.end()) return node;
    Replacements own;
    return copy(found->second, own);
  }
  if (node->parts.empty()) return node;
  Node* result = draft_.arena.make(*node);
  if (node->kind == Node::Kind::Lambda) {
    result->variable = draft_.add_variable(draft_[node->variable]);
    replacements[node->variable] = variable_node(result->variable, node->place);
  }
  const std::span<Node*> parts = draft_.arena.array(node->parts);
  for (Node*& part : parts) part = copy(part, replacements);
  result->parts = parts;
  return result;
}

}  // namespace lamprey::front
