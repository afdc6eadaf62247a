#include "runtime/machine/constraints/rules.hpp"

#include <boost/container/small_vector.hpp>

#include "runtime/builtins/term_parts.hpp"
#include "runtime/machine/observers/observer.hpp"

namespace lamprey {
namespace {

// The fields of the tuple that keeps what the trials set aside.
enum OuterField : std::uint8_t {
  kOuterContext,
  kOuterUniverse,
  kOuterReach,
  kOuterGoals,
  kOuterKey,
  kOuterDue,
  kOuterFields
};

using Pattern = front::StoreRule::Pattern;

Term names_of(Heap& heap, Universe count, Universe before, front::StoreRule::Names form) {
  if (form == front::StoreRule::Names::Counted) return Term::small(raw(count));
  const std::vector<Term> all = constants_up_to(Universe{raw(before) + raw(count)});
  return list_of(heap, std::span(all).subspan(raw(before)));
}

}  // namespace

Rules::Rules(State& state, const Image& image, Store& store, GoalStore& goals, Waker& waker,
             Observer* observer)
    : state_(state),
      image_(image),
      store_(store),
      goals_(goals),
      waker_(waker),
      observer_(observer),
      trials_(state.heap.watchdog()),
      freezer_(store) {
  for (const front::RuleBlock& block : image.program.rule_blocks) {
    for (const front::ConstantId predicate : block.predicates) blocks_[predicate] = &block;
  }
}

const front::RuleBlock* Rules::block_of(StoredGoal goal) const {
  const std::optional<front::ConstantId> predicate = predicate_of(goal);
  const auto found = predicate && !blocks_.empty() ? blocks_.find(*predicate) : blocks_.end();
  return found != blocks_.end() ? found->second : nullptr;
}

const Instruction* Rules::try_on(StoredGoal goal, const Instruction* then) {
  const front::RuleBlock* block = block_of(goal);
  if (block == nullptr || block->rules.empty() || goals_.is_isolated()) return then;
  Heap& heap = state_.heap;
  boost::container::small_vector<Term, 16> found{goal.term()};
  const bool needs_partners = std::ranges::any_of(block->rules, [&](const front::StoreRule& rule) {
    return rule.patterns.size() > 1 &&
           std::ranges::count(rule.patterns, predicate_of(goal), &Pattern::predicate) > 0;
  });
  if (needs_partners) {
    std::ranges::copy_if(goals_.partners_of(goal), std::back_inserter(found),
                         [&](Term partner) { return block_of(StoredGoal(partner)) == block; });
  }
  const NewNode candidates = heap.tuple(found.size());
  std::ranges::copy(found, candidates.fields);

  const NewNode outer = heap.tuple(kOuterFields);
  const GoalStore::Contents contents = goals_.isolate();
  std::ranges::copy(std::array{state_.context, Term::small(raw(state_.universe)), store_.reach,
                               contents[0], contents[1], Term::nothing()},
                    outer.fields);
  state_.push_frame(kTrialSlots);
  slots_ = state_.frame->slots();
  slots_[kCandidates] = candidates.term;
  slots_[kNewGoals] = Term::nothing();
  slots_[kOuterState] = outer.term;
  then_ = then;
  trials_.begin(*block);
  return next_trial();
}

std::span<const Term> Rules::candidates() const {
  const Term* tuple = slots_[kCandidates].target();
  return {tuple + 1, tuple->count()};
}

const Instruction* Rules::next_trial() {
  slots_[kFrozen] = Term::nothing();
  if (!trials_.next(candidates())) return finish();
  state_.continuation = image_.support.in_trial;
  state_.push_choice(0, image_.support.after_trial);
  load_arguments();
  slots_[kFrozen] = freezer_.take_variables();
  waker_.enter(scope_);
  state_.barrier = state_.choice;
  const front::StoreRule& rule = trials_.rule();
  return image_.find_predicate(symbol_of(rule.clause), rule.arity)->clauses[0].alternative.code;
}

void Rules::load_arguments() {
  const std::vector<Pattern>& patterns = trials_.rule().patterns;
  Term* clauses = state_.x + patterns.size();
  Term* names = clauses + std::ranges::count(patterns, true, &Pattern::wants_clauses);
  scope_ = {Term::nothing(), Universe{0}, StoredGoal(candidates()[0]).scope().reach};
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const StoredGoal goal(candidates()[trials_.chosen()[i]]);
    const GoalScope own = goal.scope();
    state_.x[i] = freezer_.freeze(goal.goal(), scope_.universe);
    if (patterns[i].wants_clauses) {
      const std::vector<Term> heads =
          freezer_.assumed_heads(own.context, own.universe, &trials_.block().shown);
      *clauses++ = freezer_.freeze(list_of(state_.heap, heads), scope_.universe);
    }
    if (patterns[i].names != front::StoreRule::Names::Unwanted)
      *names++ = names_of(state_.heap, own.universe, scope_.universe, patterns[i].names);
    scope_.universe = Universe{raw(scope_.universe) + raw(own.universe)};
    if (own.reach == Store::reach_of(kNotGround)) scope_.reach = own.reach;
  }
}

