#include "runtime/machine/constraints/goal_store.hpp"

namespace lamprey {
namespace {

Term from_first_stored(Term list) {
  while (!list.is_nothing() && !StoredGoal(first_of(list)).is_stored()) list = rest_of(list);
  return list;
}

}  // namespace

StoredGoal StoredGoal::make(Heap& heap, Term goal, const GoalScope& scope, std::int64_t serial,
                            std::span<const Term> keys) {
  const StoredGoal made(heap.tuple(kKeys - 1 + keys.size()).term);
  hold(made.record_[kGoal] = goal);
  made.record_[kContext] = scope.context;
  made.record_[kUniverse] = Term::small(raw(scope.universe));
  made.record_[kReach] = scope.reach;
  made.record_[kSerial] = Term::small(serial);
  std::ranges::copy(keys, made.record_ + kKeys);
  return made;
}

Term link_to(Heap& heap, Term first, Term rest) {
  const NewNode link = heap.tuple(2);
  link.fields[0] = first;
  link.fields[1] = rest;
  return link.term;
}

StoredGoal GoalStore::add(Term goal, const GoalScope& scope, std::span<Term> keys) {
  Heap& heap = store_.heap;
  for (Term& key : keys) key = Term::pointer(make_watched(heap, deref(key).target()));
  const StoredGoal made = StoredGoal::make(heap, goal, scope, ++serial_, keys);
  for (const Term key : keys) {
    Term& list = key.target()[kGoals];
    const Term rest = from_first_stored(list);
    const bool is_repeated = !rest.is_nothing() && first_of(rest) == made.term();
    if (!is_repeated) heap.assign(&list, link_to(heap, made.term(), rest));
  }
  heap.assign_outside(&roots_[kAll], link_to(heap, made.term(), from_first_stored(roots_[kAll])));
  if (serial_ >= next_sweep_) {
    constexpr std::int64_t kFewestBetweenSweeps = 256;
    next_sweep_ = serial_ + kFewestBetweenSweeps + 2 * std::ssize(all());
  }
  return made;
}

Term GoalStore::common_key() {
  Heap& heap = store_.heap;
  if (roots_[kCommonKey].is_nothing()) {
    heap.assign_outside(&roots_[kCommonKey],
                        Term::pointer(make_watched(heap, heap.variable(Universe{0}).target())));
  }
  return roots_[kCommonKey];
}

// Adds the stored goals of the list to `found_`, and unlinks those between them.
void GoalStore::gather(Term list) {
  for (list = from_first_stored(list); !list.is_nothing(); list = rest_of(list)) {
    found_.push(first_of(list));
    const Term rest = from_first_stored(rest_of(list));
    if (rest != rest_of(list)) store_.heap.assign(&rest_of(list), rest);
  }
}

std::span<const Term> GoalStore::all() {
  found_.clear();
  gather(roots_[kAll]);
  return found_.from(0);
}

std::span<const Term> GoalStore::partners_of(StoredGoal goal) {
  found_.clear();
  for (const Term key : goal.keys()) gather(key.target()[kGoals]);
  if (goal.keys().size() > 1)
    std::ranges::sort(found_, std::greater<>(), [](Term any) { return StoredGoal(any).serial(); });
  found_.truncate(
      static_cast<std::size_t>(std::unique(found_.begin(), found_.end()) - found_.begin()));
  // The goal itself is the newest.
  return found_.from(found_.empty() ? 0 : 1);
}

// The goals of the key that was bound last run first, and those of one key the newest first. A goal
// with two such keys belongs to the one that was bound first.
Term GoalStore::take_due() {
  Heap& heap = store_.heap;
  due_lists_.clear();
  for (Term due = store_.due_goals; !due.is_nothing(); due = rest_of(due))
    due_lists_.push(first_of(due));
  heap.assign_outside(&store_.due_goals, Term::nothing());
  Term goals = Term::nothing();
  while (!due_lists_.empty()) {
    found_.clear();
    for (Term list = due_lists_.pop(); !list.is_nothing(); list = rest_of(list)) {
      const StoredGoal goal(first_of(list));
      if (!goal.is_stored()) continue;
      goal.leave_store(heap);
      found_.push(goal.term());
    }
    while (!found_.empty()) goals = link_to(heap, found_.pop(), goals);
  }
  return goals;
}

GoalStore::Contents GoalStore::isolate() {
  const Contents contents = roots_;
  for (Term& root : roots_) store_.heap.assign_outside(&root, Term::nothing());
  store_.heap.assign_outside(&is_isolated_, Term::small(1));
  return contents;
}

void GoalStore::restore(const Contents& contents) {
  for (const Root root : {kAll, kCommonKey})
    store_.heap.assign_outside(&roots_.at(root), contents.at(root));
  store_.heap.assign_outside(&is_isolated_, Term::small(0));
}

}  // namespace lamprey
