// Decides which hidden type arguments a predicate is passed: those on which one of its clauses
// specialises, or that it needs for a term or for another such predicate. `append` gets none.
#pragma once

#include <vector>

#include "runtime/code/image.hpp"

namespace lamprey {

class TypePassing {
 public:
  explicit TypePassing(const front::Program& program);

  const front::SharedAllowance& allowance() const { return program_.allowance; }

  // Takes in what a query needs. If that is anything new, the program must be compiled again.
  bool admit(const front::Phrase& query);

  bool is_passed(front::ConstantId predicate, std::uint32_t hidden) const {
    return passed_[first_[front::index_of(predicate)] + hidden];
  }
  // What a call or a head puts in registers: its arguments, then the types that are passed.
  std::vector<const front::Expr*> inputs(const front::Expr& atom) const;
  // The predicate of that constant, with no number and no clauses.
  Predicate describe(front::ConstantId constant, std::size_t arity) const;

 private:
  void survey(const front::Clause& clause);
  void survey(const front::Expr& term);
  void widen_for_clause_terms();
  void examine(std::span<const front::Variable> variables, const front::Clause& clause);
  void reach_fixed_point();
  void pass(front::ConstantId predicate, std::uint32_t hidden);
  void pass_all(front::ConstantId predicate);

  const front::Program& program_;
  std::vector<std::size_t> first_;
  std::vector<bool> passed_;
  bool changed_ = false;
  // The sentences with a clause, at the top or assumed, for a polymorphic predicate.
  std::vector<const front::Sentence*> polymorphic_;

  // What tells whether clauses that are only known at run time could specialise a predicate.
  std::vector<bool> occurs_in_term_;
  bool has_clause_terms_ = false;
  bool reads_terms_ = false;
  bool calls_terms_ = false;
  bool saw_polymorphic_head_ = false;
};

}  // namespace lamprey
