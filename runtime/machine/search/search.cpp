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
  // A trace shows every call, and a bound on the depth counts every step.
  return search(
      pc, {.looks_ahead = options_.looks_ahead && !options_.trace && !options_.huet_depth}, false);
}

const Instruction* Search::before_answer(const Instruction* pc) {
  if (is_looking_ahead()) return give_up_looking();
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
  watches_cuts_ = true;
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
  const bool cuts_next = unfused(pc->op) == Op::cut || unfused(pc->op) == Op::neck_cut;
  if (!branch.looks_ahead || cuts_next || !budget_.begin(state_.inferences(), store.huet_steps))
    return false;
  push_choice(pc, Next::AfterLookahead, branch);
  state_.checkpoint = state_.choice;
  has_given_up_ = false;
  // The unifier that it would find belongs to some round, which need not be this one.
  may_commit_ = branch.circles == kUncounted;
  heads_found_ = store.waiting.heads_found();
  began_at_ = store.waiting.now();
  cells_allocated_ = state_.heap.cells_allocated();
  return true;
}

const Instruction* Search::follow_lookahead(const Instruction* pc, Stamp last_settled) {
  Store& store = unifier_.store();
  // Pairs that the search would have solved pile up meanwhile, and must leave memory to spare.
  constexpr std::size_t kMemoryPerChange = 4096;
  const auto changes = static_cast<std::size_t>(raw(store.waiting.now()) - raw(began_at_));
  if (changes > options_.max_memory / kMemoryPerChange) return give_up_looking();
  // The answer must also print as the search would have written it.
  may_commit_ = may_commit_ &&
                !store.waiting.any_head_found_since(last_settled, [&](const WaitingPair& pair) {
                  return is_eta_short(store, pair.head, pair.head_type);
                });
  if (!store.waiting.flex_rigid().empty()) return pc;
  // Under a newer choice there may be other unifiers, and the search must say which comes first.
  if (!may_commit_ || state_.choice != state_.checkpoint || state_.shallow != nullptr)
    return give_up_looking();
  state_.pop_choice();
  if (state_.barrier == state_.checkpoint) state_.barrier = state_.choice;
  state_.checkpoint = nullptr;
  watches_cuts_ = has_pushed_alternative_;
  return pc;
}

bool Search::has_built_too_much() const {
  constexpr std::uint64_t kMostCells = std::uint64_t{1} << 22U;
  return is_looking_ahead() && state_.heap.cells_allocated() - cells_allocated_ > kMostCells;
}

const Instruction* Search::give_up_looking() {
  unifier_.abandon();
  state_.shallow = nullptr;
  state_.cut_to(state_.checkpoint);
  has_given_up_ = true;
  return nullptr;
}

// If the work ahead gave some pair a head, it may rule out the next step too.
const Instruction* Search::end_lookahead(const Instruction* pc, Branch branch) {
  state_.checkpoint = nullptr;
  watches_cuts_ = has_pushed_alternative_;
  branch.looks_ahead = unifier_.store().waiting.heads_found() != heads_found_;
  if (has_given_up_ || !branch.looks_ahead) budget_.was_in_vain(state_.inferences());
  return has_given_up_ ? search(pc, branch, true) : nullptr;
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

bool Search::allows_cut(const Choice* level, const Instruction* pc) {
  if (is_looking_ahead()) return give_up_looking() != nullptr;
  // The cut of a negation loses nothing.
  Choice* dropped = pc[1].op == Op::fail ? nullptr : newest_choice_above(level);
  if (dropped != nullptr) dropped_at_ = place_of_inline_choice(*dropped);
  return true;
}

// A trial decides nearly every case. If it leaves pairs unsettled, the negation runs in full.
const Instruction* Search::differ(const Instruction* pc) {
  Heap& heap = state_.heap;
  const Term left = state_.x[pc->a];
  const Term right = state_.x[pc->b];
  // What the trial reduces is undone with it, so the heads are exposed before.
  Reducer& reducer = unifier_.store().reducer;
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
  if (is_looking_ahead()) return give_up_looking();
  if (is_decided) return nullptr;

  push_inline_choice(state_, image_, pc + 1, image_.support.retry_inline, {});
  state_.x[0] = left;
  state_.x[1] = right;
  state_.x[2] = state_.level_of(state_.choice->previous);
  return image_.support.refute_equality;
}

}  // namespace lamprey
