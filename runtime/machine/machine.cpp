#include "runtime/machine/machine.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "runtime/machine/errors.hpp"
#include "runtime/machine/state/inline_choice.hpp"
#include "unify/remake.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

Machine::Machine(const Host& host, const Image& image, const TypePassing& passing,
                 ClauseIndex& index, const ReducerFactory& strategy)
    : State(image, x_),
      options_(host.options),
      image_(image),
      workspace_(heap, options_.annotations, host.rule_observer, options_.conditions),
      profiler_(options_.profile ? std::make_unique<Profiler>(image) : nullptr),
      unifier_(heap, profiler_ ? profiler_->watch(strategy) : strategy, workspace_,
               image.signature),
      ground_keeper_(unifier_.store()),
      builtins_(host, image, unifier_),
      evaluator_(unifier_.store(), image, builtins_.printer()),
      observer_(options_.trace ? std::make_unique<Observer>(host, image, static_cast<State&>(*this),
                                                            builtins_.printer())
                               : nullptr),
      matcher_(unifier_, universe),
      selector_(*this, image, index, unifier_.store().reducer),
      scopes_(*this, image, selector_, observer_.get()),
      goals_(*this, image, passing, unifier_, matcher_, selector_, scopes_, builtins_.printer(),
             observer_.get()),
      search_(*this, image, unifier_, options_),
      collection_(*this, image, unifier_.store(), options_.collector_stress) {
  ground_keeper = &ground_keeper_;
  builtins_.shelves().pin_by([this](std::size_t most_cells) { return pin_heap(most_cells); });
  // This lets an unheld variable skip the occurs check. Under normal-binding that walk also
  // normalises the value, and so may not be skipped.
  if (!options_.conditions.normal_binding) unifier_.store().reach = Store::reach_of(universe);
  if (image.program.has_wildcards) unifier_.store().mark = image.mark.target();
  if (image.program.stores_goals) {
    constraints_ = std::make_unique<Constraints>(static_cast<State&>(*this), image,
                                                 unifier_.store(), builtins_, observer_.get());
  }
  heap.reset_counts();
  heap.watchdog().start(options_.timeout, options_.interrupt);
  plan_pause();
}

void Machine::start(const CompiledQuery& query, const std::vector<bool>& shown) {
  first_instruction_ = query.code;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    x[i] = heap.variable(Universe{0}, query.variable_types[i]);
    // An answer shows which of two of the query's variables was bound to the other, so rank must
    // not decide it.
    *x[i].target() = x[i].target()->of_highest_rank();
    if (query.has_run_time_type[i]) x[i] = Term::pointer(make_watched(heap, x[i].target()));
    if (shown[i]) variables_.push_back(x[i]);
  }
}

void Machine::start_term(const front::Place& place) {
  if (profiler_) profiler_->start_term(place);
}

bool Machine::run_past_lookahead() {
  for (;; recover_from_lookahead()) {
    try {
      for (;;) {
        const bool found = run(this, std::exchange(first_instruction_, nullptr));
        if (first_instruction_ == nullptr) return found;
      }
    } catch (const RuntimeError&) {
      if (!search_.is_looking_ahead()) throw;
    } catch (const std::bad_alloc&) {
      if (!search_.is_looking_ahead()) throw;
    }
  }
}

// An error or a limit that is met ahead may lie on a branch that has no unifier, so it must not be
// seen. If it is real, the machine meets it again after the search.
void Machine::recover_from_lookahead() {
  search_.lookahead_bounds().lift();
  // The time limit and an interrupt end the query wherever they come.
  heap.watchdog().check();
  builtins_.printer().take_back_mention();
  unifier_.recover();
  remake(matcher_, unifier_, universe);
  scopes_.discard_index();
  search_.turn_back();
  first_instruction_ = backtrack();
  stopped_at_ = nullptr;
  heap.trim(0);
  trim_stacks();
}

bool Machine::next() {
  const bool found = run_past_lookahead();
  if (found) collection_.verify(roots(0));
  if (profiler_) profiler_->return_to_query();
  builtins_.streams().flush_files();
  return found;
}

void Machine::rethrow_with_place() {
  const Instruction* pc =
      stopped_at_ == image_.support.retry_search ? search_.running_at() : stopped_at_;
  rethrow_in(image_, *this, builtins_.printer(), pc);
}

std::string Machine::place_at(const Instruction* pc) const {
  return place_of(running_clause(image_, *this, pc));
}

Statistics Machine::statistics() {
  Statistics result;
  result.strategy = options_.strategy;
  result.annotations = options_.annotations;
  result.conditions = options_.conditions;
  result.inferences = inferences();
  result.huet_steps = unifier_.store().huet_steps;
  result.reducer = workspace_.meter();
  result.heap_cells = heap.cells_allocated();
  result.peak_bytes = heap.peak_bytes();
  collection_.report(result);
  if (profiler_) profiler_->report(result);
  return result;
}

