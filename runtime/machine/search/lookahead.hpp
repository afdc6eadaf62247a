// Before Huet's search takes a step, the machine leaves a checkpoint and runs ahead with the pairs
// still waiting. One of three things ends that:
//
//   - It fails back to the checkpoint. Then no unifier would have succeeded, and none is sought.
//   - No flex-rigid pair and no newer choice is left. Then exactly one unifier would have
//     succeeded, which is now there, and the checkpoint is dropped.
//   - Anything else happens: an instruction that is not known to be safe, an error, a limit, or
//     the end of its allowance. Then it turns back to the checkpoint, and the search takes its
//     step after all.
//
// So the answers are those of searching at once, in the same order. This file says which
// instructions are safe, and has all the bounds; search.cpp does the rest.
#pragma once

#include "runtime/machine/state/state.hpp"

namespace lamprey {

// An instruction is safe if backtracking undoes all that it does, and no later binding could change
// its outcome. To unify is safe: terms that clash stay so. To match an input is not, since it fails
// on a variable that the search may yet bind. An error is always safe, since it turns the machine
// back.
constexpr bool is_safe_ahead(Op op) {
  using enum Op;
  constexpr std::array kSafe = {
      // clang-format off
      get_value, get_constant, get_ground, get_structure,
      unify_variable, unify_type_variable, unify_value, unify_constant,
      put_constant, put_variable, put_typed_variable, put_type_variable, give_type, put_node,
      set_variable, set_value, set_constant, hold, move, load, store,
      evaluate, add, add_constant, subtract, multiply, divide, modulo, function, less, less_equal,
      allocate, deallocate, call, execute, call_goal, execute_goal, proceed, fail,
      collect_proceed, differ /* it stops of itself unless both terms are immediates */,
      neck, get_barrier, get_choice,
      enter_pi, leave_pi, get_context, set_context, assume, assume_library,
      protect_scope, restore_scope, enter_library,
      allow_wildcards, set_reach, new_if_wildcard, drop_wildcards,
      note_clause, retry_assumed, retry_merged, retry_search,
      // clang-format on
  };
  return std::ranges::find(kSafe, op) != kSafe.end();
}

// Keeps the runs that were in vain to a small share of all work, and each run to a share of the
// memory. Work is counted in calls; the watchdog's ticks and the heap's cells count as fractions of
// a call.
class LookaheadBounds {
 public:
  explicit LookaheadBounds(const State& state) : state_(state) {}
  ~LookaheadBounds() { lift(); }
  LookaheadBounds(const LookaheadBounds&) = delete;
  LookaheadBounds& operator=(const LookaheadBounds&) = delete;

  // Takes the number of the search's steps so far.
  bool can_afford_run(std::uint64_t steps);
  // Until lift(), a run that oversteps the bounds gets an exception: from check(), from the
  // watchdog, or from whatever asks for memory.
  void impose();
  void check();
  void lift();
  void charge_vain_run();

 private:
  std::uint64_t work() const;

  const State& state_;
  std::uint64_t wasted_ = 0;
  std::uint64_t last_wasted_ = 0;
  // Of the present run.
  std::uint64_t began_at_ = 0;
  std::uint64_t allowed_ = 0;
  std::size_t most_memory_ = 0;
};

}  // namespace lamprey
