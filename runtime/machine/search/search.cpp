#include "runtime/machine/search/search.hpp"

#include "runtime/machine/state/inline_choice.hpp"
#include "unify/eta.hpp"
#include "unify/huet.hpp"

namespace lamprey {
namespace {

enum SearchNote : std::uint8_t {
  kNext,
  kDepth,
  kAlternative,
  kCircles,
  kLooksAhead,
  kPutOff,
  kSearchNotes
};
static_assert(kSearchNotes + 1 <= kSpareRegisters);

}  // namespace

const Instruction* Search::settle(const Instruction* pc) {
  const Stamp before = unifier_.store().waiting.now();
  if (!unifier_.settle()) return nullptr;
  if (is_looking_ahead()) return follow_lookahead(pc, before);
  if (options_.unification != Unification::Huet) return pc;
  // Looking ahead would show in a trace, and would change what a bound on the depth counts.
  return search(
      pc, {.looks_ahead = options_.looks_ahead && !options_.trace && !options_.huet_depth}, false);
}

const Instruction* Search::before_answer(const Instruction* pc) {
  return options_.unification == Unification::Late ? search(pc, {.looks_ahead = false}, false) : pc;
}

// Depth first, and always on the oldest flex-rigid pair.
const Instruction* Search::search(const Instruction* pc, Branch branch, bool has_just_looked) {
  running_at_ = pc;
  const Instruction* next = nullptr;
  for (;; has_just_looked = false) {
    if (unifier_.store().waiting.flex_rigid().empty()) {
      // A unifier with fewer circles was found in an earlier round.
      next = branch.circles > 0 ? nullptr : pc;
    } else if (!has_just_looked && begin_lookahead(pc, branch)) {
      next = pc;
    } else if (take_step(pc, branch)) {
      continue;
    }
    running_at_ = nullptr;
    return next;
  }
}

// From the first circular projection on, the search goes in rounds: round n finds the unifiers that
// take n of them.
bool Search::take_step(const Instruction* pc, Branch& branch) {
  Store& store = unifier_.store();
  HuetStep step(store, *store.waiting.flex_rigid().begin());
  if (!options_.huet_depth && step.find_circles(unifier_.occurs())) {
    if (branch.circles == kUncounted) {
      branch.circles = 0;
      push_choice(pc, Next::Round, branch);
    }
    if (branch.circles == 0) {
      step.drop_circles();
      ++circles_put_off_;
    }
  }
  const auto taken = static_cast<std::size_t>(branch.alternative);
  if (taken >= step.alternatives().size()) return false;
  if (options_.huet_depth && branch.depth >= *options_.huet_depth) {
    cut_short_at_ = pc;
    return false;
  }
  ++branch.alternative;
  if (taken + 1 < step.alternatives().size()) push_choice(pc, Next::Alternative, branch);
  ++branch.depth;
  branch.alternative = 0;
  if (step.alternatives()[taken].is_circular) --branch.circles;
  step.take(taken);
  return unifier_.settle(true);
}

void Search::push_choice(const Instruction* pc, Next next, const Branch& branch) {
  std::array<Term, kSearchNotes> notes{};
  notes[kNext] = Term::small(raw(next));
  notes[kDepth] = Term::small(branch.depth);
  notes[kAlternative] = Term::small(branch.alternative);
  notes[kCircles] = Term::small(branch.circles);
  notes[kLooksAhead] = Term::small(branch.looks_ahead ? 1 : 0);
  notes[kPutOff] = Term::small(circles_put_off_);
  push_inline_choice(state_, image_, pc, image_.support.retry_search, notes);
  has_pushed_alternative_ = has_pushed_alternative_ || next != Next::AfterLookahead;
  may_have_choices_ = true;
}

const Instruction* Search::retry() {
  std::array<Term, kSearchNotes> notes{};
  const Instruction* pc = pop_inline_choice(state_, notes);
  Branch branch{notes[kDepth].small_value(), notes[kAlternative].small_value(),
                notes[kCircles].small_value(), notes[kLooksAhead].small_value() != 0};
  const auto next = static_cast<Next>(notes[kNext].small_value());
  if (next == Next::AfterLookahead) return end_lookahead(pc, branch);
  if (next == Next::Round) {
    if (notes[kPutOff].small_value() == circles_put_off_) return nullptr;
    ++branch.circles;
    push_choice(pc, Next::Round, branch);
  }
  return search(pc, branch, true);
}

// Looking ahead.

bool Search::begin_lookahead(const Instruction* pc, const Branch& branch) {
  const Store& store = unifier_.store();
  if (!branch.looks_ahead || !is_safe_ahead(unfused(pc->op)) ||
      !bounds_.can_afford_run(store.huet_steps))
    return false;
  push_choice(pc, Next::AfterLookahead, branch);
  state_.checkpoint = state_.choice;
  has_turned_back_ = false;
  // Once the search goes in rounds, a unifier that is found ahead may belong to another round.
  may_commit_ = branch.circles == kUncounted;
  heads_found_ = store.waiting.heads_found();
  bounds_.impose();
  return true;
}

// Called whenever unification has settled during a look-ahead. Decides whether that is over.
const Instruction* Search::follow_lookahead(const Instruction* pc, Stamp last_settled) {
  may_commit_ = may_commit_ && !would_print_otherwise(last_settled);
  const bool is_solved = unifier_.store().waiting.flex_rigid().empty();
  if (!is_solved) return pc;

  // Another clause might lead to another unifier, and only the search knows which of them comes
  // first.
  const bool has_other_clauses = state_.choice != state_.checkpoint || state_.shallow != nullptr;
  if (!may_commit_ || has_other_clauses) return turn_back();
  drop_checkpoint();
  return pc;
}

// Whether the variable of a waiting pair has just got a value such as `f`, where the search would
// have written `x\ f x`.
bool Search::would_print_otherwise(Stamp last_settled) {
  Store& store = unifier_.store();
  return store.waiting.any_head_found_since(last_settled, [&](const WaitingPair& pair) {
    return is_eta_short(store, pair.head, pair.head_type);
  });
}

// The checkpoint is the newest choice point. All the work since then stays.
void Search::drop_checkpoint() {
  state_.pop_choice();
  if (state_.barrier == state_.checkpoint) state_.barrier = state_.choice;
  forget_checkpoint();
}

void Search::forget_checkpoint() {
  state_.checkpoint = nullptr;
  may_have_choices_ = has_pushed_alternative_;
  bounds_.lift();
}

// What is still unsettled may solve the pairs, and then there is no need to turn back.
const Instruction* Search::stop_looking_at(const Instruction* pc) {
  const Store& store = unifier_.store();
  return store.unsettled && store.due_goals.is_nothing() ? settle(pc) : turn_back();
}

const Instruction* Search::turn_back() {
  unifier_.abandon();
  state_.shallow = nullptr;
  state_.cut_to(state_.checkpoint);
  has_turned_back_ = true;
  return nullptr;
}

// The machine is back at the checkpoint, by failure or by turn_back().
const Instruction* Search::end_lookahead(const Instruction* pc, Branch branch) {
  forget_checkpoint();
  // If the work ahead gave some pair a head, it may rule out the search's next step too, so it is
  // worth looking again after this step.
  branch.looks_ahead = unifier_.store().waiting.heads_found() != heads_found_;
  if (has_turned_back_ || !branch.looks_ahead) bounds_.charge_vain_run();
  return has_turned_back_ ? search(pc, branch, true) : nullptr;
}

// Cuts.

Choice* Search::newest_choice_above(const Choice* level) const {
  for (Choice* choice = state_.choice; choice != level; choice = choice->previous) {
    if (choice->resume == image_.support.retry_search && choice != state_.checkpoint) return choice;
  }
  return nullptr;
}

const Instruction* Search::open_at() const {
  if (running_at_ != nullptr) return running_at_;
  Choice* choice = newest_choice_above(nullptr);
  return choice != nullptr ? place_of_inline_choice(*choice) : nullptr;
}

void Search::note_cut(const Choice* level, const Instruction* pc) {
  // The cut that ends a negation loses no answer, so it is not worth a note.
  Choice* dropped = pc[1].op == Op::fail ? nullptr : newest_choice_above(level);
  if (dropped != nullptr) dropped_at_ = place_of_inline_choice(*dropped);
}

// Unifies the two terms on trial, and undoes that. The trial decides nearly every case; if it
// leaves pairs unsettled, the negation runs in full, with a choice point.
const Instruction* Search::differ(const Instruction* pc) {
  Heap& heap = state_.heap;
  const Term left = state_.x[pc->a];
  const Term right = state_.x[pc->b];
  // The heads are reduced before the trial, so that this work is not undone with it.
  RenewableReducer& reducer = unifier_.store().reducer;
  if (!keys_agree(key_of(reducer.head_normalize(left)), key_of(reducer.head_normalize(right))))
    return pc + 1;
  Heap::Mark mark = heap.mark();
  Term* boundary = heap.boundary();
  heap.protect(mark.top);
  const bool unified = unifier_.unify(left, right);
  const bool is_decided = !unified || !unifier_.store().unsettled;
  unifier_.abandon();
  state_.undo(mark);
  heap.protect(boundary);
  if (!unified) return pc + 1;
  if (is_decided) return nullptr;

  push_inline_choice(state_, image_, pc + 1, image_.support.retry_inline, {});
  state_.x[0] = left;
  state_.x[1] = right;
  state_.x[2] = state_.level_of(state_.choice->previous);
  return image_.support.refute_equality;
}

}  // namespace lamprey
