// The rewrite rules of the suspension notation. All strategies share them, and differ only in when
// they apply them and in what they keep of the results.
//
// `Store` is where environment entries go: the Workspace, or scratch memory.
#pragma once

#include "lamprey/workspace.hpp"

namespace lamprey {

// A Mode says whether annotations are used, and who is told of each rule. A Workspace is a Mode.
// The two structs below are Modes that have no observer, so that the tests for one compile to
// nothing.
template <typename T>
concept Mode = requires(const T& mode) {
  mode.observer();
  mode.annotations();
};

struct Unobserved {
  explicit Unobserved(const Workspace& workspace) : uses_annotations(workspace.annotations()) {}
  static constexpr RuleObserver* observer() { return nullptr; }
  bool annotations() const { return uses_annotations; }

  bool uses_annotations;
};

struct UnobservedWithAnnotations {
  static constexpr RuleObserver* observer() { return nullptr; }
  static constexpr bool annotations() { return true; }
};

// The sum of two levels, checked: a term with shared parts can have more binders than memory has
// cells.
inline Level deeper(Level a, Level b) {
  const Level sum = a + b;
  if (raw(sum) > Term::kMaxLevel) [[unlikely]] {
    throw LimitError(Limit::Memory, "a term lies under 2^30 binders");
  }
  return sum;
}

void report(const Mode auto& mode, Rule rule, Closure redex, Closure result) {
  if (RuleObserver* observer = mode.observer()) observer->read(rule, redex, result);
}

void report_r6(const Mode auto& mode, Closure application) {
  if (RuleObserver* observer = mode.observer()) observer->distributed(application);
}

void report_r7(const Mode auto& mode, Function function) {
  if (RuleObserver* observer = mode.observer()) observer->entered(function);
}

// (r1, r2) No substitution changes a constant or a logic variable.
void report_leaf(const Mode auto& mode, Closure leaf) {
  if (RuleObserver* observer = mode.observer();
      observer != nullptr && !leaf.substitution.trivial()) {
    observer->read(is_variable(leaf.term) ? Rule::R2 : Rule::R1, leaf, {leaf.term, {}});
  }
}

// Takes note of the annotation of a node, and drops the substitution if annotations allow it.
void use_annotation(const Mode auto& mode, Term header, Closure& closure) {
  if (!header.is_closed()) return;
  closure.substitution.closed = true;
  if (mode.annotations() && !closure.substitution.trivial()) {
    report(mode, Rule::Closed, closure, {closure.term, {}});
    closure.substitution.drop();
  }
}

// Rewrites [[#i, ol, nl, e]] by one rule, and says which. It leaves a dereferenced term.
inline Rule apply_index_rule(Closure& closure, bool annotations) {
  Substitution& s = closure.substitution;
  Index i = closure.term.index();
  const Environment entry = s.environment.find(i);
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
    closure.term = deref(inner.term);
    s.environment = inner.substitution.environment;
    s.nl = deeper(inner.substitution.nl, crossed);
    return Rule::R11;
  }
  // (r12)
  s.nl = crossed;
  return Rule::R12;
}

void read_index(const Mode auto& mode, Closure& closure) {
  const Closure redex = closure;
  const Rule rule = apply_index_rule(closure, mode.annotations());
  report(mode, rule, redex, closure);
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
void contract(const Mode auto& mode, Store& store, Function& function, Term argument,
              bool inside = false) {
  if (RuleObserver* observer = mode.observer()) {
    observer->contracted(function, argument, inside);
  }
  Substitution& s = function.substitution;
  s.environment = store.binding(argument, s.nl, s.environment);
  function.binders = function.binders - Level{1};
}

// Whether the application relays its binders to a closed function that takes them all.
bool can_relay(const Mode auto& mode, Term application) {
  const Term* node = application.target();
  if (!node->is_relay() || !mode.annotations() || mode.observer() != nullptr) return false;
  const Term head = fetch(node[1]);
  return head.is_abstraction() && raw(binders_of(head)) >= node->count();
}

// The substitution that β would build from the arguments [[#last+k ... #last, s]], for a closed
// function. Its environment is a part of that of s.
inline Substitution relayed(const Substitution& s, Index last) {
  const Environment rest = s.environment.find(last);
  return {rest, rest.empty() ? deeper(s.nl, Level{raw(last) - 1}) : s.nl, s.closed};
}

// Contracts [[(λ...λ body) #n+k ... #n+1, s]] in one step, however large k is.
inline Function relay(Term application, const Substitution& s) {
  const Term* node = application.target();
  const Term head = fetch(node[1]);
  return {binders_of(head) - Level{node->count()}, body_of(head),
          relayed(s, node[node->count() + 1].index())};
}

// Where annotations show that [[term, s]] is a term that exists already, returns that term; else
// nothing. That is so for a closed term, and for an index whose value needs no renumbering.
Term read_at_once(const Mode auto& mode, Term term, const Substitution& s) {
  Closure result{term, s};
  Rule rule = Rule::Closed;
  if (term.is(AtomKind::Index)) {
    rule = apply_index_rule(result, true);
    if (!result.substitution.trivial()) return Term::nothing();
  } else if (!known_closed(term)) {
    return Term::nothing();
  }
  report(mode, rule, {term, s}, {result.term, {}});
  return result.term;
}

// [[term, s]] as a term. Like read_at_once(), it takes a dereferenced one.
template <typename Store>
Term suspend(const Mode auto& mode, Store& store, Term term, const Substitution& s) {
  if (s.trivial()) return term;
  if (mode.annotations()) {
    const Term value = read_at_once(mode, term, s);
    if (!value.is_nothing()) return value;
  }
  return store.suspension(term, s);
}

// (r7) [[λ...λ body, s]] as an abstraction on the heap.
template <typename Nodes, typename Store>
Term push_under_binders(const Mode auto& mode, Nodes& nodes, Store& store,
                        const Function& function) {
  const Substitution& s = function.substitution;
  const Term body =
      suspend(mode, store, deref(function.body), under_binders(store, s, function.binders));
  return nodes.abstraction(function.binders, body, s.closed);
}
template <typename Store>
Term push_under_binders(Workspace& workspace, Store& store, const Function& function) {
  return push_under_binders(workspace, workspace, store, function);
}
inline Term push_under_binders(Workspace& workspace, const Function& function) {
  return push_under_binders(workspace, workspace, function);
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
