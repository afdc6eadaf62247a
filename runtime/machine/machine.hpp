// The abstract machine, for one query.
//
// Unification may leave work undone: pairs on the agenda, woken pairs, Huet's search. Whatever
// commits to a result (a call, a return, a cut, a built-in) first settles that, and is then run
// again. The collector runs only at calls.
#pragma once

#include "runtime/builtins/functions.hpp"
#include "runtime/compiler/compiler.hpp"
#include "runtime/machine/assumptions.hpp"
#include "runtime/machine/collector.hpp"
#include "runtime/machine/observer.hpp"

namespace lamprey {

class Machine : private State {
 public:
  Machine(const Host& host, Compiler& compiler, const ReducerFactory& strategy);
  ~Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // Only the variables that are `shown` are kept for the answers.
  void start(const CompiledQuery& query, const std::vector<bool>& shown);
  // Finds the next answer. After an exception, or false, it must not be called again.
  bool next();
  bool has_choices() const { return choice->previous != nullptr; }
  // --huet-depth has pruned the search.
  bool was_cut_short() const { return was_cut_short_; }
  // Adds the place, and for a limit the predicate, to the exception that is being handled.
  [[noreturn]] void rethrow_with_place() const;

  std::span<const Term> variables() const { return variables_; }
  Unifier& unifier() { return unifier_; }
  Builtins& builtins() { return builtins_; }
  Statistics statistics();

 private:
  // Next: the following instruction. Jump: the one in `pc`. Enter: call `predicate`.
  enum class Flow : std::uint8_t { Next, Jump, Enter, Fail, Stop };

  // What lives in the processor's registers while instructions run.
  struct Cursor {
    const Instruction* pc;
    Term* x;
    // The next field of the open structure, and its header if it is being written.
    Term* field;
    Term* written;
    Predicate* predicate;
  };

  // A goal that was a term, once its inputs are in the registers. A `pi` constant has no Predicate.
  struct Goal {
    Term head;
    Predicate* predicate;
    std::uint32_t arity;
  };

  // dispatch.cpp and handlers.hpp: the instructions.
#define LAMPREY_HANDLER(name, ...) Flow do_##name(Cursor& c);
  LAMPREY_INSTRUCTIONS(LAMPREY_HANDLER)
#undef LAMPREY_HANDLER
  template <Flow (Machine::*first)(Cursor&), Flow (Machine::*... rest)(Cursor&)>
  Flow chain(Cursor& c);
  bool run(const Instruction* pc);
  static Flow jump(Cursor& c, const Instruction* target);
  static Flow next_if(bool condition) { return condition ? Flow::Next : Flow::Fail; }
  bool unsettled() { return unifier_.store().unsettled; }
  Flow match_immediate(Term term, Term immediate);
  template <typename Fast>
  Flow arithmetic(Cursor& c, front::ConstantId function, Term right, const Fast& fast);
  Flow compare(Cursor& c, bool or_equal);
  Flow enter_goal(Cursor& c, const Instruction* next);

  // selection.hpp
  Term expose(Term term);
  IndexNode* classify(Predicate& predicate, IndexNode* node);
  const Instruction* select(Predicate& predicate, IndexNode* node);

  // machine.cpp: the slow paths.
  Term normalize(Term term);
  Term structure_or_variable(Term term);
  Universe enter_universe();
  void pause_at_call(Term head, std::uint32_t arity, std::uint32_t inputs, const Instruction* site);
  bool wants_pause() { return ++inferences_ % kCallsPerPause == 0 || heap.top() > pause_at_; }
  void collect(std::uint32_t registers);
  void plan_collection(std::size_t work);
  bool run_builtin(const Instruction& instruction);

  // search.cpp: choice points in the middle of a clause. These return where to go on, or null.
  const Instruction* settle(const Instruction* pc);
  const Instruction* search(const Instruction* pc, std::int64_t depth, std::size_t alternative);
  const Instruction* retry_search();
  const Instruction* differ(const Instruction* pc);
  void push_inline_choice(const Instruction* pc, const Instruction* resume,
                          std::span<const Term> notes);
  const Instruction* pop_inline_choice(std::span<Term> notes);

  // goals.cpp: goals and clauses that are terms.
  Goal load_goal(std::uint32_t count);
  const Instruction* call_local(const Goal& goal, const Instruction* site);
  TypeId intern_type(Term type);
  void assume_term(Term formula, const Instruction* site);
  void assume_head(Term formula, Term path, const Spine& head, const Instruction* site);
  const Instruction* use_clause_term();

  // scopes.cpp: making and finding assumptions.
  void assume(Term record, const AssumedClause& clause);
  void assume_library(std::uint32_t library);
  void add_assumption(Term record, Term head, Predicate* predicate, const Instruction* code,
                      const AssumptionKeys& keys);
  Assumptions::Search search_for(Term head, const Predicate::AssumedIndex& index,
                                 std::uint32_t inputs);
  const Instruction* call_assumed(Term head, Predicate* predicate, std::uint32_t inputs);
  const Instruction* try_assumed(Assumptions::Search& search, Predicate* predicate,
                                 std::uint32_t inputs);
  const Instruction* retry_assumed();
  Predicate::AssumedIndex& index_of(Predicate* predicate) {
    return predicate != nullptr ? predicate->assumed : local_index_;
  }

  static constexpr std::uint64_t kCallsPerPause = 4096;

  std::uint64_t inferences_ = 1;
  // A call pauses when the heap has grown past this. It is null if every call must.
  Term* pause_at_ = nullptr;
  // The universe of the variable whose value is being written.
  Universe write_universe_{};
  const Host& host_;
  Compiler& compiler_;
  Image& image_;
  Workspace workspace_;
  std::unique_ptr<Reducer> reducer_;
  Unifier unifier_;
  Builtins builtins_;
  Evaluator evaluator_;
  Assumptions assumptions_;
  Term* floor_;
  Collector collector_;
  std::optional<Observer> observer_;

  Term* collect_at_;
  // The entry of each predicate that has had assumptions, and the index of all `pi` predicates.
  IndexNode assumed_entry_;
  std::vector<Predicate*> assumed_predicates_;
  Predicate::AssumedIndex local_index_;
  // The inputs of the assumed clause that is being entered.
  std::uint32_t assumed_inputs_ = 0;
  std::vector<Term> variables_;
  const Instruction* first_instruction_ = nullptr;
  // Where the machine was when it last stopped.
  const Instruction* stopped_at_ = nullptr;
  // The clause in which the search was last resumed.
  const Instruction* retried_at_ = nullptr;
  bool was_cut_short_ = false;
  Statistics statistics_;
};

}  // namespace lamprey
