#include "runtime/machine/goals.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "runtime/machine/errors.hpp"
#include "runtime/machine/generic_types.hpp"
#include "runtime/machine/observers/observer.hpp"
#include "unify/typing.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

using front::ConstantId;

namespace {

enum class Connective : std::uint8_t { None, And, Pi, If, Implies };

Connective connective_of(const Spine& formula) {
  if (!formula.head.is(AtomKind::Constant)) return Connective::None;
  const ConstantId id = id_of(formula.head);
  if (formula.size() != 2)
    return id == ConstantId::And || id == ConstantId::Nil ? Connective::And : Connective::None;
  switch (id) {
    case ConstantId::And:
    case ConstantId::Cons:
    case ConstantId::Ampersand: return Connective::And;
    case ConstantId::Pi: return Connective::Pi;
    case ConstantId::If: return Connective::If;
    case ConstantId::Implies: return Connective::Implies;
    default: return Connective::None;
  }
}

// The way from a formula to one of its heads is a list of tuples [side, rest]: the side taken at
// each conjunction, the innermost first.
Term extend_path(Heap& heap, Term path, std::size_t side) {
  const NewNode link = heap.tuple(2);
  link.fields[0] = Term::small(static_cast<std::int64_t>(side));
  link.fields[1] = path;
  return link.term;
}

}  // namespace

const Predicate& TermGoals::predicate_of(Term constant, std::size_t arity) {
  const Predicate* compiled = image_.find_predicate(constant.symbol(), arity);
  return compiled != nullptr ? *compiled : late_predicate(constant, arity);
}

[[gnu::noinline]] const Predicate& TermGoals::late_predicate(Term constant, std::size_t arity) {
  if (front::builtin_of(id_of(constant)).is_variadic) return predicate_of(constant, 1);
  const auto [late, is_new] = late_predicates_.try_emplace({constant.symbol(), arity});
  if (is_new) {
    late->second = passing_.describe(id_of(constant), arity);
    late->second.id = selector_.add_predicate();
  }
  return late->second;
}

// A goal that looks flexible may only have wildcards. One that is a whole input stays, and so do
// those of a variadic built-in, which looks at them itself.
[[gnu::noinline]] Spine TermGoals::open_flexible(Term goal) {
  Store& store = unifier_.store();
  goal = selector_.normalize(goal);
  if (is_marked(goal) && !is_wildcard(goal)) {
    const Spine wrapper = spine_of(goal);
    const Term head = wrapped_head(store, goal);
    const bool keeps_inputs =
        head.is(AtomKind::Constant) && image_.constant(head.symbol()).is_given_wildcard;
    const front::Modes modes =
        keeps_inputs ? image_.constant(head.symbol()).modes_at(wrapper.size() - 1) : front::Modes{};
    const bool is_listed = head.is(AtomKind::Constant) && id_of(head) != ConstantId::And &&
                           front::builtin_of(id_of(head)).is_variadic;
    goal = open_marked(store, goal, state_.universe,
                       [&](std::size_t i) { return is_listed || (i < modes.size() && modes[i]); });
  }
  if (is_variable(spine_of(goal).head)) refuse_flexible_goal(printer_, goal);
  return spine_of(goal);
}

