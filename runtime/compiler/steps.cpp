#include "runtime/compiler/steps.hpp"

#include <optional>

namespace lamprey {

using front::ConstantId;
using front::Goal;
using K = Step::Kind;

namespace {

K classify_call(const Goal& goal, const front::Program& program) {
  const front::Expr& head = goal.term->head();
  if (head.kind != front::Expr::Kind::Constant) return K::CallTerm;
  // Where types are not checked, a relation may have any number of arguments.
  if (goal.term->parts.size() != 4 && front::builtin_of(head.constant()).op.is_infix())
    return K::CallTerm;
  switch (head.constant()) {
    case ConstantId::Equal: return K::Unify;
    case ConstantId::Is: return K::Evaluate;
    case ConstantId::Less:
    case ConstantId::LessEqual:
    case ConstantId::Greater:
    case ConstantId::GreaterEqual: return K::Compare;
    default: return program[head.constant()].is_builtin ? K::Builtin : K::Call;
  }
}

Step negation(const Goal& goal, const front::Program& program) {
  const Goal& negated = *goal.parts[0];
  const K inner = negated.kind == Goal::Kind::Call ? classify_call(negated, program) : K::Branch;
  if (inner == K::Unify) return {K::Differ, &negated};
  if (inner == K::Compare) return {K::NegatedCompare, &negated};
  return {K::Branch, &goal};
}

// Whether the goal itself, apart from the goals in it, is given a wildcard that stays one.
bool needs_wildcards(const Goal& goal, const front::Program& program) {
  if (goal.term == nullptr || !goal.term->has_wildcard) return false;
  if (goal.kind != Goal::Kind::Call) return true;
  if (Step{classify_call(goal, program), &goal}.is_inline()) return false;
  for (std::size_t i = 0; i < goal.term->arguments().size(); ++i) {
    if (goal.term->arguments()[i]->has_wildcard && !program.is_plain_wildcard(*goal.term, i))
      return true;
  }
  return goal.term->head().has_wildcard;
}

}  // namespace

std::vector<Step> linearise(const Goal& body, const front::Program& program) {
  std::vector<Step> steps;
  // A goal to open, or the step that ends a scope.
  std::vector<std::pair<const Goal*, std::optional<K>>> agenda{{&body, std::nullopt}};
  while (!agenda.empty() && (steps.empty() || steps.back().kind != K::Fail)) {
    const auto [goal, end] = agenda.back();
    agenda.pop_back();
    if (end) {
      steps.push_back({*end, goal});
      continue;
    }
    if (needs_wildcards(*goal, program)) {
      steps.push_back({K::AllowWildcards, goal});
      agenda.emplace_back(goal, K::RestoreReach);
    }
    switch (goal->kind) {
      case Goal::Kind::Call: steps.push_back({classify_call(*goal, program), goal}); break;
      case Goal::Kind::Cut: steps.push_back({K::Cut, goal}); break;
      case Goal::Kind::Any:
        steps.push_back({goal->parts.empty() ? K::Fail : K::Branch, goal});
        break;
      case Goal::Kind::Not: steps.push_back(negation(*goal, program)); break;
      case Goal::Kind::All:
        for (std::size_t i = goal->parts.size(); i-- > 0;)
          agenda.emplace_back(goal->parts[i], std::nullopt);
        break;
      default:
        const bool is_pi = goal->kind == Goal::Kind::Pi;
        steps.push_back({is_pi ? K::EnterPi : K::Assume, goal});
        agenda.emplace_back(goal, is_pi ? K::LeavePi : K::Retract);
        agenda.emplace_back(goal->parts[0], std::nullopt);
    }
  }
  return steps;
}

}  // namespace lamprey
