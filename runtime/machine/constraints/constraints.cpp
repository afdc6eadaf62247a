#include "runtime/machine/constraints/constraints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "runtime/builtins/term_parts.hpp"
#include "runtime/machine/observers/observer.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

Constraints::Constraints(State& state, const Image& image, Store& store, Builtins& builtins,
                         Observer* observer)
    : state_(state),
      store_(store),
      builtins_(builtins),
      observer_(observer),
      goals_(store),
      waker_(state, image, store),
      rules_(state, image, store, goals_, waker_, observer),
      keys_(&store.heap.budget()) {}

const Instruction* Constraints::step(const Instruction* pc) {
  switch (static_cast<ConstraintStep>(pc->b)) {
    case ConstraintStep::Store: return store(pc + 1);
    case ConstraintStep::Fire: return rules_.fire(state_.x[0]);
    case ConstraintStep::AfterWoken: return waker_.go_on();
    case ConstraintStep::AfterTrial: return rules_.after_failure();
    case ConstraintStep::Print: print();
  }
  return pc + 1;
}

const Instruction* Constraints::wake(const Instruction* pc) {
  const Term due = goals_.take_due();
  for (Term rest = due; observer_ != nullptr && !rest.is_nothing(); rest = rest_of(rest))
    observer_->stored("wake", StoredGoal(first_of(rest)).goal());
  return waker_.interrupt(pc, due);
}

void Constraints::before_builtin(front::ConstantId builtin) {
  if (builtin == front::ConstantId::BeginAnswers) goals_.isolate();
  if (builtin == front::ConstantId::KeepAnswer && !goals_.all().empty())
    throw RuntimeError("a goal is still stored at an answer of 'findall'");
}

// X0 lists the goal, and then its keys or lists of keys.
const Instruction* Constraints::store(const Instruction* then) {
  const Term nil = Term::constant(symbol_of(front::ConstantId::Nil));
  Term goal = Term::nothing();
  keys_.clear();
  for_each_element(store_, state_.x[0], [&](Term argument) {
    if (!goal.is_nothing()) {
      const Term end = for_each_element(store_, argument, [this](Term key) { add_key(key); });
      if (end != nil) add_key(end);
      return;
    }
    goal = store_.reducer.head_normalize(argument);
    if (is_marked(goal)) goal = open_marked(store_, goal, state_.universe);
  });
  const Term head = spine_of(goal).head;
  if (!head.is(AtomKind::Constant) && !head.is(AtomKind::Local)) {
    throw RuntimeError(
        fmt::format("'declare_constraint' needs a goal, but was given {}",
                    goal.is_nothing() ? "nothing" : builtins_.printer().mention(goal)));
  }
  if (observer_ != nullptr) observer_->stored("store", goal);
  return rules_.try_on(goals_.add(goal, waker_.scope(), keys_.from(0)), then);
}

void Constraints::add_key(Term key) {
  const HeadNormalForm form = store_.normalize(key);
  if (is_wildcard(form.body)) return keys_.push(goals_.common_key());
  const Term flexible = flexible_by_eta(store_, form);
  if (flexible.is_nothing()) {
    throw RuntimeError(
        fmt::format("'declare_constraint' needs an unbound variable for a key, but was given {}",
                    builtins_.printer().mention(key)));
  }
  keys_.push(spine_of(flexible).head);
}

std::vector<Constraints::Waiting> Constraints::waiting() {
  std::vector<Waiting> found;
  for (const Term record : goals_.all()) {
    const StoredGoal goal(record);
    const GoalScope scope = goal.scope();
    const front::RuleBlock* block = rules_.block_of(goal);
    Waiting& next = found.emplace_back(
        Waiting{goal.goal(),
                scope.universe,
                rules_.freezer().assumed_heads(scope.context, scope.universe,
                                               block != nullptr ? &block->shown : nullptr),
                {}});
    for (const Term key : goal.keys())
      next.keys.push_back(goals_.is_common(key) ? Term::nothing() : key);
  }
  return found;
}

void Constraints::print() {
  std::string text;
  for (const Waiting& stored : waiting()) {
    const auto listed = [&](std::span<const Term> terms, std::string_view between) {
      std::vector<std::string> texts;
      for (const Term term : terms) {
        texts.push_back(builtins_.printer().print(term.is_nothing() ? goals_.common_key() : term,
                                                  {.variable = {}, .plainly = stored.universe}));
      }
      return fmt::to_string(fmt::join(texts, between));
    };
    text += ' ';
    if (stored.universe != Universe{0})
      text += fmt::format("{{{}}} : ", listed(constants_up_to(stored.universe), " "));
    if (!stored.assumed.empty()) text += listed(stored.assumed, ", ") + " ?- ";
    text += listed({&stored.goal, 1}, "");
    text += fmt::format("  /* suspended on {} */", listed(stored.keys, ", "));
  }
  std::ostream* sink = builtins_.streams().output(Term::stream(front::kStdOut));
  if (sink == nullptr) throw RuntimeError("'print_constraints' needs std_out, which is closed");
  try {
    write_bytes(*sink, text + '\n');
  } catch (const std::system_error& error) {
    throw RuntimeError("'print_constraints' failed on std_out: " + error.code().message());
  }
}

}  // namespace lamprey
