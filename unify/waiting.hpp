// The pairs that pattern unification cannot decide. Each waits until a binding touches one of its
// variables: such a variable is marked as watched and carries the stamps of its pairs.
//
// Every change takes a new stamp from a clock, and only the clock is trailed. So backtracking does
// nothing here; before its next use, the store undoes whatever is newer than the clock.
#pragma once

#include <boost/intrusive/list.hpp>
#include <functional>
#include <map>
#include <optional>
#include <span>

#include "lamprey/heap.hpp"
#include "unify/visited.hpp"

namespace lamprey {

enum class Stamp : std::int64_t {};

struct WaitingPair
    : boost::intrusive::list_base_hook<boost::intrusive::link_mode<boost::intrusive::auto_unlink>> {
  // Both are closed and have the same number of binders. The head of `flexible` is a variable.
  Term flexible;
  Term other;
  bool is_flex_rigid = false;
  Stamp born{};
  std::optional<Stamp> retired;
};

// Moves a variable to a node that has room for its watchers and a label, and returns that.
Term* make_watched(Heap& heap, Term* variable);

class WaitingPairs {
 public:
  using List = boost::intrusive::list<WaitingPair, boost::intrusive::constant_time_size<false>>;

  explicit WaitingPairs(Heap& heap);

  // The pair is retried when a variable of `flexible`, or with `watch_both` of `other`, changes.
  void add(Term flexible, Term other, bool is_flex_rigid, bool watch_both);
  // Called before a watched variable changes.
  void touch(const Term* variable);
  // Takes a pair that a change has touched off its list, or returns null.
  const WaitingPair* take_woken();
  void forget_woken() { woken_.clear(); }

  // Oldest first.
  const List& flex_rigid() { return catch_up(flex_rigid_); }
  const List& flex_flex() { return catch_up(flex_flex_); }

  // For the collector: the cell that the trail restores, and every term that is held here. Pairs
  // that wait at none of the times in `returns`, which is sorted, nor now, are dropped first.
  const Term* clock() const { return &clock_; }
  void sweep(std::span<const Stamp> returns);
  void for_each_term(const std::function<void(Term&)>& visit);

 private:
  Stamp now() const { return Stamp{clock_.small_value()}; }
  Stamp tick();
  const List& catch_up(const List& list);
  void catch_up();
  void enlist(WaitingPair& pair);
  WaitingPair* find_waiting(Stamp born);
  void watch_variables(Term term, Stamp pair);
  void watch(Term* variable, Stamp pair);

  Heap& heap_;
  Term clock_ = Term::small(0);
  List flex_rigid_;
  List flex_flex_;
  // In the order of their retirement.
  List retired_;
  std::pmr::map<Stamp, WaitingPair> pairs_;
  WorkStack<Stamp> woken_;
  WorkStack<Term> unvisited_;
  Visited visited_;
};

}  // namespace lamprey