LAMPREY_FLATTEN TermGoals::Goal TermGoals::load(std::uint32_t count) {
  Term* x = state_.x;
  Heap& heap = state_.heap;
  const Term level = x[count + 1];
  // The closure is applied to its arguments before it is reduced. If it were reduced under its
  // binders first, the arguments would come as a second substitution on top of the first, and a
  // chain of n closures would pile up n of them.
  Term closure = deref(x[count]);
  if (!is_head_normal(closure)) {
    closure = selector_.normalize(heap.apply(closure, {x, count}, true));
    count = 0;
  }
  Spine spine = spine_of(closure);
  if (is_variable(spine.head)) [[unlikely]]
    spine = open_flexible(heap.apply(closure, {x, std::exchange(count, 0)}, true));
  const std::size_t hidden = image_.signature.hidden_arguments(spine.head);
  const std::size_t own = spine.size() - hidden;
  if (own + count + hidden + kSpareRegisters > state_.register_count)
    throw RuntimeError("a goal has too many arguments");
  for (std::size_t i = own > 0 ? count : 0; i-- > 0;) x[own + i] = x[i];
  for (std::size_t i = 0; i < own; ++i) x[i] = spine[hidden + i];

  Goal goal{spine.head, nullptr, static_cast<std::uint32_t>(own + count)};
  if (!spine.head.is(AtomKind::Constant)) return goal;
  goal.predicate = &predicate_of(spine.head, goal.arity);
  if (goal.predicate->is_variadic) [[unlikely]]
    x[0] = list_of(heap, {x, std::exchange(goal.arity, 1)});
  Term* next = x + goal.arity;
  for (const std::uint32_t type : goal.predicate->types) *next++ = spine[type];
  if (goal.predicate->takes_cut_level) *next = level;
  return goal;
}

TypeId TermGoals::intern_type(Term type) {
  type = selector_.expose(type);
  if (type.is(AtomKind::Constant)) return image_.signature.types.constructor(type.symbol());
  if (is_variable(type)) return kUnknownType;
  Typing typing(unifier_.store());
  return typing.intern(typing.denoted_by(type));
}

void TermGoals::give_type(Term term, Term type) {
  term = deref(term);
  if (!is_variable(term) || image_.signature.types[header_of(term).type()].exact) return;
  if (spine_of(selector_.expose(type)).head == Term::constant(image_.signature.arrow))
    give_run_time_type(unifier_.store(), term.target(), type);
}

Term TermGoals::typed_variable(Universe universe, Term type) {
  type = selector_.expose(type);
  if (type.is_small())
    return state_.heap.variable(Universe{0}, image_.signature.types.generic(
                                                 static_cast<std::uint32_t>(type.small_value())));
  const Term variable = state_.heap.variable(universe, intern_type(type));
  give_type(variable, type);
  return deref(variable);
}

// A formula such as `pi x\ (p x, q x) :- r x` has several heads. Each becomes an assumption that
// captures the whole formula and the way to that head; the last is assumed first. A conjunction
// above all `pi` and conditions is simply split into two formulas.
void TermGoals::assume(Term formula, const Instruction* site) {
  Heap& heap = state_.heap;
  struct Part {
    Term term;
    Term whole;
    Term path;
  };
  WorkStack<Part> parts(&heap.budget());
  parts.push({quantify_generic_types(unifier_.store(), formula), Term::nothing(), Term::nothing()});
  while (!parts.empty()) {
    heap.watchdog().tick();
    const Part part = parts.pop();
    const Term body = unwrap(unifier_.store(), unifier_.store().normalize(part.term)).body;
    const Spine spine = spine_of(body);
    const Connective connective = connective_of(spine);
    const Term whole = part.whole.is_nothing() ? part.term : part.whole;
    if (connective == Connective::None) {
      assume_head(whole, part.path, body, site);
    } else if (connective != Connective::And) {
      // For `pi p`, where p is no abstraction, the head is found one argument short.
      const Term inner = spine[connective == Connective::If ? 0 : 1];
      const Term local = Term::bound(Index{1});
      const bool is_short =
          connective == Connective::Pi && !selector_.normalize(inner).is_abstraction();
      parts.push({is_short ? heap.apply(inner, {&local, 1}, false) : inner, whole, part.path});
    } else {
      for (std::size_t side = 0; side < spine.size(); ++side) {
        const Term path = part.whole.is_nothing() ? part.path : extend_path(heap, part.path, side);
        parts.push({spine[side], part.whole, path});
      }
    }
  }
}

