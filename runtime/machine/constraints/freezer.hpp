// A rule must look at stored goals without changing them. So it is given *frozen* copies, in which
// an unbound variable is the rigid term `uvar (frozen N) L`: N numbers the variable, and L lists
// the `pi` constants that it can see, and then its arguments. The rule's new goal is *thawed*.
#pragma once

#include "runtime/code/image.hpp"
#include "runtime/machine/constraints/copier.hpp"

namespace lamprey {

class Freezer {
 public:
  explicit Freezer(Store& store)
      : store_(store),
        copier_(store.heap),
        variables_(&store.heap.budget()),
        numbers_(&store.heap.budget()) {}

  // The goals of one trial must have no `pi` constant in common, so those of each are moved up
  // past `names_before` others.
  Term freeze(Term term, Universe names_before);
  // A tuple of the variables that were frozen since the last call.
  Term take_variables();

  struct Thawing {
    // From take_variables().
    Term variables;
    // No node below this holds anything frozen.
    const Term* oldest;
    // If set, the `pi` constants that the new goal may mention, which are then numbered anew.
    std::optional<std::span<const Term>> names{};
  };
  // Throws a RuntimeError if the term mentions another `pi` constant.
  Term thaw(Term term, const Thawing& how);

  // The heads of the assumed clauses of a context, in the order in which a call tries them; with
  // `shown`, only those of these predicates.
  std::vector<Term> assumed_heads(Term context, Universe universe,
                                  const std::vector<front::ConstantId>* shown);

 private:
  std::size_t number_of(Term variable);
  void freeze_flexible(const Copier::Hole& hole, Universe names_before);
  bool thaw_flexible(const Copier::Hole& hole, const Thawing& how);
  Term stand_in(Term variable, Universe universe);

  Store& store_;
  Copier copier_;
  WorkStack<Term> variables_;
  // Only when there are many: their places in `variables_`. In thawing, the new variables.
  std::pmr::unordered_map<const Term*, Term> numbers_;
};

}  // namespace lamprey
