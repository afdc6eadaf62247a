#include "unify/unifier.hpp"

#include "unify/remake.hpp"
#include "unify/stepwise.hpp"
#include "unify/typing.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {
namespace {

Term* variable_of(Term flexible) { return variable_at(spine_of(flexible).head); }

// Whether `a` is the one to bind. It is the one of the higher universe, so that the other needs no
// raising; or else the one with the later seat, which backtracking is likely to free sooner. Where
// a goal would wake, a program can see the choice, and so it is the younger.
bool yields_to(const Term* a, const Term* b) {
  if (a->universe() != b->universe()) return a->universe() > b->universe();
  if (!a->is_watched() && !b->is_watched()) [[likely]]
    return a > b;
  return has_goals(a) || has_goals(b) ? birthplace_of(a) > birthplace_of(b)
                                      : seat_of(a) > seat_of(b);
}

// Whether no answer can show which of the two was bound to the other.
bool is_free_choice(const Term* a, const Term* b, const TypeTable& types) {
  return a->universe() == b->universe() && !has_attachments(a) && !has_attachments(b) &&
         types.is_first_order(a->type()) && types.is_first_order(b->type());
}

Pair swapped(const Pair& pair) { return {pair.right, pair.left, pair.depth}; }

}  // namespace

[[gnu::noinline]] LAMPREY_FLATTEN void Unifier::join(Term* a, Term* b) {
  const TypeTable& types = store_.signature.types;
  if (!yields_to(a, b)) std::swap(a, b);
  // Leaving unbound the variable at the end of the longer chain keeps chains of variables short.
  if (a->rank() > b->rank() && is_free_choice(a, b, types)) std::swap(a, b);
  const bool are_plain = !a->is_watched() && !b->is_watched();
  // Not trailed: neither a higher rank nor a missing mark "unheld" can make a later step wrong.
  *b = (a->rank() == b->rank() ? b->promoted() : *b).held();
  if (a->type() != b->type() && !types[b->type()].exact && types[a->type()].exact) {
    store_.heap.assign(b, b->with_type(a->type()));
  }
  // Nearly always there is no pair to wake, and no age or type to hand on.
  if (are_plain && b < a) [[likely]]
    return store_.heap.assign(a, Term::pointer(b));
  if (const Term type = run_time_type(a); !type.is_nothing())
    b = give_run_time_type(store_, b, type);
  store_.alias(a, b);
}

[[gnu::noinline]] LAMPREY_FLATTEN bool Unifier::solve_run(const Term* left, const Term* right,
                                                          std::uint32_t count, Level depth) {
  const bool solved = parts_.all_parts(
      {left, right, count, depth}, [this](const Pair& next) { return try_bind(next); },
      [this](const Pair& next) { return higher_order_step(next.left, next.right, next.depth); });
  parts_.clear();
  return solved;
}

// As try_bind() outside all binders, but it declines where the occurs check would need a walk.
inline bool Unifier::try_bind_at_once(const Pair& pair) {
  Term variable = pair.left;
  Term value = pair.right;
  if (!is_variable(variable)) {
    if (!is_variable(value)) return false;
    std::swap(variable, value);
  }
  if (is_variable(value)) {
    join(variable.target(), value.target());
    return true;
  }
  if (!occurs_.admits_at_once(header_of(variable), value)) return false;
  store_.bind(variable.target(), value);
  return true;
}

[[gnu::noinline]] LAMPREY_FLATTEN bool Unifier::solve_structures(Term left, Term right) {
  using Skimmed = Decomposer::Skimmed;
  Decomposer::Run run{};
  Pair pair{left, right, Level{0}};
  if (!Decomposer::open_structures(pair, run)) return false;
  const Skimmed skimmed =
      parts_.skim<false>(run, pair, [this](const Pair& next) { return try_bind_at_once(next); });
  return skimmed == Skimmed::Stuck ? solve_run(run.left, run.right, run.count, Level{0})
                                   : skimmed == Skimmed::Finished;
}

LAMPREY_FLATTEN bool Unifier::unify_distinct(Term left, Term right) {
  if (left.is_structure() && right.is_structure()) return solve_structures(left, right);
  const bool is_left = is_variable(left);
  if (!is_left && !is_variable(right)) return solve_distinct(left, right);
  Term* variable = (is_left ? left : right).target();
  const Term value = is_left ? right : left;
  if (is_variable(value) || !occurs_.admits_at_once(*variable, value))
    return unify_variable(left, right);
  store_.bind(variable, value);
  return true;
}

[[gnu::noinline]] bool Unifier::unify_variable(Term left, Term right) {
  if (try_bind({left, right, Level{0}})) return true;
  hold(left);
  hold(right);
  return solve_distinct(left, right);
}

// Out of line, so that unify_distinct() needs no frame for the pair.
[[gnu::noinline]] bool Unifier::solve_distinct(Term left, Term right) {
  return solve({left, right, Level{0}});
}

