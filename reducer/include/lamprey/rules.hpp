// The rewrite rules of the suspension notation. All strategies share them, and differ only in when
// they apply them and in what they keep of the results.
//
// `Store` is where environment entries go: the Workspace, or scratch memory.
#pragma once

#include "lamprey/workspace.hpp"

namespace lamprey {

// The sum of two levels. Sharing can make a term deeper than memory is large.
inline Level deeper(Level a, Level b) {
  constexpr std::uint32_t kMaxLevel = 1U << 30U;
  const Level sum = a + b;
  if (raw(sum) > kMaxLevel) [[unlikely]] {
    throw LimitError(Limit::Memory, "a term lies under more than 2^30 binders");
  }
  return sum;
}

// The observer is handed copies, so that the callers' own closures can stay in registers.
inline void report(const Workspace& workspace, Rule rule, Closure redex, Closure result) {
  if (workspace.observer() != nullptr) [[unlikely]]
    workspace.observer()->read(rule, Closure(redex), Closure(result));
}

inline void report_r6(const Workspace& workspace, Closure application) {
  if (workspace.observer() != nullptr) [[unlikely]]
    workspace.observer()->distributed(Closure(application));
}

inline void report_r7(const Workspace& workspace, Function function) {
  if (workspace.observer() != nullptr) [[unlikely]]
    workspace.observer()->entered(Function(function));
}

// (r1, r2) No substitution changes a constant or a logic variable.
inline void report_leaf(const Workspace& workspace, Closure leaf) {
  if (workspace.observer() != nullptr && !leaf.substitution.trivial()) [[unlikely]] {
    workspace.observer()->read(is_variable(leaf.term) ? Rule::R2 : Rule::R1, Closure(leaf),
                               {leaf.term, {}});
  }
}

// Takes note of the annotation of a node, and drops the substitution if annotations allow it.
inline void use_annotation(const Workspace& workspace, Term header, Closure& closure) {
  if (!header.is_closed()) return;
  closure.substitution.closed = true;
  if (workspace.annotations() && !closure.substitution.trivial()) {
    report(workspace, Rule::Closed, closure, {closure.term, {}});
    closure.substitution.drop();
  }
}

// Finds e[i]. If i > ol, the result is empty and i has become i - ol.
inline Environment find_entry(Environment environment, Index& i) {
  while (!environment.empty() && i != Index{1}) {
    environment = environment.rest();
    i = i - Level{1};
  }
  return environment;
}

// Rewrites [[#i, ol, nl, e]] by one rule, and says which.
inline Rule apply_index_rule(Closure& closure, bool annotations) {
  Substitution& s = closure.substitution;
  Index i = closure.term.index();
  const Environment entry = find_entry(s.environment, i);
  const Level nl = s.nl;
  s.drop();
  // (r3) Bound outside the substitution: only renumbered.
  if (entry.empty()) {
    closure.term = Term::bound(Index{0} + deeper(Level{raw(i)}, nl));
    return Rule::R3;
  }
  const Level crossed = nl - entry.level();
  // (r4) Its binder survived the reduction.
  if (entry.is_dummy()) {
    closure.term = Term::bound(Index{0} + crossed);
    return Rule::R4;
  }
  closure.term = deref(entry.term());
  // (r10) Its binder was consumed, and none was crossed since.
  if (crossed == Level{0}) return Rule::R10;
  if (annotations && known_closed(closure.term)) return Rule::Closed;
  // (r11) The renumbering merges with a substitution that is pending anyway.
  if (is_suspension(closure.term)) {
    const Closure inner = open_suspension(closure.term);
    closure.term = inner.term;
    s.environment = inner.substitution.environment;
    s.nl = deeper(inner.substitution.nl, crossed);
    return Rule::R11;
  }
  // (r12)
  s.nl = crossed;
  return Rule::R12;
}

inline void read_index(const Workspace& workspace, Closure& closure) {
  const Closure redex = closure;
  const Rule rule = apply_index_rule(closure, workspace.annotations());
  report(workspace, rule, redex, closure);
}

// (r7) The substitution for the body of an abstraction.
template <typename Store>
Substitution under_binders(Store& store, const Substitution& outer, Level binders) {
  Substitution inner{outer.environment, deeper(outer.nl, binders), false};
  for (Level level = outer.nl; level != inner.nl; level = level + Level{1}) {
    inner.environment = store.dummy(level, inner.environment);
  }
  return inner;
}

// (βs) if the function has no substitution yet, else (β's): consumes its outermost binder.
template <typename Store>
void contract(Workspace& workspace, Store& store, Function& function, Term argument,
              bool inside = false) {
  if (workspace.observer() != nullptr) [[unlikely]] {
    workspace.observer()->contracted(Function(function), argument, inside);
  }
  workspace.count_beta_step();
  Substitution& s = function.substitution;
  s.environment = store.binding(argument, s.nl, s.environment);
  function.binders = function.binders - Level{1};
}

// The value of [[term, s]] if annotations show it to be a closed term that exists; else nothing.
inline Term closed_value(Term term, const Substitution& s) {
  term = deref(term);
  if (!term.is(AtomKind::Index)) return known_closed(term) ? term : Term::nothing();
  Index i = term.index();
  const Environment entry = find_entry(s.environment, i);
  if (entry.empty() || entry.is_dummy()) return Term::nothing();
  const Term value = deref(entry.term());
  return s.closed || known_closed(value) ? value : Term::nothing();
}

// [[term, s]] as a term.
template <typename Store>
Term suspend(const Workspace& workspace, Store& store, Term term, const Substitution& s) {
  if (s.trivial()) return term;
  if (workspace.annotations()) {
    const Term value = closed_value(term, s);
    if (!value.is_nothing()) {
      report(workspace, Rule::Closed, {term, s}, {value, {}});
      return value;
    }
  }
  return store.suspension(term, s);
}

// (r7) [[λ...λ body, s]] as an abstraction on the heap.
inline Term push_under_binders(Workspace& workspace, const Function& function) {
  const Substitution& s = function.substitution;
  const Term body =
      suspend(workspace, workspace, function.body, under_binders(workspace, s, function.binders));
  return workspace.abstraction(function.binders, body, s.closed);
}

// A flat application of a head normal form to `more` arguments, which the caller fills in.
inline NewNode extend_application(Workspace& workspace, Term function, std::size_t more,
                                  bool closed) {
  const Spine spine = spine_of(function);
  const NewNode made = workspace.application(spine.head, spine.size() + more, closed);
  for (std::size_t i = 0; i < spine.size(); ++i) made.fields[i] = spine[i];
  return {made.term, made.fields + spine.size()};
}

}  // namespace lamprey
