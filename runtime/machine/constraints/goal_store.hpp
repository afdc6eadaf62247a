// The goals that wait. Each is a record on the heap, in one list of them all and in a list on each
// of its keys. A goal that leaves the store is only marked, and is taken out of a list when a walk
// meets it. So backtracking and the collector need nothing but the trail and two roots.
#pragma once

#include "runtime/code/image.hpp"
#include "unify/store.hpp"

namespace lamprey {

// What a goal needs to run where it was written.
struct GoalScope {
  Term context;
  Universe universe;
  // Store::reach.
  Term reach;
};

// A tuple: the fields below, and then its keys.
class StoredGoal {
 public:
  explicit StoredGoal(Term record) : record_(record.target()) {}
  // With a serial number of 0 it is only to be run, and is in no store.
  static StoredGoal make(Heap& heap, Term goal, const GoalScope& scope, std::int64_t serial = 0,
                         std::span<const Term> keys = {});

  Term term() const { return Term::pointer(record_); }
  Term goal() const { return record_[kGoal]; }
  GoalScope scope() const {
    return {record_[kContext], static_cast<Universe>(record_[kUniverse].small_value()),
            record_[kReach]};
  }
  // A newer goal has a higher one.
  std::int64_t serial() const { return record_[kSerial].small_value(); }
  bool is_stored() const { return serial() != 0; }
  void leave_store(Heap& heap) const { heap.assign(record_ + kSerial, Term::small(0)); }
  std::span<const Term> keys() const { return {record_ + kKeys, record_->count() + 1 - kKeys}; }

 private:
  enum Field : std::uint8_t { kGoal = 1, kContext, kUniverse, kReach, kSerial, kKeys };

  Term* record_;
};

// A list of goals is nothing, or a tuple [goal, rest].
Term link_to(Heap& heap, Term first, Term rest);
inline Term first_of(Term list) { return list.target()[1]; }
inline Term& rest_of(Term list) { return list.target()[2]; }

class GoalStore {
 public:
  // What isolate() sets aside.
  using Contents = std::array<Term, 2>;

  explicit GoalStore(Store& store)
      : store_(store), due_lists_(&store.heap.budget()), found_(&store.heap.budget()) {}

  // The keys are unbound variables. The goal is in head normal form.
  StoredGoal add(Term goal, const GoalScope& scope, std::span<Term> keys);
  // The key that `_` stands for. No program can bind it.
  Term common_key();
  bool is_common(Term key) const { return deref(key) == roots_[kCommonKey]; }

  // The next two give records, the newest first. They are valid until the next call of either.
  std::span<const Term> all();
  // Those that share a key with the goal.
  std::span<const Term> partners_of(StoredGoal goal);

  // Takes the goals that are due out of the store, and lists them in the order in which they run.
  Term take_due();

  // The store is empty, and has no rules, until backtracking or restore().
  Contents isolate();
  void restore(const Contents& contents);
  bool is_isolated() const { return is_isolated_ == Term::small(1); }

  std::span<Term> roots() { return roots_; }

 private:
  enum Root : std::uint8_t { kAll, kCommonKey };

  void gather(Term list);

  Store& store_;
  // The trail restores these two members.
  Contents roots_{Term::nothing(), Term::nothing()};
  Term is_isolated_ = Term::small(0);
  std::int64_t serial_ = 0;
  // When to go through the list of all goals again, so that those which have left can be freed.
  std::int64_t next_sweep_ = 0;
  WorkStack<Term> due_lists_;
  WorkStack<Term> found_;
};

}  // namespace lamprey
