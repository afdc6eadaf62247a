#include "runtime/compiler/type_passing.hpp"

#include <algorithm>
#include <unordered_set>

#include "runtime/compiler/occurrences.hpp"

namespace lamprey {

using front::ConstantId;
using front::Expr;
using front::Goal;

namespace {

// Notes the variables that matter at run time, and the clauses that it passes.
class Census final : public OccurrenceWalk {
 public:
  using OccurrenceWalk::OccurrenceWalk;

  std::unordered_set<front::VariableId> used;
  std::vector<std::pair<const front::Clause*, std::uint32_t>> clauses;

 private:
  void occurs(front::VariableId variable) override {
    if (variables()[front::index_of(variable)].type == nullptr) used.insert(variable);
  }
  void leave(const front::Clause& clause) override {
    clauses.emplace_back(&clause, clause_depth());
  }
};

}  // namespace

TypePassing::TypePassing(const front::Program& program)
    : program_(program), occurs_in_term_(program.constants.size()) {
  for (const front::Constant& constant : program.constants) {
    const auto id = static_cast<ConstantId>(first_.size());
    first_.push_back(passed_.size());
    passed_.resize(passed_.size() + constant.hidden, front::builtin_of(id).needs_type);
  }
  for (const front::Sentence& sentence : program.sentences) {
    saw_polymorphic_head_ = false;
    for (const front::Clause& clause : sentence.clauses) survey(clause);
    if (saw_polymorphic_head_) polymorphic_.push_back(&sentence);
  }
  widen_for_clause_terms();
  reach_fixed_point();
}

bool TypePassing::admit(const front::Phrase& query) {
  const front::Clause clause{nullptr, query.goal, query.place};
  bool widened = false;
  survey(clause);
  for (;; widened = true) {
    changed_ = false;
    widen_for_clause_terms();
    examine(query.variables, clause);
    if (!changed_) return widened;
    reach_fixed_point();
  }
}

std::vector<const Expr*> TypePassing::inputs(const Expr& atom) const {
  const std::span<const Expr* const> arguments = atom.arguments();
  const Expr& head = atom.head();
  const std::uint32_t hidden =
      head.kind == Expr::Kind::Constant ? program_[head.constant()].hidden : 0;
  std::vector<const Expr*> result(arguments.begin() + hidden, arguments.end());
  for (std::uint32_t i = 0; i < hidden; ++i) {
    if (is_passed(head.constant(), i)) result.push_back(arguments[i]);
  }
  return result;
}

Predicate TypePassing::describe(ConstantId constant, std::size_t arity) const {
  Predicate predicate{.arity = static_cast<std::uint32_t>(arity),
                      .is_variadic = arity == 1 && front::builtin_of(constant).is_variadic,
                      .modes = program_[constant].modes_at(arity)};
  for (std::uint32_t i = 0; i < program_[constant].hidden; ++i) {
    if (is_passed(constant, i)) predicate.types.push_back(i);
  }
  predicate.inputs = static_cast<std::uint32_t>(arity + predicate.types.size());
  predicate.key = Term::structure_header(Term::constant(symbol_of(constant)),
                                         predicate.arity & Term::kMaxArity, false)
                      .functor();
  return predicate;
}

void TypePassing::survey(const front::Clause& clause) {
  std::vector<const Goal*> goals;
  const auto survey_arguments = [&](const Expr& atom) {
    for (const Expr* argument : atom.arguments()) survey(*argument);
  };
  const auto add = [&](const front::Clause& next) {
    goals.push_back(next.body);
    if (next.head == nullptr) return;
    const Expr& head = next.head->head();
    if (head.kind == Expr::Kind::Constant && program_[head.constant()].hidden > 0)
      saw_polymorphic_head_ = true;
    survey_arguments(*next.head);
  };
  for (add(clause); !goals.empty();) {
    const Goal& goal = *goals.back();
    goals.pop_back();
    goals.insert(goals.end(), goal.parts.begin(), goal.parts.end());
    std::for_each(goal.clauses.begin(), goal.clauses.end(), add);
    if (goal.kind == Goal::Kind::AssumeTerm) {
      has_clause_terms_ = true;
      survey(*goal.term);
    } else if (goal.kind == Goal::Kind::Call) {
      const Expr& head = goal.term->head();
      const bool is_named = head.kind == Expr::Kind::Constant;
      calls_terms_ = calls_terms_ || !is_named || head.constant() == ConstantId::Solve;
      reads_terms_ = reads_terms_ || (is_named && front::builtin_of(head.constant()).reads_term);
      survey_arguments(*goal.term);
    }
  }
}

void TypePassing::survey(const Expr& term) {
  for (std::vector<const Expr*> unvisited{&term}; !unvisited.empty();) {
    const Expr& next = *unvisited.back();
    unvisited.pop_back();
    // A type names no predicate, and as a tree it can be huge.
    const Expr& head = next.head();
    if (head.kind == Expr::Kind::Constant && program_[head.constant()].type == nullptr) continue;
    unvisited.insert(unvisited.end(), next.parts.begin(), next.parts.end());
    if (next.kind != Expr::Kind::Constant) continue;
    const ConstantId id = next.constant();
    occurs_in_term_[next.number] = true;
    has_clause_terms_ = has_clause_terms_ || id == ConstantId::Implies || id == ConstantId::If;
    reads_terms_ = reads_terms_ || front::builtin_of(id).reads_term;
  }
}

void TypePassing::widen_for_clause_terms() {
  const bool any_clause = reads_terms_ && (calls_terms_ || has_clause_terms_);
  if (!any_clause && !has_clause_terms_) return;
  for (std::size_t i = 0; i < occurs_in_term_.size(); ++i) {
    const front::Constant& constant = program_.constants[i];
    if (!constant.is_builtin && ((any_clause && !constant.is_private) || occurs_in_term_[i])) {
      pass_all(static_cast<ConstantId>(i));
    }
  }
}

// A head's type is needed unless it is a variable of that clause that nothing else depends on.
void TypePassing::examine(std::span<const front::Variable> variables, const front::Clause& clause) {
  const front::WorkSite site(allowance(), clause.place);
  Census census(*this, variables);
  census.walk(clause);
  for (const auto& [found, depth] : census.clauses) {
    if (found->head == nullptr || found->head->head().kind != Expr::Kind::Constant) continue;
    const ConstantId predicate = found->head->head().constant();
    const auto types = found->head->arguments().first(program_[predicate].hidden);
    for (std::uint32_t i = 0; i < types.size(); ++i) {
      const Expr& type = *types[i];
      if (type.kind != Expr::Kind::Variable || census.used.contains(type.variable()) ||
          variables[type.number].clause_depth < depth ||
          std::count(types.begin(), types.end(), &type) > 1) {
        pass(predicate, i);
      }
    }
  }
}

// Sweeps alternate in direction, since programs define predicates both before and after their use.
void TypePassing::reach_fixed_point() {
  do {
    changed_ = false;
    for (const front::Sentence* sentence : polymorphic_) {
      for (const front::Clause& clause : sentence->clauses) examine(sentence->variables, clause);
    }
    std::reverse(polymorphic_.begin(), polymorphic_.end());
  } while (changed_);
}

void TypePassing::pass(ConstantId predicate, std::uint32_t hidden) {
  if (is_passed(predicate, hidden)) return;
  passed_[first_[front::index_of(predicate)] + hidden] = true;
  changed_ = true;
}

void TypePassing::pass_all(ConstantId predicate) {
  for (std::uint32_t i = 0; i < program_[predicate].hidden; ++i) pass(predicate, i);
}

}  // namespace lamprey
