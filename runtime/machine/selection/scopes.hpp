// Makes assumptions, and tries them before a predicate's own clauses. The functions that return an
// instruction say where to go on; null means that no clause can match.
#pragma once

#include "runtime/machine/selection/assumptions.hpp"
#include "runtime/machine/selection/key_views.hpp"

namespace lamprey {

class Observer;

class Scopes {
 public:
  // The observer may be null.
  Scopes(State& state, const Image& image, Selector& selector, Observer* observer)
      : state_(state),
        image_(image),
        selector_(selector),
        observer_(observer),
        assumptions_(state.heap) {}

  // Both take a record whose captured values are written. A `pi` constant has no Predicate.
  void assume(Term record, const AssumedClause& clause);
  void assume(Term record, Term head, const Predicate* predicate, const Instruction* code,
              Term outline, const AssumptionKeys& keys);
  void assume_library(std::uint32_t library);

  const Instruction* call(Term head, const Predicate* predicate, std::uint32_t inputs) {
    return predicate != nullptr && assumptions_.usage(predicate->id).is_keyed_by_names()
               ? call_by_name(head, predicate, inputs)
               : search_assumed(head, predicate, inputs);
  }
  // From the choice point that call() has left.
  const Instruction* retry();
  // How many inputs the call has whose clause is being entered. In the registers, the values that
  // the clause captured follow those.
  std::uint32_t inputs() const { return inputs_; }

  // The collector moves the records.
  void forget_addresses() { assumptions_.forget(); }
  // After an exception, which may have left the index half built.
  void discard_index() { assumptions_.discard_index(); }

 private:
  Term key_of_argument(const Assumptions::Usage& usage, std::uint32_t position,
                       std::uint32_t inputs);
  const Instruction* call_by_name(Term head, const Predicate* predicate, std::uint32_t inputs);
  const Instruction* search_assumed(Term head, const Predicate* predicate, std::uint32_t inputs);
  const Instruction* call_by_views(Term head, const Predicate* predicate, std::uint32_t inputs);
  Assumptions::Search search_for(Term head, PredicateId predicate, std::uint32_t inputs);
  const Instruction* try_next(Assumptions::Search& search, const Predicate* predicate,
                              std::uint32_t inputs);
  const Instruction* enter(Assumption clause, std::uint32_t inputs);
  bool is_worth_learning(const Assumptions::Usage& usage) const;
  void learn(Term head, PredicateId predicate, std::uint32_t inputs);

  State& state_;
  const Image& image_;
  Selector& selector_;
  Observer* observer_;
  Assumptions assumptions_;
  // Only for the predicates whose first keys have proved poor.
  std::unordered_map<PredicateId, KeyViews> views_;
  std::uint32_t inputs_ = 0;
};

}  // namespace lamprey