// Takes a pair of which a side is flexible, or is an abstraction. Both sides are in head normal
// form, except that the body of an abstraction may not be.
[[gnu::noinline]] bool Unifier::higher_order_step(Term left_term, Term right_term, Level depth) {
  const Pair pair{left_term, right_term, depth};
  if (!pair.left.is_abstraction() && !pair.right.is_abstraction()) {
    // A variable that reduction has only now shown may still take the other side unreduced.
    return pair.left == pair.right || try_bind(pair) || step_on_bodies(pair);
  }
  const HeadNormalForm left = store_.normalize_leaving_packed(pair.left);
  const HeadNormalForm right = store_.normalize_leaving_packed(pair.right);
  if (is_flexible(left.body) || is_flexible(right.body)) {
    // By η, x\ F x is just the variable F, which may then take the whole of the other side as it
    // is.
    const auto shortened = [](HeadNormalForm form, Term whole) {
      const Term variable = expanded_variable(form);
      return variable.is_nothing() ? deref(whole) : variable;
    };
    const Pair plain{shortened(left, pair.left), shortened(right, pair.right), pair.depth};
    if (plain.left == plain.right || try_bind(plain)) return true;
    if (store_.program_has_wildcards() && holds_wildcards_for(plain)) [[unlikely]]
      return take_wildcards_whole(plain, pair);
  }
  return step_on_bodies(parts_.align(left, right, pair.depth));
}

bool Unifier::step_on_bodies(const Pair& pair) {
  if (store_.program_has_wildcards() && (is_marked(pair.left) || is_marked(pair.right)))
      [[unlikely]]
    return step_past_marks(pair);
  const bool right_flexible = is_flexible(pair.right);
  if (is_flexible(pair.left)) return right_flexible ? flex_flex(pair) : flex_rigid(pair);
  return right_flexible ? flex_rigid(swapped(pair)) : parts_.decompose(pair);
}

// Whether one side is flexible, and the other an abstraction with wildcards.
[[gnu::noinline]] bool Unifier::holds_wildcards_for(Pair pair) {
  if (pair.left.is_abstraction()) pair = swapped(pair);
  return is_flexible(pair.left) && !is_marked(pair.left) &&
         !occurs_.admits(store_.mark, kNotGround, pair.right);
}

// If it can, the flexible side takes the abstraction as it is. After η, the variables that replace
// the wildcards would see the abstraction's own binders. `shortened` is the pair without η-redexes.
[[gnu::noinline]] bool Unifier::take_wildcards_whole(const Pair& shortened, const Pair& pair) {
  const Pair ordered = shortened.left.is_abstraction() ? swapped(shortened) : shortened;
  if (patterns_.solve(ordered) == Outcome::Solved) return true;
  const HeadNormalForm left = store_.normalize(pair.left);
  return step_on_bodies(parts_.align(left, store_.normalize(pair.right), pair.depth));
}

[[gnu::noinline]] bool Unifier::step_past_marks(const Pair& pair) {
  const HeadNormalForm left = unwrap(store_, {Level{0}, pair.left});
  const HeadNormalForm right = unwrap(store_, {Level{0}, pair.right});
  if (is_wildcard(left.body) || is_wildcard(right.body)) return true;
  const Pair bodies = unpacked(parts_.align(left, right, pair.depth));
  return bodies.left == bodies.right || step_on_bodies(bodies);
}

bool Unifier::flex_rigid(const Pair& pair) {
  const Outcome outcome = store_.conditions.huet_only && is_application(pair.left)
                              ? solve_stepwise(store_, occurs_, patterns_, pair)
                              : patterns_.solve(pair);
  if (outcome != Outcome::Outside) return outcome == Outcome::Solved;
  const Pair plain = unpacked(pair);
  const bool may_occur = !occurs_.admits(variable_of(plain.left), kNotGround, plain.right);
  if (may_occur && equality_.is_circular(plain)) return false;
  delay(plain, true, may_occur);
  return true;
}

bool Unifier::flex_flex(Pair pair) {
  Outcome outcome = Outcome::Outside;
  if (variable_of(pair.left) == variable_of(pair.right)) {
    outcome = patterns_.solve_same_head(pair);
    if (outcome == Outcome::Outside && equality_.holds(pair)) return true;
  } else {
    const bool left_first = yields_to(variable_of(pair.left), variable_of(pair.right));
    outcome = patterns_.solve(left_first ? pair : swapped(pair));
    if (outcome == Outcome::Outside)
      outcome = patterns_.solve(unpacked(left_first ? swapped(pair) : pair));
  }
  if (outcome == Outcome::Outside) delay(unpacked(pair), false, true);
  return outcome != Outcome::Failed;
}

// Only the pattern solver knows of packed heads, so a pair that it leaves to others gets plain
// ones. A side that it has unpacked itself must be normalised again too.
Pair Unifier::unpacked(const Pair& pair) {
  const Term left = store_.reducer.head_normalize(pair.left);
  return {left, store_.reducer.head_normalize(pair.right), pair.depth};
}

void Unifier::delay(const Pair& pair, bool is_flex_rigid, bool watch_both) {
  Heap& heap = store_.heap;
  store_.waiting.add(heap.abstract(pair.depth, pair.left, true),
                     heap.abstract(pair.depth, pair.right, true), is_flex_rigid, watch_both);
  store_.unsettled = store_.unsettled || is_flex_rigid;
}

bool Unifier::settle(bool after_step) {
  for (std::size_t next = 0;;) {
    Pair pair{};
    if (next < store_.agenda.size()) {
      pair = store_.agenda[next++];
    } else if (const WaitingPair* woken = store_.waiting.take_woken(after_step)) {
      pair = {woken->flexible, woken->other, Level{0}};
      store_.heap.watchdog().tick();
    } else {
      abandon();
      return true;
    }
    if (!solve(pair)) return false;
  }
}

void Unifier::abandon() {
  store_.agenda.clear();
  store_.waiting.forget_woken();
  store_.unsettled = !store_.due_goals.is_nothing();
}

void Unifier::recover() {
  abandon();
  remake(occurs_, store_);
  remake(parts_, store_);
  remake(patterns_, store_);
  remake(equality_, store_);
  store_.reducer.renew();
}

}  // namespace lamprey
