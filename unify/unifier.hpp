// Unification up to α, β and η, as far as the pattern fragment goes. Pairs outside it wait.
#pragma once

#include "unify/equality.hpp"
#include "unify/occurs_check.hpp"
#include "unify/pattern.hpp"

namespace lamprey {

class Unifier {
 public:
  Unifier(Heap& heap, const ReducerFactory& strategy, Workspace& workspace, Signature& signature)
      : store_(heap, strategy, workspace, signature),
        occurs_(store_),
        parts_(store_),
        patterns_(store_),
        equality_(store_) {}

  Store& store() { return store_; }
  OccursCheck& occurs() { return occurs_; }

  // Takes closed terms. Success is provisional while store().unsettled.
  bool unify(Term left, Term right) {
    left = deref(left);
    right = deref(right);
    if (left == right) return true;
    return (left.is_pointer() || right.is_pointer()) && unify_distinct(left, right);
  }
  // For dereferenced terms that are not the same word.
  bool unify_distinct(Term left, Term right);

  // Solves the pairs on the agenda and retries the woken ones, until there are none.
  bool settle(bool after_step = false);
  // Forgets them instead, after a failure.
  void abandon();
  // After an exception. The caller must backtrack to a choice point from before it.
  void recover();

 private:
  // Binds a side that is a variable, if that takes no reduction.
  bool try_bind(const Pair& pair) {
    if (is_variable(pair.left)) return try_bind(pair.left.target(), pair.right, pair.depth);
    return is_variable(pair.right) && try_bind(pair.right.target(), pair.left, pair.depth);
  }
  bool try_bind(Term* variable, Term value, Level depth) {
    if (is_variable(value)) {
      join(variable, value.target());
      return true;
    }
    if (depth != Level{0} && !known_closed(value)) return false;
    if (!occurs_.admits(variable, *variable, value)) return false;
    store_.bind(variable, value);
    return true;
  }
  bool try_bind_at_once(const Pair& pair);
  void join(Term* a, Term* b);
  bool solve(const Pair& pair) { return solve_run(&pair.left, &pair.right, 1, pair.depth); }
  bool solve_structures(Term left, Term right);
  bool solve_run(const Term* left, const Term* right, std::uint32_t count, Level depth);
  bool solve_distinct(Term left, Term right);
  bool unify_variable(Term left, Term right);
  bool higher_order_step(Term left_term, Term right_term, Level depth);
  bool step_on_bodies(const Pair& pair);
  bool holds_wildcards_for(Pair pair);
  bool take_wildcards_whole(const Pair& shortened, const Pair& pair);
  bool step_past_marks(const Pair& pair);
  bool flex_rigid(const Pair& pair);
  bool flex_flex(Pair pair);
  Pair unpacked(const Pair& pair);
  void delay(const Pair& pair, bool is_flex_rigid, bool watch_both);

  Store store_;
  OccursCheck occurs_;
  Decomposer parts_;
  PatternSolver patterns_;
  Equality equality_;
};

}  // namespace lamprey
