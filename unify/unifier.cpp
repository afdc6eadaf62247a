#include "unify/unifier.hpp"

#include "unify/stepwise.hpp"
#include "unify/typing.hpp"

namespace lamprey {
namespace {

Term head_of(Term body) { return spine_of(body).head; }

// Of two variables, the one to bind: the other then needs no raising, and outlives it.
bool yields_to(const Term* a, const Term* b) {
  return a->universe() != b->universe() ? a->universe() > b->universe() : a > b;
}

// Of two different words: whether one is a constant or a number that the other plainly is not.
bool clash(Term a, Term b) {
  return a.is_pointer() ? a.is_structure() && !b.is_pointer() : !b.is_pointer() || b.is_structure();
}

Pair swapped(const Pair& pair) { return {pair.right, pair.left, pair.depth}; }

}  // namespace

[[gnu::noinline]] void Unifier::join(Term* a, Term* b) {
  if (!yields_to(a, b)) std::swap(a, b);
  const TypeTable& types = store_.signature.types;
  // Where no answer can show which was bound, the chains are kept short.
  const bool is_free_choice = a->universe() == b->universe() && !a->is_watched() &&
                              !b->is_watched() && types.is_first_order(a->type()) &&
                              types.is_first_order(b->type());
  if (a->rank() > b->rank() && is_free_choice) std::swap(a, b);
  // Backtracking need take neither of these back.
  *b = (a->rank() == b->rank() ? b->promoted() : *b).held();
  if (a->type() != b->type() && !types[b->type()].exact && types[a->type()].exact) {
    store_.heap.assign(b, b->with_type(a->type()));
  }
  if (const Term type = run_time_type(a); !type.is_nothing()) [[unlikely]]
    b = give_run_time_type(store_, b, type);
  store_.bind(a, Term::pointer(b));
}

[[gnu::noinline]] LAMPREY_FLATTEN bool Unifier::solve(Term left, Term right, Level depth) {
  const bool solved = parts_.all_parts(
      {left, right, depth}, [this](const Pair& next) { return try_bind(next); },
      [this](const Pair& next) { return higher_order_step(next.left, next.right, next.depth); });
  parts_.clear();
  return solved;
}

[[gnu::noinline]] bool Unifier::solve_arguments(const Term* left, const Term* right,
                                                std::uint32_t count) {
  parts_.save({left + 1, right + 1, count - 1, Level{0}});
  return solve(fetch(*left), fetch(*right), Level{0});
}

// Most structures nest only in their last argument, and have leaves in the others. This takes the
// same steps as solve() for as long as that holds, and needs no stack.
[[gnu::noinline]] LAMPREY_FLATTEN bool Unifier::solve_structures(Term left, Term right) {
  const Term* a = left.cell<Tag::Structure>();
  const Term* b = right.cell<Tag::Structure>();
  if (!a->same_functor(*b)) return false;
  for (std::uint32_t count = a->arity(); count > 0; --count) {
    left = fetch(*++a);
    right = fetch(*++b);
    if (left == right) continue;
    if (count == 1 && left.is_structure() && right.is_structure()) {
      a = left.cell<Tag::Structure>();
      b = right.cell<Tag::Structure>();
      if (!a->same_functor(*b)) return false;
      count = a->arity() + 1;
      continue;
    }
    if (!is_variable(left)) {
      if (!is_variable(right)) return !clash(left, right) && solve_arguments(a, b, count);
      std::swap(left, right);
    }
    if (is_variable(right)) {
      join(left.target(), right.target());
    } else if (occurs_.admits_at_once(header_of(left), right)) {
      store_.bind(left.target(), right);
    } else {
      return solve_arguments(a, b, count);
    }
  }
  return true;
}

LAMPREY_FLATTEN bool Unifier::unify_distinct(Term left, Term right) {
  if (left.is_structure() && right.is_structure()) return solve_structures(left, right);
  const bool is_left = is_variable(left);
  if (!is_left && !is_variable(right)) return solve(left, right, Level{0});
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
  return solve(left, right, Level{0});
}

// Takes terms that are not both rigid, or have binders. Only what lies below those is not reduced.
[[gnu::noinline]] bool Unifier::higher_order_step(Term left_term, Term right_term, Level depth) {
  const Pair pair{left_term, right_term, depth};
  if (!pair.left.is_abstraction() && !pair.right.is_abstraction()) {
    // A variable that reduction has only now shown may still take the other side unreduced.
    return pair.left == pair.right || try_bind(pair) || step_on_bodies(pair);
  }
  const HeadNormalForm left = store_.normalize(pair.left);
  const HeadNormalForm right = store_.normalize(pair.right);
  if (is_variable(head_of(left.body)) || is_variable(head_of(right.body))) {
    // So may one that η shows.
    const auto shortened = [](HeadNormalForm form, Term whole) {
      const Term variable = expanded_variable(form);
      return variable.is_nothing() ? deref(whole) : variable;
    };
    const Pair plain{shortened(left, pair.left), shortened(right, pair.right), pair.depth};
    if (plain.left == plain.right || try_bind(plain)) return true;
  }
  return step_on_bodies(parts_.align(left, right, pair.depth));
}

bool Unifier::step_on_bodies(const Pair& pair) {
  const bool right_flexible = is_variable(head_of(pair.right));
  if (is_variable(head_of(pair.left))) return right_flexible ? flex_flex(pair) : flex_rigid(pair);
  return right_flexible ? flex_rigid(swapped(pair)) : parts_.decompose(pair);
}

bool Unifier::flex_rigid(const Pair& pair) {
  const Outcome outcome = store_.conditions.huet_only && is_application(pair.left)
                              ? solve_stepwise(store_, occurs_, patterns_, pair)
                              : patterns_.solve(pair);
  if (outcome != Outcome::Outside) return outcome == Outcome::Solved;
  const bool may_occur = !occurs_.admits(head_of(pair.left).target(), kNotGround, pair.right);
  if (may_occur && equality_.is_circular(pair)) return false;
  delay(pair, true, may_occur);
  return true;
}

bool Unifier::flex_flex(Pair pair) {
  Outcome outcome = Outcome::Outside;
  if (head_of(pair.left) == head_of(pair.right)) {
    outcome = patterns_.solve_same_head(pair);
    if (outcome == Outcome::Outside && equality_.holds(pair)) return true;
  } else {
    const bool left_first = yields_to(head_of(pair.left).target(), head_of(pair.right).target());
    outcome = patterns_.solve(left_first ? pair : swapped(pair));
    if (outcome == Outcome::Outside) outcome = patterns_.solve(left_first ? swapped(pair) : pair);
  }
  if (outcome == Outcome::Outside) delay(pair, false, true);
  return outcome != Outcome::Failed;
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
    if (!solve(deref(pair.left), deref(pair.right), pair.depth)) return false;
  }
}

void Unifier::abandon() {
  store_.agenda.clear();
  store_.waiting.forget_woken();
  store_.unsettled = false;
}

}  // namespace lamprey
