// Huet's search as part of the machine: when it runs, and its choice points. The functions that
// return an instruction say where to go on, or null to backtrack.
#pragma once

#include "lamprey/options.hpp"
#include "runtime/machine/search/lookahead.hpp"
#include "runtime/machine/state/state.hpp"
#include "unify/unifier.hpp"

namespace lamprey {

class Search {
 public:
  Search(State& state, const Image& image, Unifier& unifier, const Options& options)
      : state_(state), image_(image), unifier_(unifier), options_(options), bounds_(state) {}

  // Finishes the unification that came before `pc`.
  const Instruction* settle(const Instruction* pc);
  const Instruction* before_answer(const Instruction* pc);
  const Instruction* retry();
  // not (X = Y)
  const Instruction* differ(const Instruction* pc);

  // False while the search has no choice point and no checkpoint, so that one test rules out both.
  bool may_have_choices() const { return may_have_choices_; }
  // Before the cut at `pc`, which goes back to `level`.
  void note_cut(const Choice* level, const Instruction* pc);

  bool is_looking_ahead() const { return state_.checkpoint != nullptr; }
  LookaheadBounds& lookahead_bounds() { return bounds_; }
  // For an instruction that is not safe ahead. It is run again if the look-ahead ends well.
  [[gnu::cold]] const Instruction* stop_looking_at(const Instruction* pc);
  // Stops looking ahead. The caller backtracks next, to the checkpoint.
  const Instruction* turn_back();

  // For messages. Each gives the instruction at which a search had started, or null.

  // The last search that --huet-depth pruned.
  const Instruction* cut_short_at() const { return cut_short_at_; }
  // The last whose choices a cut dropped.
  const Instruction* dropped_at() const { return dropped_at_; }
  // The one that is running, or else the one with the newest choice point.
  const Instruction* open_at() const;
  const Instruction* running_at() const { return running_at_; }

 private:
  static constexpr std::int64_t kUncounted = -1;

  // How far one branch has come.
  struct Branch {
    std::int64_t depth = 0;
    std::int64_t alternative = 0;
    // The circular projections that it has yet to take, once the search has met one.
    std::int64_t circles = kUncounted;
    bool looks_ahead = true;
  };
  // What a choice point of the search goes on with.
  enum class Next : std::uint8_t { Alternative, Round, AfterLookahead };

  const Instruction* search(const Instruction* pc, Branch branch, bool has_just_looked);
  bool take_step(const Instruction* pc, Branch& branch);
  bool begin_lookahead(const Instruction* pc, const Branch& branch);
  const Instruction* follow_lookahead(const Instruction* pc, Stamp last_settled);
  bool would_print_otherwise(Stamp last_settled);
  void drop_checkpoint();
  void forget_checkpoint();
  const Instruction* end_lookahead(const Instruction* pc, Branch branch);
  void push_choice(const Instruction* pc, Next next, const Branch& branch);
  Choice* newest_choice_above(const Choice* level) const;

  bool may_have_choices_ = false;
  State& state_;
  const Image& image_;
  Unifier& unifier_;
  const Options& options_;

  LookaheadBounds bounds_;
  bool has_turned_back_ = false;
  // Whether a unifier that the look-ahead finds may stand in for the search's own.
  bool may_commit_ = false;
  // WaitingPairs::heads_found() at the checkpoint.
  std::uint64_t heads_found_ = 0;

  // How often a circular projection was put off to a later round.
  std::int64_t circles_put_off_ = 0;
  bool has_pushed_alternative_ = false;
  const Instruction* running_at_ = nullptr;
  const Instruction* cut_short_at_ = nullptr;
  const Instruction* dropped_at_ = nullptr;
};

}  // namespace lamprey