const Instruction* Rules::after_failure() {
  state_.pop_choice();
  return next_trial();
}

// A frozen variable has all that it can see for arguments, so the real one must become a function
// of those too. The goals that this wakes are kept from the guards that are still to run.
void Rules::raise_frozen(Term variables) {
  Heap& heap = state_.heap;
  Term* table = variables.target();
  for (Term& variable : std::span(table + 1, table->count())) {
    const Term value = deref(variable);
    if (!is_variable(value) || header_of(value).universe() == Universe{0}) continue;
    Term& due = slots_[kOuterState].target()[1 + kOuterDue];
    heap.assign_outside(&store_.due_goals, due);
    heap.assign(&variable, parts_of(store_, value).head);
    heap.assign(&due, store_.due_goals);
    heap.assign_outside(&store_.due_goals, Term::nothing());
  }
}

// A number stands for so many of the last names.
std::vector<Term> Rules::names_in(Term names) {
  names = store_.reducer.head_normalize(names);
  std::vector<Term> found;
  if (names.is_small() && names.small_value() >= 0 && names.small_value() <= raw(scope_.universe)) {
    found = constants_up_to(scope_.universe);
    found.erase(found.begin(), found.end() - static_cast<std::ptrdiff_t>(names.small_value()));
    return found;
  }
  const Term end = for_each_element(
      store_, names, [&](Term name) { found.push_back(store_.reducer.head_normalize(name)); });
  if (end != Term::constant(symbol_of(front::ConstantId::Nil)) ||
      !std::ranges::all_of(found, [](Term name) { return name.is(AtomKind::Local); }))
    throw RuntimeError("the names of a rule's new goal are no list of pi constants");
  return found;
}

const Instruction* Rules::fire(Term arguments) {
  Choice* trial = state_.choice;
  while (trial != nullptr && trial->resume != image_.support.after_trial) trial = trial->previous;
  if (trial == nullptr) throw RuntimeError("a rule can only be run on stored goals");
  if (!goals_.all().empty()) throw RuntimeError("the guard of a rule has left a goal stored");
  boost::container::small_vector<Term, 2> given;
  for_each_element(store_, arguments, [&](Term argument) { given.push_back(argument); });
  const std::vector<Term> names = given.size() > 1 ? names_in(given[1]) : std::vector<Term>{};

  for (std::size_t i = 0; i < trials_.chosen().size(); ++i) {
    if (!trials_.rule().patterns[i].is_removed) continue;
    const StoredGoal removed(candidates()[trials_.chosen()[i]]);
    removed.leave_store(state_.heap);
    if (observer_ != nullptr) observer_->stored("remove", removed.goal());
  }
  raise_frozen(slots_[kFrozen]);
  if (!given.empty()) {
    Freezer::Thawing how{slots_[kFrozen], trial->heap.top};
    if (given.size() > 1) how.names = names;
    const GoalScope scope{Term::nothing(),
                          how.names ? static_cast<Universe>(names.size()) : scope_.universe,
                          store_.reach};
    const StoredGoal goal = StoredGoal::make(state_.heap, freezer_.thaw(given[0], how), scope);
    slots_[kNewGoals] = link_to(state_.heap, goal.term(), slots_[kNewGoals]);
  }
  state_.frame = trial->frame;
  state_.cut_to(trial->previous);
  return next_trial();
}

const Instruction* Rules::finish() {
  const Term* outer = slots_[kOuterState].target() + 1;
  Term new_goals = Term::nothing();
  for (Term last = slots_[kNewGoals]; !last.is_nothing(); last = rest_of(last))
    new_goals = link_to(state_.heap, first_of(last), new_goals);
  state_.pop_frame();
  waker_.enter({outer[kOuterContext], static_cast<Universe>(outer[kOuterUniverse].small_value()),
                outer[kOuterReach]});
  goals_.restore({outer[kOuterGoals], outer[kOuterKey]});
  if (!outer[kOuterDue].is_nothing()) {
    state_.heap.assign_outside(&store_.due_goals, outer[kOuterDue]);
    store_.unsettled = true;
  }
  return waker_.interrupt(then_, new_goals);
}

}  // namespace lamprey
