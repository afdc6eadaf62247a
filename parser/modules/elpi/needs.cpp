#include "parser/modules/elpi/needs.hpp"

#include <utility>

namespace lamprey::front {
namespace {

void require(bool& flag, Program& program) {
  if (!std::exchange(flag, true)) ++program.revision;
}

void note_inputs(ConstantId predicate, std::span<const Expr* const> arguments, Program& program) {
  Constant& constant = program.constants[index_of(predicate)];
  const Modes modes = constant.modes_at(arguments.size());
  for (std::size_t i = 0; i < std::min(modes.size(), arguments.size()); ++i) {
    if (modes[i] && arguments[i]->is_wildcard()) require(constant.is_given_wildcard, program);
  }
}

// Any part of a term may come to be called.
void note_term(const Expr& whole, Program& program) {
  for (std::vector<const Expr*> unvisited{&whole}; !unvisited.empty();) {
    const Expr& term = *unvisited.back();
    unvisited.pop_back();
    if (!term.has_wildcard) continue;
    require(program.has_wildcards, program);
    unvisited.insert(unvisited.end(), term.parts.begin(), term.parts.end());
    if (term.is_marked() && term.parts.size() > 2 && term.parts[1]->kind == Expr::Kind::Constant)
      note_inputs(term.parts[1]->constant(), term.parts.subspan(2), program);
  }
}

// A wildcard that is a whole output of a call is compiled as a new variable.
void note_goal(const Goal& goal, Program& program) {
  if (goal.term == nullptr || !goal.term->has_wildcard) return;
  if (goal.kind != Goal::Kind::Call) return note_term(*goal.term, program);
  const Expr& atom = *goal.term;
  if (atom.head().kind == Expr::Kind::Constant)
    note_inputs(atom.head().constant(), atom.arguments(), program);
  note_term(atom.head(), program);
  for (std::size_t i = 0; i < atom.arguments().size(); ++i) {
    if (!program.is_plain_wildcard(atom, i)) note_term(*atom.arguments()[i], program);
  }
}

}  // namespace

void note_wildcards(const Clause& clause, Program& program) {
  std::vector<const Goal*> unvisited;
  const auto add = [&](const Clause& next) {
    if (next.head != nullptr) note_term(*next.head, program);
    unvisited.push_back(next.body);
  };
  for (add(clause); !unvisited.empty();) {
    const Goal& goal = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), goal.parts.begin(), goal.parts.end());
    std::ranges::for_each(goal.clauses, add);
    note_goal(goal, program);
  }
}

}  // namespace lamprey::front
