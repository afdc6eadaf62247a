// One short function for each instruction. Only dispatch.cpp includes this, and inlines them all.
#pragma once

#include "runtime/machine/machine.hpp"
#include "runtime/machine/state/inline_choice.hpp"

#define LAMPREY_INSTRUCTION(name) \
  template <>                     \
  LAMPREY_INLINE Machine::Flow Machine::perform<Op::name>([[maybe_unused]] Cursor & c)
// Begins an instruction that must see the outcome of all unification before it.
#define LAMPREY_SETTLE_FIRST    \
  if (unsettled()) [[unlikely]] \
  return jump(c, settle(c.pc))

namespace lamprey {

LAMPREY_INLINE Machine::Flow Machine::jump(Cursor& c, const Instruction* target) {
  if (target == nullptr) return Flow::Fail;
  c.pc = target;
  return Flow::Jump;
}

// Heads.

LAMPREY_INLINE Machine::Flow Machine::match_immediate(Term term, Term immediate) {
  term = deref(term);
  if (term == immediate) return Flow::Next;
  if (!is_variable(term))
    return next_if(term.is_pointer() && !term.is_structure() &&
                   unifier_.unify_distinct(term, immediate));
  unifier_.store().bind(term.target(), immediate);
  return Flow::Next;
}

LAMPREY_INLINE Machine::Flow Machine::unify(Term left, Term right) {
  if (left == right) return Flow::Next;
  return next_if((left.is_pointer() || right.is_pointer()) && unifier_.unify_distinct(left, right));
}

LAMPREY_INSTRUCTION(get_value) {
  const Term left = deref(x_[c.pc->a]);
  const Term right = deref(x_[c.pc->b]);
  const Term other = left.is_small() ? right : left;
  if ((!left.is_small() && !right.is_small()) || !is_variable(other)) return unify(left, right);
  unifier_.store().bind(other.target(), left.is_small() ? left : right);
  return Flow::Next;
}
LAMPREY_INSTRUCTION(get_constant) { return match_immediate(x_[c.pc->a], c.pc->term); }
LAMPREY_INSTRUCTION(get_ground) { return unify(deref(x_[c.pc->a]), c.pc->term); }

// A variable is bound to the new structure before its fields are filled. So the occurs check of a
// field must look for that structure, and not for the variable.
LAMPREY_INSTRUCTION(get_structure) {
  const Term header = c.pc->term;
  Term term = x_[c.pc->a];
  if (!term.is_structure() && !is_variable(term)) {
    term = deref(term);
    if (!term.is_pointer()) return Flow::Fail;
    if (!term.is_structure() && !is_variable(term)) [[unlikely]] {
      term = structure_or_variable(term);
      if (term.is_nothing()) return Flow::Fail;
    }
  }
  if (term.is_structure()) {
    c.open.field = term.cell<Tag::Structure>() + 1;
    c.open.written = nullptr;
    return next_if(c.open.field[-1].same_functor(header));
  }
  Term* variable = term.target();
  c.open.owner = *variable;
  // The usual path calls no function, so that the C++ compiler can keep its values in registers.
  const bool is_plain = !c.open.owner.is_watched() && !header.is_private();
  if (is_plain && heap.has_room(c.pc->c, variable)) [[likely]] {
    c.open.written = heap.bind_to_new(variable, header, c.pc->c);
    if (c.open.written == nullptr) __builtin_unreachable();
  } else {
    c.open.written = write_structure(variable, *c.pc);
    if (c.open.written == nullptr) return Flow::Fail;
  }
  c.open.field = c.open.written + 1;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(unify_variable) {
  if (c.open.written != nullptr) {
    *c.open.field = c.pc->term.below(c.open.owner);
    x_[c.pc->a] = Term::pointer(c.open.field++);
  } else {
    x_[c.pc->a] = load(*c.open.field++);
  }
  return Flow::Next;
}

// Types hold no `pi` constants, so their variables are in universe 0, where nothing raises them.
LAMPREY_INSTRUCTION(unify_type_variable) {
  if (c.open.written != nullptr) *c.open.field = Term::variable_header(Universe{0}, kUnknownType);
  x_[c.pc->a] = load(*c.open.field++);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(unify_value) {
  Term* field = c.open.field++;
  if (c.open.written == nullptr) return unify(deref(x_[c.pc->a]), fetch(*field));
  const Term value = deref(x_[c.pc->a]);
  if (unifier_.occurs().admits(c.open.written, c.open.owner, value)) [[likely]] {
    *field = value;
  } else {
    // The value needs the full unifier, which must not see a half-written structure. So the field
    // gets a variable for now, and the two are unified later.
    *field = Term::variable_header(c.open.owner.universe(), kUnknownType);
    unifier_.store().postpone({Term::pointer(field), value, Level{0}});
  }
  return Flow::Next;
}

LAMPREY_INSTRUCTION(unify_constant) {
  if (c.open.written == nullptr) return match_immediate(load(*c.open.field++), c.pc->term);
  *c.open.field++ = c.pc->term;
  return Flow::Next;
}

// One-way matching. It fails on an unbound variable, so any unification that might bind it is
// settled first.

LAMPREY_INLINE Machine::Flow Machine::match(Cursor& c, Term pattern) {
  const Term term = deref(x_[c.pc->a]);
  if (term == pattern) return Flow::Next;
  LAMPREY_SETTLE_FIRST;
  return next_if(matcher_.match(term, pattern));
}

LAMPREY_INSTRUCTION(match_value) { return match(c, deref(x_[c.pc->b])); }

LAMPREY_INSTRUCTION(match_constant) {
  const Term term = deref(x_[c.pc->a]);
  if (!term.is_pointer() || term.is_structure()) [[likely]]
    return next_if(term == c.pc->term);
  return match(c, c.pc->term);
}

LAMPREY_INSTRUCTION(match_structure) {
  Term term = x_[c.pc->a];
  if (!term.is_structure()) term = deref(term);
  if (!term.is_structure()) [[unlikely]] {
    if (!term.is_pointer()) return Flow::Fail;
    LAMPREY_SETTLE_FIRST;
    term = matcher_.as_structure(term, c.pc);
    if (!term.is_structure()) return Flow::Fail;
  }
  c.open.field = term.cell<Tag::Structure>() + 1;
  c.open.written = nullptr;
  return next_if(c.open.field[-1].same_functor(c.pc->term));
}

LAMPREY_INSTRUCTION(match_function) {
  LAMPREY_SETTLE_FIRST;
  return next_if(matcher_.may_be_function(x_[c.pc->a]));
}

// Building.

LAMPREY_INSTRUCTION(put_constant) {
  x_[c.pc->a] = c.pc->term;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(put_variable) {
  x_[c.pc->a] =
      heap.node(c.pc->term.in_universe(Universe{raw(universe) - c.pc->b}), 1, Tag::Reference).term;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(put_typed_variable) {
  x_[c.pc->a] = goals_.typed_variable(Universe{raw(universe) - c.pc->b}, x_[c.pc->c]);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(put_type_variable) {
  x_[c.pc->a] = heap.node(c.pc->term, 1, Tag::Reference).term;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(give_type) {
  goals_.give_type(x_[c.pc->a], x_[c.pc->b]);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(put_node) {
  const NewNode made = heap.node(c.pc->term, c.pc->c, static_cast<Tag>(c.pc->b));
  x_[c.pc->a] = made.term;
  c.open.field = made.fields;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(set_variable) {
  *c.open.field = c.pc->term.in_universe(universe);
  x_[c.pc->a] = Term::pointer(c.open.field++);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(set_value) {
  hold(*c.open.field++ = x_[c.pc->a]);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(hold) {
  hold(x_[c.pc->a]);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(set_constant) {
  *c.open.field++ = c.pc->term;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(move) {
  x_[c.pc->a] = x_[c.pc->b];
  return Flow::Next;
}

LAMPREY_INSTRUCTION(load) {
  x_[c.pc->a] = frame->slots()[c.pc->b];
  return Flow::Next;
}

LAMPREY_INSTRUCTION(store) {
  frame->slots()[c.pc->a] = x_[c.pc->b];
  return Flow::Next;
}

// Wildcards.

LAMPREY_INSTRUCTION(allow_wildcards) {
  x_[c.pc->a] = allow_wildcards();
  return Flow::Next;
}

LAMPREY_INSTRUCTION(set_reach) {
  unifier_.store().set_reach(x_[c.pc->a]);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(new_if_wildcard) {
  const Term term = x_[c.pc->b];
  x_[c.pc->a] = unifier_.store().may_meet_wildcards() ? new_if_wildcard(term) : term;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(drop_wildcards) {
  const Term term = x_[c.pc->b];
  x_[c.pc->a] = unifier_.store().may_meet_wildcards() ? drop_wildcards(term) : term;
  return Flow::Next;
}

// Stored goals.

LAMPREY_INSTRUCTION(wake) {
  if (!unsettled() && unifier_.store().due_goals.is_nothing()) [[likely]]
    return Flow::Next;
  return jump(c, settle(c.pc));
}

LAMPREY_INSTRUCTION(constraint_step) { return jump(c, constraint_step(c.pc)); }

// Arithmetic.

// `fast` takes two small integers, and may decline.
template <typename Fast>
LAMPREY_INLINE Machine::Flow Machine::arithmetic(Cursor& c, front::ConstantId function, Term right,
                                                 const Fast& fast) {
  const Term left = deref(x_[c.pc->b]);
  Term result = left;
  if (left.is_small() && right.is_small() && fast(left, right, result)) [[likely]] {
    x_[c.pc->a] = result;
    return Flow::Next;
  }
  LAMPREY_SETTLE_FIRST;
  x_[c.pc->a] = evaluator_.apply(function, left, right, front::ConstantId{c.pc->origin});
  return Flow::Next;
}

constexpr auto kAdd = [](Term a, Term b, Term& result) { return Term::add_small(a, b, result); };
constexpr auto kSubtract = [](Term a, Term b, Term& result) {
  return Term::subtract_small(a, b, result);
};
constexpr auto kMultiply = [](Term a, Term b, Term& result) {
  std::int64_t product = 0;
  if (__builtin_mul_overflow(a.small_value(), b.small_value(), &product)) return false;
  result = Term::small(product);
  return Term::fits_small(product);
};

// Many processors divide 32 bits several times faster than 64.
template <typename Operation>
constexpr auto kDivision = [](Term dividend, Term divisor, Term& result) {
  const std::int64_t a = dividend.small_value();
  const std::int64_t b = divisor.small_value();
  if (b == 0) return false;
  const bool is_narrow =
      (static_cast<std::uint64_t>(a) | static_cast<std::uint64_t>(b)) >> 32U == 0;
  const std::int64_t value =
      is_narrow ? Operation()(static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(b))
                : Operation()(a, b);
  result = Term::small(value);
  return Term::fits_small(value);
};

LAMPREY_INSTRUCTION(add) { return arithmetic(c, front::ConstantId::Add, deref(x_[c.pc->c]), kAdd); }
LAMPREY_INSTRUCTION(add_constant) {
  if (!c.pc->term.is_small()) __builtin_unreachable();
  return arithmetic(c, front::ConstantId::Add, c.pc->term, kAdd);
}
LAMPREY_INSTRUCTION(subtract) {
  return arithmetic(c, front::ConstantId::Subtract, deref(x_[c.pc->c]), kSubtract);
}
LAMPREY_INSTRUCTION(multiply) {
  return arithmetic(c, front::ConstantId::Multiply, deref(x_[c.pc->c]), kMultiply);
}
LAMPREY_INSTRUCTION(divide) {
  return arithmetic(c, front::ConstantId::Div, deref(x_[c.pc->c]), kDivision<std::divides<>>);
}
LAMPREY_INSTRUCTION(modulo) {
  return arithmetic(c, front::ConstantId::Mod, deref(x_[c.pc->c]), kDivision<std::modulus<>>);
}

LAMPREY_INSTRUCTION(function) {
  LAMPREY_SETTLE_FIRST;
  x_[c.pc->a] = evaluator_.apply(id_of(c.pc->term), x_[c.pc->b], x_[c.pc->c],
                                 front::ConstantId{c.pc->origin});
  return Flow::Next;
}

LAMPREY_INSTRUCTION(evaluate) {
  LAMPREY_SETTLE_FIRST;
  x_[c.pc->a] = evaluator_.evaluate(x_[c.pc->b], front::ConstantId{c.pc->origin});
  return Flow::Next;
}

LAMPREY_INLINE Machine::Flow Machine::compare(Cursor& c, bool or_equal) {
  const Term left = deref(x_[c.pc->a]);
  const Term right = deref(x_[c.pc->b]);
  if (left.is_small() && right.is_small()) [[likely]] {
    return next_if(or_equal ? !Term::is_less_small(right, left) : Term::is_less_small(left, right));
  }
  LAMPREY_SETTLE_FIRST;
  const std::weak_ordering order = evaluator_.compare(left, right, front::ConstantId{c.pc->origin});
  return next_if(or_equal ? std::is_lteq(order) : std::is_lt(order));
}

LAMPREY_INSTRUCTION(less) { return compare(c, false); }
LAMPREY_INSTRUCTION(less_equal) { return compare(c, true); }

LAMPREY_INSTRUCTION(differ) {
  const Term left = deref(x_[c.pc->a]);
  const Term right = deref(x_[c.pc->b]);
  if (!left.is_pointer() && !right.is_pointer()) [[likely]]
    return next_if(left != right);
  // Only this far is it safe ahead of the search, which may yet make other terms differ.
  if (search_.is_looking_ahead()) return Flow::StopLooking;
  LAMPREY_SETTLE_FIRST;
  return jump(c, search_.differ(c.pc));
}

// Control.

LAMPREY_INSTRUCTION(allocate) {
  push_frame(c.pc->c);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(deallocate) {
  pop_frame();
  return Flow::Next;
}

LAMPREY_INLINE Machine::Flow Machine::enter(Cursor& c, const Predicate& predicate,
                                            PredicateId number) {
  c.predicate = &predicate;
  c.entry = selector_.entry(number);
  return Flow::Enter;
}

// Goes to the first clause that may match.
LAMPREY_INLINE Machine::Flow Machine::select(Cursor& c) {
  const Predicate& predicate = *c.predicate;
  IndexNode* node = c.entry;
  // Most calls need only one switch, so the first is done here, without the loop in classify().
  if (node->kind == IndexNode::Kind::Switch) [[likely]] {
    const Term argument = x_[node->argument];
    if (!argument.is_reference()) [[likely]]
      node = node->follow(key_of(argument));
  }
  if (node->code == nullptr) [[unlikely]]
    node = selector_.classify(x, predicate, node);
  if (node->code != nullptr) [[likely]] {
    c.pc = node->code;
    return Flow::Jump;
  }
  return jump(c, node->kind == IndexNode::Kind::Assumed
                     ? scopes_.call(predicate.key, &predicate, predicate.inputs)
                     : selector_.enter(*this, predicate, *node));
}

LAMPREY_INLINE bool Machine::begin_call(Cursor& c) {
  if (wants_pause()) [[unlikely]] {
    if (!pause_at_call(c.predicate->key, c.predicate->arity, c.predicate->inputs, c.pc))
      return false;
  }
  barrier = choice;
  return select(c) == Flow::Jump;
}

LAMPREY_INSTRUCTION(call) {
  LAMPREY_SETTLE_FIRST;
  continuation = c.pc + 1;
  return enter(c, c.pc->as<Predicate>(), PredicateId{c.pc->b});
}

LAMPREY_INSTRUCTION(execute) {
  LAMPREY_SETTLE_FIRST;
  return enter(c, c.pc->as<Predicate>(), PredicateId{c.pc->b});
}

LAMPREY_INLINE Machine::Flow Machine::enter_goal(Cursor& c, const Instruction* next) {
  LAMPREY_SETTLE_FIRST;
  continuation = next;
  const TermGoals::Goal goal = goals_.load(c.pc->c - 2);
  return goal.predicate != nullptr ? enter(c, *goal.predicate, goal.predicate->id)
                                   : jump(c, call_local(goal, c.pc));
}

LAMPREY_INSTRUCTION(call_goal) { return enter_goal(c, c.pc + 1); }
LAMPREY_INSTRUCTION(execute_goal) { return enter_goal(c, continuation); }
LAMPREY_INSTRUCTION(builtin) { return jump(c, run_builtin(c.pc)); }
LAMPREY_INSTRUCTION(fail) { return Flow::Fail; }

LAMPREY_INSTRUCTION(proceed) {
  LAMPREY_SETTLE_FIRST;
  c.pc = continuation;
  return Flow::Jump;
}

LAMPREY_INSTRUCTION(collect_proceed) {
  LAMPREY_SETTLE_FIRST;
  if (heap.top() > pause_at_) [[unlikely]]
    collect_if_due(0);
  c.pc = continuation;
  return Flow::Jump;
}

LAMPREY_INSTRUCTION(neck) {
  push_shallow_choice();
  return Flow::Next;
}

LAMPREY_INLINE Machine::Flow Machine::cut(Cursor& c, Choice* level) {
  LAMPREY_SETTLE_FIRST;
  if (search_.may_have_choices()) [[unlikely]]
    search_.note_cut(level, c.pc);
  shallow = nullptr;
  cut_to(level);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(neck_cut) { return cut(c, barrier); }

LAMPREY_INSTRUCTION(get_barrier) {
  x_[c.pc->a] = level_of(barrier);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(get_choice) {
  x_[c.pc->a] = level_of(choice);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(cut) { return cut(c, choice_at(x_[c.pc->a])); }

// Scope.

LAMPREY_INSTRUCTION(enter_pi) {
  x_[c.pc->a] = c.pc->term.in_universe(enter_universe());
  return Flow::Next;
}

LAMPREY_INSTRUCTION(enter_typed_pi) {
  x_[c.pc->a] = Term::local(enter_universe(), goals_.intern_type(x_[c.pc->b]));
  return Flow::Next;
}

LAMPREY_INSTRUCTION(leave_pi) {
  universe = Universe{raw(universe) - 1};
  return Flow::Next;
}

LAMPREY_INSTRUCTION(get_context) {
  x_[c.pc->a] = context;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(set_context) {
  context = x_[c.pc->a];
  return Flow::Next;
}

LAMPREY_INSTRUCTION(assume) {
  scopes_.assume(x_[c.pc->a], c.pc->as<AssumedClause>());
  return Flow::Next;
}

LAMPREY_INSTRUCTION(assume_term) {
  LAMPREY_SETTLE_FIRST;
  goals_.assume(x_[c.pc->a], c.pc);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(assume_library) {
  scopes_.assume_library(c.pc->c);
  return Flow::Next;
}

// Pushes a frame that restores the scope when the last call returns. If the clause already returns
// to such a frame, that one serves, so recursion under `pi` and `=>` takes no stack.
LAMPREY_INSTRUCTION(protect_scope) {
  if (continuation == image_.support.restore_scope) return Flow::Next;
  push_frame(kScopeSlots);
  frame->slots()[kSavedContext] = context;
  frame->slots()[kSavedUniverse] = Term::small(raw(universe));
  continuation = image_.support.restore_scope;
  return Flow::Next;
}

LAMPREY_INSTRUCTION(restore_scope) {
  context = frame->slots()[kSavedContext];
  universe = static_cast<Universe>(frame->slots()[kSavedUniverse].small_value());
  pop_frame();
  c.pc = continuation;
  return Flow::Jump;
}

LAMPREY_INSTRUCTION(note_clause) {
  if (profiler_) profiler_->clause(c.pc->c);
  if (observer_) observer_->clause(c.pc->as<Routine>(), c.pc->c % 2 != 0);
  return Flow::Next;
}

LAMPREY_INSTRUCTION(enter_library) {
  c.predicate = &c.pc->as<Predicate>();
  c.entry = selector_.own_clauses(*c.predicate);
  return select(c);
}

LAMPREY_INSTRUCTION(use_clause_term) { return jump(c, goals_.use_clause()); }
LAMPREY_INSTRUCTION(retry_assumed) { return jump(c, scopes_.retry()); }
LAMPREY_INSTRUCTION(retry_merged) { return jump(c, selector_.retry_merged()); }
LAMPREY_INSTRUCTION(retry_search) { return jump(c, retry_search()); }
LAMPREY_INSTRUCTION(retry_inline) { return jump(c, pop_inline_choice(*this, {})); }
LAMPREY_INSTRUCTION(trace_port) { return jump(c, observer_->port(static_cast<Port>(c.pc->c))); }
LAMPREY_INSTRUCTION(answer) {
  if (search_.before_answer(c.pc) == nullptr) return Flow::Fail;
  // That search may have made goals due.
  LAMPREY_SETTLE_FIRST;
  return Flow::Stop;
}
LAMPREY_INSTRUCTION(stop) { return Flow::Stop; }

}  // namespace lamprey
