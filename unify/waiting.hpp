// The pairs that pattern unification cannot decide. Each waits until a binding touches one of its
// variables: such a variable is marked as watched and carries the stamps of its pairs.
//
// Pairs are ordered by age. When a pair is woken and solved again, the pairs that this leaves are
// its heirs, and take its place in the order. So the order does not depend on which bindings happen
// to wake a pair; that varies with what the strategy has reduced.
//
// Every change takes a new stamp from a clock, and only the clock is trailed. So backtracking does
// nothing here; before its next use, this class undoes every change that is newer than the clock.
#pragma once

#include <boost/container/small_vector.hpp>
#include <boost/intrusive/list.hpp>
#include <boost/intrusive/set.hpp>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "lamprey/heap.hpp"
#include "unify/variables.hpp"
#include "unify/visited.hpp"

namespace lamprey {

enum class Stamp : std::int64_t {};

// A list of numbers, compared as words in a dictionary are; the lesser is the older. So there is
// always room for a new age between two others: [3] < [3, -9, 10] < [4].
using Age = boost::container::small_vector<std::int64_t, 1>;

using Unlinking = boost::intrusive::link_mode<boost::intrusive::auto_unlink>;

struct WaitingPair : boost::intrusive::set_base_hook<Unlinking>,
                     boost::intrusive::list_base_hook<Unlinking> {
  friend bool operator<(const WaitingPair& a, const WaitingPair& b) { return a.age < b.age; }
  bool head_is_bound() const { return is_flex_rigid && !head.target()->is_header(); }

  // Both are closed and have the same number of binders. The head of `flexible` is a variable.
  Term flexible;
  Term other;
  // Of a flex-rigid pair: a reference to that variable, and its type.
  Term head;
  TypeId head_type{};
  bool is_flex_rigid = false;
  Age age;
  Stamp born{};
  // When it was woken, if it no longer waits. Backtracking may bring it back.
  std::optional<Stamp> retired;
};

class WaitingPairs {
 public:
  using List = boost::intrusive::multiset<WaitingPair, boost::intrusive::constant_time_size<false>>;

  explicit WaitingPairs(Heap& heap);

  // The pair is retried when a variable of `flexible`, or with `watch_both` of `other`, changes.
  void add(Term flexible, Term other, bool is_flex_rigid, bool watch_both);
  void for_each_pair_on(const Term* variable, const std::function<void(WaitingPair&)>& visit);
  // Called before a watched variable changes.
  void touch(const Term* variable);
  // Retires a pair that a change has touched and returns it, or null. The pairs that are added next
  // are its heirs. `after_step` says that a step of Huet's search made the change; the oldest pair
  // is then taken first.
  const WaitingPair* take_woken(bool after_step);
  void forget_woken();
  // How often a flex-rigid pair has got a head. Backtracking does not take this back.
  std::uint64_t heads_found() const { return heads_found_; }

  Stamp now() const { return Stamp{clock_.small_value()}; }
  // Whether `test` holds of some pair that waited at that time, and whose head variable has been
  // bound since. The collector must not have run in between, since it drops retired pairs.
  bool any_head_found_since(Stamp time, const std::function<bool(const WaitingPair&)>& test);

  // Oldest first.
  const List& flex_rigid() { return catch_up(flex_rigid_); }
  const List& flex_flex() { return catch_up(flex_flex_); }

  // For the collector.

  // The one cell here that the trail restores.
  const Term* clock() const { return &clock_; }
  // The memory that pairs have taken since the last call, in cells; only a collection frees it.
  std::size_t take_cells() { return std::exchange(added_, 0) * sizeof(WaitingPair) / sizeof(Term); }
  // `returns` are the times that backtracking can go back to, in order. Drops the pairs that wait
  // at none of those times, and do not wait now.
  void sweep(std::span<const Stamp> returns);
  void for_each_term(const std::function<void(Term&)>& visit);

 private:
  Stamp tick();
  const List& catch_up(const List& list);
  void catch_up();
  void enlist(WaitingPair& pair) { (pair.is_flex_rigid ? flex_rigid_ : flex_flex_).insert(pair); }
  void put_oldest_woken_on_top();
  Age age_for(const WaitingPair& pair);
  WaitingPair* find_waiting(Stamp born);
  void watch_variables(Term term, Stamp pair);
  void watch(Term* variable, Stamp pair);

  Heap& heap_;
  Term clock_ = Term::small(0);
  List flex_rigid_;
  List flex_flex_;
  // In the order of their retirement.
  boost::intrusive::list<WaitingPair, boost::intrusive::constant_time_size<false>> retired_;
  std::pmr::map<Stamp, WaitingPair> pairs_;
  WorkStack<WaitingPair*> woken_;
  // After a step of the search, so many of the first woken pairs form a priority queue by age.
  std::size_t woken_in_heap_ = 0;
  // The woken pair that is being solved, and whether it has an heir yet.
  const WaitingPair* parent_ = nullptr;
  bool has_heir_ = false;
  bool is_after_step_ = false;
  std::uint64_t heads_found_ = 0;
  std::size_t added_ = 0;
  WorkStack<Term> unvisited_;
  Visited visited_;
};

}  // namespace lamprey
