// Unifies the types of one sentence. It makes no occurs check, which would be quadratic on deep
// terms; one search for cycles follows it instead.
#pragma once

#include "parser/check/draft.hpp"

namespace lamprey::front {

class TypeUnifier {
 public:
  explicit TypeUnifier(bool lists_are_formulas) : lists_are_formulas_(lists_are_formulas) {}

  // Both take the node that is to blame if this closes a cycle. The first changes nothing if it
  // fails, so that a message shows the types as they were.
  bool unify(Type* a, Type* b, const Node& node);
  void link(Type* from, Type* to, const Node& node);
  // Changes nothing either way.
  bool could_unify(Type* a, Type* b, const Node& node);
  // To be called last. Null if there is no cycle.
  const Node* node_with_infinite_type() const;

 private:
  bool reconcile(Type* loose, Type* other);
  void undo_to(std::size_t links);

  bool lists_are_formulas_;
  std::vector<std::pair<Type*, const Node*>> links_;
  std::vector<std::pair<Type*, Type*>> pairs_;
};

}  // namespace lamprey::front