Roots Machine::roots(std::uint32_t inputs) {
  Roots found{{x, inputs}, variables_, builtins_.answers().roots()};
  found.due_goals = {&unifier_.store().due_goals, 1};
  found.shelved = builtins_.shelves().roots();
  if (constraints_) found.stored_goals = constraints_->roots();
  return found;
}

// The goals that are due run last. They wait for the end of a head, which may yet fail.
const Instruction* Machine::settle(const Instruction* pc) {
  const Instruction* next = search_.settle(pc);
  Store& store = unifier_.store();
  if (next == nullptr || store.due_goals.is_nothing()) return next;
  if (search_.is_looking_ahead()) return search_.stop_looking_at(pc);
  store.unsettled = false;
  return is_match(unfused(pc->op)) ? pc : constraints_->wake(pc);
}

const Instruction* Machine::constraint_step(const Instruction* pc) {
  if (!constraints_) throw RuntimeError("a goal that is read as input cannot use constraints");
  const Instruction* next = constraints_->step(pc);
  if (profiler_ && next != nullptr) profiler_->resume_at(next);
  return next;
}

// This and the later change back each take an entry of the trail, which only a collection frees.
Term Machine::allow_wildcards() {
  collection_.bring_forward(2 * sizeof(TrailEntry) / sizeof(Term));
  plan_pause();
  const Term before = unifier_.store().reach;
  unifier_.store().allow_wildcards();
  return before;
}

Term Machine::new_if_wildcard(Term term) {
  return is_wildcard(deref(term)) ? heap.variable(universe) : term;
}

Term Machine::drop_wildcards(Term term) { return without_wildcards(unifier_, term, universe); }

// For get_structure: the structure to read, or the variable to bind, or nothing if there can be no
// match. A flexible term or an abstraction gets a new variable to stand in for it. The structure is
// then written as usual, and unified with the term once it is whole.
Term Machine::structure_or_variable(Term term) {
  term = selector_.expose(term);
  if (term.is_structure() || is_variable(term)) return term;
  if (!term.is_abstraction()) {
    if (!is_flexible(term)) return Term::nothing();
    if (is_marked(term)) [[unlikely]] {
      term = open_marked(unifier_.store(), term, universe);
      return term.is_structure() || is_variable(term) ? term : Term::nothing();
    }
  }
  const Term variable = heap.variable(universe);
  unifier_.store().postpone({term, variable, Level{0}});
  return variable;
}

// Binds the variable to a new structure, and returns that; null if it may not see the constant.
Term* Machine::write_structure(Term* variable, const Instruction& opening) {
  if (unifier_.store().universe_of(opening.term.head_constant()) > variable->universe())
    return nullptr;
  const NewNode made = heap.node(opening.term, opening.c, Tag::Structure);
  unifier_.store().bind(variable, made.term);
  return made.fields - 1;
}

const Instruction* Machine::call_local(const TermGoals::Goal& goal, const Instruction* site) {
  if (!goal.head.is(AtomKind::Local)) return nullptr;
  if (wants_pause() && !pause_at_call(goal.head, goal.arity, goal.arity, site)) return nullptr;
  barrier = choice;
  return scopes_.call(goal.head, nullptr, goal.arity);
}

const Instruction* Machine::retry_search() {
  if (profiler_) profiler_->resume_at(place_of_inline_choice(*choice));
  // The goals that were due at the choice point are due again.
  unifier_.store().unsettled = !unifier_.store().due_goals.is_nothing();
  return search_.retry();
}

const Instruction* Machine::run_builtin(const Instruction* pc) {
  const front::ConstantId id = id_of(pc->term);
  if (front::builtin_of(id).takes_answer && search_.before_answer(pc) == nullptr) return nullptr;
  if (constraints_) constraints_->before_builtin(id);
  const bool succeeded = builtins_.run(id, {x, pc->c}, universe);
  collection_.bring_forward(builtins_.streams().take_cells());
  plan_pause();
  // One call can take long, if it waits for input or a command.
  heap.watchdog().check();
  return succeeded ? pc + 1 : nullptr;
}

bool Machine::pause_at_call(Term head, std::uint32_t arity, std::uint32_t inputs,
                            const Instruction* site) {
  if (profiler_) profiler_->call(head);
  return (calls_to_pause != 0 && heap.top() <= long_pause_at_) || pause(head, arity, inputs, site);
}

[[gnu::noinline]] bool Machine::pause(Term head, std::uint32_t arity, std::uint32_t inputs,
                                      const Instruction* site) {
  heap.watchdog().check();
  // The bounds are checked by the count of calls alone, so that counts do not depend on when the
  // collector runs.
  if (calls_to_pause == 0) {
    plan_calls();
    if (search_.is_looking_ahead()) search_.lookahead_bounds().check();
  }
  collection_.bring_forward(unifier_.store().waiting.take_cells());
  collect_if_due(inputs);
  return !observer_ || observer_->call(head, arity, site);
}

void Machine::collect_if_due(std::uint32_t inputs) {
  if (!is_collection_due()) return;
  heap.watchdog().check();
  collection_.collect(roots(inputs), builtins_.streams());
  scopes_.forget_addresses();
  plan_pause();
}

}  // namespace lamprey
