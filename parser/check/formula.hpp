// Finds the connective or predicate at the head of a formula, through annotations and β-redexes.
#pragma once

#include <boost/container/small_vector.hpp>

#include "parser/check/draft.hpp"

namespace lamprey::front {

// NOLINTNEXTLINE(bugprone-exception-escape): moving a small_vector allocates nothing
struct Formula {
  // Never an application or an annotation; an abstraction only if there are no arguments.
  Node* head;
  boost::container::small_vector<Node*, 4> arguments;

  bool is(ConstantId id, std::size_t arity) const {
    return head->is(id) && arguments.size() == arity;
  }
};

// Without reduction: the head may be an abstraction that has arguments.
Formula flatten(Node* node);

class FormulaReader {
 public:
  explicit FormulaReader(Draft& draft) : draft_(draft) {}

  Formula read(Node* node);
  // The variable and the body of `pi t` or `sigma t`, where t need not be an abstraction.
  std::pair<VariableId, Node*> open_quantifier(const Formula& formula);

 private:
  using Replacements = std::unordered_map<VariableId, Node*>;

  Node* copy(Node* node, Replacements& replacements);
  Node* variable_node(VariableId variable, const Place& place);

  Draft& draft_;
  std::size_t nodes_copied_ = 0;
};

}  // namespace lamprey::front
