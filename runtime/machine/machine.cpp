#include "runtime/machine/machine.hpp"

#include <fmt/core.h>

#include <chrono>

#include "runtime/machine/selection.hpp"

namespace lamprey {
namespace {

// 16 MB. Any more only leaves the cache; much less, and what backtracking would free is collected.
constexpr std::size_t kLeastCellsBetweenCollections = std::size_t{1} << 21U;

}  // namespace

Machine::Machine(const Host& host, Compiler& compiler, const ReducerFactory& strategy)
    : State(compiler.image()),
      host_(host),
      compiler_(compiler),
      image_(compiler.image()),
      workspace_(heap, host.options.annotations, host.rule_observer, host.options.conditions),
      reducer_(strategy(workspace_)),
      unifier_(heap, *reducer_, image_.signature, host.options.conditions),
      builtins_(host, image_, unifier_),
      evaluator_(unifier_.store(), image_, builtins_.printer()),
      assumptions_(heap),
      floor_(heap.top()),
      collector_(*this, image_, unifier_.store().waiting, floor_),
      collect_at_(floor_) {
  assumed_entry_.kind = IndexNode::Kind::Assumed;
  if (host.options.trace || host.options.profile)
    observer_.emplace(host, image_, static_cast<State&>(*this), builtins_.printer(),
                      workspace_.meter());
  heap.reset_counts();
  heap.watchdog().start(host.options.timeout, host.options.interrupt);
  plan_collection(0);
}

Machine::~Machine() {
  for (Predicate* predicate : assumed_predicates_) {
    predicate->entry = &predicate->root;
    predicate->assumed = {};
  }
}

void Machine::start(const CompiledQuery& query, const std::vector<bool>& shown) {
  first_instruction_ = query.code;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    x[i] = heap.variable(Universe{0}, query.variable_types[i]);
    if (shown[i]) variables_.push_back(x[i]);
  }
}

bool Machine::next() {
  const bool found = run(std::exchange(first_instruction_, nullptr));
  if (observer_) observer_->charge_to(Term::nothing());
  builtins_.streams().flush_files();
  return found;
}

// The machine's own routines have no place, so the nearest caller that has one stands in.
void Machine::rethrow_with_place() const {
  const Instruction* pc = stopped_at_ == image_.support.retry_search ? retried_at_ : stopped_at_;
  const Routine* routine = pc != nullptr ? &image_.routine_at(pc) : nullptr;
  const Instruction* caller = continuation;
  for (const Frame* above = frame; routine != nullptr && routine->place.source == nullptr;) {
    routine = above != nullptr ? &image_.routine_at(caller) : nullptr;
    if (above != nullptr) caller = std::exchange(above, above->parent)->continuation;
  }
  const std::string place = routine != nullptr ? front::printable(routine->place.describe()) : "";
  const bool is_named = routine != nullptr && routine->predicate != nullptr;
  const std::string running =
      is_named ? fmt::format("'{}'", image_.constant(routine->predicate->key.symbol()).name)
               : "the query";
  try {
    throw;
  } catch (const LimitError& error) {
    throw LimitError(error.limit(), fmt::format("{} while running {}", error.what(), running),
                     place);
  } catch (const std::bad_alloc&) {
    throw LimitError(Limit::Memory,
                     fmt::format("the system's memory ran out while running {}", running), place);
  } catch (const RuntimeError& error) {
    throw RuntimeError(error.what(), place);
  }
}

Statistics Machine::statistics() {
  Statistics result = statistics_;
  result.strategy = host_.options.strategy;
  result.annotations = host_.options.annotations;
  result.conditions = host_.options.conditions;
  result.inferences = inferences_;
  result.huet_steps = unifier_.store().huet_steps;
  result.reducer = workspace_.meter();
  result.heap_cells = heap.cells_allocated();
  result.peak_bytes = heap.peak_bytes();
  if (host_.options.profile) result.profile = observer_->profile();
  return result;
}

Term Machine::normalize(Term term) { return reducer_->head_normalize(term); }

// For get_structure. A flexible term or an abstraction gets a variable to stand in for it, so that
// the structure is built and the unifier sees it whole. Nothing if there can be no match.
Term Machine::structure_or_variable(Term term) {
  term = expose(term);
  if (term.is_structure() || is_variable(term)) return term;
  if (!term.is_abstraction() && !is_variable(spine_of(term).head)) return Term::nothing();
  const Term variable = heap.variable(universe);
  unifier_.store().postpone({term, variable, Level{0}});
  return variable;
}

Universe Machine::enter_universe() {
  if (raw(universe) + 1 == raw(kNotGround))
    throw LimitError(Limit::Memory, "2^32 'pi' goals are nested");
  return universe = Universe{raw(universe) + 1};
}

bool Machine::run_builtin(const Instruction& instruction) {
  const bool succeeded = builtins_.run(id_of(instruction.term), {x, instruction.c}, universe);
  if (const std::size_t cells = builtins_.take_stream_cells(); cells > 0) {
    collect_at_ -= std::min(cells, static_cast<std::size_t>(collect_at_ - heap.base()));
    pause_at_ = std::min(pause_at_, collect_at_);
  }
  // One call can take long, if it waits for input or a command.
  heap.watchdog().check();
  return succeeded;
}

void Machine::pause_at_call(Term head, std::uint32_t arity, std::uint32_t inputs,
                            const Instruction* site) {
  heap.watchdog().check();
  if (heap.top() > collect_at_ || host_.options.collector_stress) collect(inputs);
  if (observer_) observer_->call(head, arity, site);
}

void Machine::collect(std::uint32_t registers) {
  const auto started = std::chrono::steady_clock::now();
  const std::size_t work = collector_.collect({{x, registers}, variables_});
  assumptions_.forget();
  builtins_.streams().keep_only(collector_.streams());
  trim_stacks();
  plan_collection(work);
  ++statistics_.collections;
  const auto live_bytes = static_cast<std::uint64_t>(heap.top() - floor_) * sizeof(Term);
  statistics_.peak_live_bytes = std::max(statistics_.peak_live_bytes, live_bytes);
  statistics_.gc_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

// The heap may grow by twice the cost of a collection, which keeps the total linear. Half of the
// memory that is left stays free for the stacks, and for steps that cannot collect.
void Machine::plan_collection(std::size_t work) {
  const auto live = static_cast<std::size_t>(heap.top() - floor_);
  const std::size_t growth =
      std::min(std::max(kLeastCellsBetweenCollections, 2 * (live + work)), heap.room() / 2);
  // Any nearer to the limit, nearly all the time would go to collecting.
  if (growth < live / 32) heap.budget().exhausted();
  heap.trim(growth + kLeastCellsBetweenCollections);
  collect_at_ = heap.top() + growth;
  pause_at_ = observer_ || host_.options.collector_stress ? nullptr : collect_at_;
}

}  // namespace lamprey