void TermGoals::assume_head(Term formula, Term path, Term atom, const Instruction* site) {
  const Spine head = spine_of(atom);
  const bool is_named = head.head.is(AtomKind::Constant);
  if (is_named ? image_.constant(head.head.symbol()).is_builtin : !head.head.is(AtomKind::Local))
    refuse_assumption(printer_, formula, head.head);
  const std::size_t hidden = image_.signature.hidden_arguments(head.head);
  const Predicate* predicate = is_named ? &predicate_of(head.head, head.size() - hidden) : nullptr;
  AssumptionKeys keys{kNoKey, kNoKey, kNoKey};
  for (std::size_t i = 0; i < keys.size() && hidden + i < head.size(); ++i)
    keys.at(i) = key_in_head(selector_.expose(head[hidden + i]));
  const Term header = Assumption::header(2);
  const NewNode record = state_.heap.node(header, header.node_size(), Tag::Reference);
  record.fields[0] = formula;
  record.fields[1] = path;
  scopes_.assume(record.term, is_named ? predicate->key : head.head, predicate,
                 image_.support.use_clause_term, atom, keys);
  if (observer_ != nullptr) observer_->assumed(head.head, formula, image_.routine_at(site).place);
}

// The formula and the path follow the inputs. Leaves the body in X0, the innermost condition first.
const Instruction* TermGoals::use_clause() {
  Term* x = state_.x;
  Heap& heap = state_.heap;
  const std::uint32_t inputs = scopes_.inputs();
  std::vector<std::size_t> sides;
  for (Term link = x[inputs + 1]; !link.is_nothing(); link = link.target()[2]) {
    sides.push_back(static_cast<std::size_t>(link.target()[1].small_value()));
  }
  const Term truth = Term::constant(symbol_of(ConstantId::True));
  Term body = truth;
  const auto open = [&](Term formula) {
    const Term normal = selector_.normalize(formula);
    return spine_of(is_marked(normal) ? unwrap(unifier_.store(), {Level{0}, normal}).body : normal);
  };
  Spine spine = open(x[inputs]);
  for (Connective connective{}; (connective = connective_of(spine)) != Connective::None;) {
    Term inner = Term::nothing();
    if (connective == Connective::And) {
      inner = spine[sides.back()];
      sides.pop_back();
    } else if (connective == Connective::Pi) {
      const Term variable = typed_variable(state_.universe, spine[0]);
      inner = heap.apply(spine[1], {&variable, 1}, true);
    } else {
      inner = spine[connective == Connective::If ? 0 : 1];
      const std::array both{spine[connective == Connective::If ? 1 : 0], body};
      body = body == truth ? both[0]
                           : heap.apply(Term::constant(symbol_of(ConstantId::And)), both, true);
    }
    spine = open(inner);
  }

  const std::size_t hidden = image_.signature.hidden_arguments(spine.head);
  const std::size_t arity = spine.size() - hidden;
  const Predicate* predicate =
      spine.head.is(AtomKind::Constant) ? &predicate_of(spine.head, arity) : nullptr;
  // Where types are not checked, what was assumed may be no formula.
  if (inputs != (predicate != nullptr ? predicate->inputs : arity) || spine.head.is_pointer())
    return nullptr;
  const front::Modes modes = predicate != nullptr ? predicate->modes : front::Modes{};
  for (std::size_t i = 0; i < inputs; ++i) {
    Term own = spine[i < arity ? hidden + i : predicate->types[i - arity]];
    const bool is_input = i < modes.size() && modes[i];
    // The unifier does not know `as`, so an output `T as X` is unified with each side.
    while (i < modes.size() && !is_input && is_both(own = selector_.expose(own))) {
      if (!unifier_.unify(x[i], spine_of(own)[1])) return nullptr;
      own = spine_of(own)[0];
    }
    if (!(is_input ? matcher_.match(x[i], own) : unifier_.unify(x[i], own))) return nullptr;
  }
  x[0] = body;
  x[1] = state_.level_of(state_.barrier);
  return image_.support.solve;
}

}  // namespace lamprey
