// Which variables a clause needs at run time, and which of them each of its parts shares with the
// rest.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "runtime/compiler/type_passing.hpp"

namespace lamprey {

// Whether it is the type of a function, holds a type variable, and is not huge. It may be null.
bool is_open_function(const front::Expr* type);

// Visits the occurrences in the order of the text, assumed clauses included.
class OccurrenceWalk {
 public:
  OccurrenceWalk(const TypePassing& types, std::span<const front::Variable> variables)
      : types_(types), variables_(variables), account_(types.allowance()) {}
  virtual ~OccurrenceWalk() = default;

  // A query has no head.
  void walk(const front::Clause& clause);

  // A function variable that the clause itself makes, at a type that depends on the call, is given
  // that type at run time: Huet's search could not always infer it.
  bool is_typed_at_run_time(front::VariableId variable) const;
  // One that a head may have made, as a field of a structure, gets its type where it is applied.
  bool is_typed_when_applied(const front::Expr& head) const {
    return head.kind == front::Expr::Kind::Variable && in_structure_.contains(head.variable());
  }

 protected:
  std::span<const front::Variable> variables() const { return variables_; }
  front::Account& account() { return account_; }
  std::uint32_t clause_depth() const { return clause_depth_; }

 private:
  virtual void occurs(front::VariableId variable) = 0;
  // Bracket each clause, and each disjunction or negation.
  virtual void enter() {}
  virtual void leave(const front::Clause& /*clause*/) {}
  virtual void leave(const front::Goal& /*goal*/) {}

  void walk(const front::Goal& goal);
  void walk_atom(const front::Expr& atom, bool is_head);
  void walk(const front::Expr& term, bool is_matched);
  const front::Expr* walk_node(const front::Expr& term, bool is_matched);

  const TypePassing& types_;
  std::span<const front::Variable> variables_;
  front::Account account_;
  std::uint32_t clause_depth_ = 0;
  // The function variables that take their value from a head.
  std::unordered_set<front::VariableId> matched_;
  std::unordered_set<front::VariableId> in_structure_;
};

class Sharing final : public OccurrenceWalk {
 public:
  using Variables = std::vector<front::VariableId>;

  // `given` exist before the clause's body runs, though its head does not show them.
  Sharing(const TypePassing& types, std::span<const front::Variable> variables,
          const front::Clause& clause, const Variables& given);

  // The arguments of the predicate that a disjunction or negation becomes.
  const Variables& of(const front::Goal& goal) const { return shared_.at(&goal); }
  // What an assumed clause captures.
  const Variables& of(const front::Clause& clause) const { return shared_.at(&clause); }

 private:
  struct Range {
    std::size_t first;
    std::size_t last;
  };
  struct Part {
    std::size_t first_position;
    std::size_t first_open;
  };

  void occurs(front::VariableId variable) override;
  void enter() override { parts_.push_back({position_, open_.size()}); }
  void leave(const front::Clause& clause) override { close(&clause, true); }
  void leave(const front::Goal& goal) override { close(&goal, false); }
  void close(const void* part, bool is_clause);

  bool is_counting_ = false;
  bool is_collecting_ = false;
  std::size_t part_count_ = 0;
  std::size_t position_ = 0;
  std::unordered_map<front::VariableId, Range> ranges_;
  std::vector<Part> parts_;
  // The occurrences so far, less those that are known to be local to a finished part.
  Variables open_;
  std::unordered_map<const void*, Variables> shared_;
};

}  // namespace lamprey
