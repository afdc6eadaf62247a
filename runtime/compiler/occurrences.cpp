#include "runtime/compiler/occurrences.hpp"

#include <algorithm>

#include "platform/deep_stack.hpp"

namespace lamprey {

using front::Expr;
using front::Goal;
using front::VariableId;

bool is_open_function(const Expr* type) {
  constexpr std::uint32_t kHeaviest = 64;
  return type != nullptr && type->has_variable && type->kind == Expr::Kind::Apply &&
         type->head().constant() == front::ConstantId::Arrow && type->weight <= kHeaviest;
}

bool OccurrenceWalk::is_typed_at_run_time(VariableId variable) const {
  return is_open_function(variables_[front::index_of(variable)].type) &&
         !matched_.contains(variable);
}

void OccurrenceWalk::walk(const front::Clause& clause) {
  enter();
  if (clause.head != nullptr) walk_atom(*clause.head, true);
  walk(*clause.body);
  leave(clause);
}

void OccurrenceWalk::walk(const Goal& goal) {
  if (platform::stack_is_low()) return platform::on_new_stack([&] { walk(goal); });
  const bool is_part = goal.kind == Goal::Kind::Any || goal.kind == Goal::Kind::Not;
  if (is_part) enter();
  if (goal.kind == Goal::Kind::Call) walk_atom(*goal.term, false);
  if (goal.kind == Goal::Kind::AssumeTerm) walk(*goal.term, false);
  if (goal.kind == Goal::Kind::Pi) {
    matched_.insert(goal.variable);
    occurs(goal.variable);
  }
  ++clause_depth_;
  for (const front::Clause& clause : goal.clauses) walk(clause);
  --clause_depth_;
  for (const Goal* part : goal.parts) walk(*part);
  if (is_part) leave(goal);
}

void OccurrenceWalk::walk_atom(const Expr& atom, bool is_head) {
  if (!atom.has_variable) return;
  walk(atom.head(), false);
  for (const Expr* input : types_.inputs(atom)) walk(*input, is_head);
}

void OccurrenceWalk::walk(const Expr& term, bool is_matched) {
  if (!term.has_variable) return;
  if (platform::stack_is_low()) return platform::on_new_stack([&] { walk(term, is_matched); });
  for (const Expr* next = &term; next != nullptr && next->has_variable;)
    next = walk_node(*next, is_matched);
}

// Leaves the last field of a structure to the caller, since a list is a long chain of those.
const Expr* OccurrenceWalk::walk_node(const Expr& term, bool is_matched) {
  if (term.kind == Expr::Kind::Variable) {
    // The compiler will list the occurrences. A type is walked as a tree, so it can have very many.
    account_.add(2 * sizeof(void*));
    const front::Variable& variable = variables_[term.number];
    if (is_typed_at_run_time(term.variable())) {
      if (is_matched && variable.clause_depth == clause_depth_) {
        matched_.insert(term.variable());
      } else {
        walk(*variable.type, false);
      }
    }
    occurs(term.variable());
  }
  const bool is_structure = term.head().kind == Expr::Kind::Constant;
  for (const Expr* const& part : term.parts) {
    if (is_structure && &part == &term.parts.back() && part->kind == Expr::Kind::Apply) return part;
    const bool was_unmatched =
        part->kind == Expr::Kind::Variable && is_typed_at_run_time(part->variable());
    walk(*part, is_matched && is_structure);
    if (was_unmatched && matched_.contains(part->variable()))
      in_structure_.insert(part->variable());
  }
  if (term.kind == Expr::Kind::Apply && is_typed_when_applied(term.head()))
    walk(*variables_[term.head().number].type, false);
  return nullptr;
}

// A variable is local to a part if its first and last occurrences both lie in it.
Sharing::Sharing(const TypePassing& types, std::span<const front::Variable> variables,
                 const front::Clause& clause, const Variables& given)
    : OccurrenceWalk(types, variables) {
  const auto pass = [&] {
    position_ = 0;
    for (const VariableId variable : given) occurs(variable);
    walk(clause);
  };
  // The first walk settles is_typed_at_run_time(), which changes the occurrences.
  pass();
  if (part_count_ == 1) return;
  is_counting_ = true;
  pass();
  is_counting_ = false;
  is_collecting_ = true;
  pass();
}

void Sharing::occurs(VariableId variable) {
  if (is_counting_)
    ranges_.try_emplace(variable, Range{position_, 0}).first->second.last = position_;
  if (is_collecting_) open_.push_back(variable);
  ++position_;
}

void Sharing::close(const void* part, bool is_clause) {
  const Part closed = parts_.back();
  parts_.pop_back();
  ++part_count_;
  if (!is_collecting_) return;
  const auto first = open_.begin() + static_cast<std::ptrdiff_t>(closed.first_open);
  const auto is_local = [&](VariableId variable) {
    const Range range = ranges_.at(variable);
    return variables()[front::index_of(variable)].clause_depth >= clause_depth() &&
           (is_clause || (range.first >= closed.first_position && range.last < position_));
  };
  open_.erase(std::remove_if(first, open_.end(), is_local), open_.end());
  std::sort(first, open_.end());
  open_.erase(std::unique(first, open_.end()), open_.end());
  account().add((open_.size() - closed.first_open) * sizeof(VariableId));
  shared_[part].assign(first, open_.end());
}

}  // namespace lamprey
