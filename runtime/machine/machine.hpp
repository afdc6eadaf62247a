// The abstract machine, for one query: the instructions, and the parts that they call on.
//
// Unification may leave work undone: pairs on the agenda, woken pairs and goals, Huet's search.
// Whatever commits to a result (a call, a return, a cut, a built-in) first settles that, and is
// then run again; the search may be put off further (search/lookahead.hpp). The collector runs only
// at calls, and at the return from a clause that may have made a string after its last call.
#pragma once

#include "runtime/builtins/functions.hpp"
#include "runtime/compiler/compiler.hpp"
#include "runtime/machine/collection/collection_policy.hpp"
#include "runtime/machine/constraints/constraints.hpp"
#include "runtime/machine/goals.hpp"
#include "runtime/machine/observers/observer.hpp"
#include "runtime/machine/observers/profiler.hpp"
#include "runtime/machine/search/search.hpp"

namespace lamprey {

class Machine final : private State {
 public:
  Machine(const Host& host, const Image& image, const TypePassing& passing, ClauseIndex& index,
          const ReducerFactory& strategy);
  // The registers follow the machine in memory, where an instruction finds them without a load.
  static void* operator new(std::size_t size, const Image& image) {
    return ::operator new(size + (registers_for(image) + kSpareRegisters) * sizeof(Term));
  }
  static void operator delete(void* memory, const Image& /*image*/) { ::operator delete(memory); }
  static void operator delete(void* memory) { ::operator delete(memory); }
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  // New code needs this before it can run.
  static void link(CodeSpace& code);

  // Only the variables that are `shown` are kept for the answers.
  void start(const CompiledQuery& query, const std::vector<bool>& shown);
  // In place of that, if there is only a bare term to normalise.
  void start_term(const front::Place& place);
  // Finds the next answer. After an exception, or false, it must not be called again.
  bool next();
  bool has_choices() const { return choice->previous != nullptr; }
  // Adds the place, and for a limit the predicate, to the exception that is being handled.
  [[noreturn]] void rethrow_with_place();

  // For whoever normalises a bare term, between two reductions: no other term is alive.
  bool is_collection_due() const { return heap.top() > collection_.due_at(); }
  void collect(std::span<Term> unprinted) {
    collection_.collect({{}, {}, {}, unprinted}, builtins_.streams());
  }

  std::span<const Term> variables() const { return variables_; }
  Unifier& unifier() { return unifier_; }
  Builtins& builtins() { return builtins_; }
  // Null unless the program stores goals.
  Constraints* constraints() { return constraints_.get(); }
  const Search& search() const { return search_; }
  // FILE:LINE:COLUMN of the clause that holds the instruction, or empty.
  std::string place_at(const Instruction* pc) const;
  Statistics statistics();

 private:
  // Next: the following instruction. Jump: the one in `pc`. Enter: call `predicate`.
  // StopLooking: this instruction must not run ahead of Huet's search.
  enum class Flow : std::uint8_t { Next, Jump, Enter, Fail, StopLooking, Stop };

  // The node whose fields the next instructions read or write.
  struct OpenNode {
    Term* field;
    // The first cell of a structure that is being written for a variable, or null if it is being
    // read.
    Term* written;
    // While it is written: the header that the variable had, which is now bound to the structure.
    Term owner;
  };

  // What lives in the processor's registers while instructions run.
  struct Cursor {
    const Instruction* pc;
    OpenNode& open;
    const Predicate* predicate = nullptr;
    IndexNode* entry = nullptr;
  };

  // dispatch.cpp and handlers.hpp: the instructions.
  template <Op op>
  Flow perform(Cursor& c);
  template <Op op, std::size_t next = 0>
  Flow perform_rest(Cursor& c);
  template <Op op>
  Flow perform_run(Cursor& c);
  static bool run(Machine* self, const Instruction* pc, CodeSpace* unlinked = nullptr);
  static Flow jump(Cursor& c, const Instruction* target);
  static Flow next_if(bool condition) { return condition ? Flow::Next : Flow::Fail; }
  bool unsettled() { return unifier_.store().unsettled; }
  bool begin_call(Cursor& c);
  Flow unify(Term left, Term right);
  Flow match_immediate(Term term, Term immediate);
  Flow match(Cursor& c, Term pattern);
  template <typename Fast>
  Flow arithmetic(Cursor& c, front::ConstantId function, Term right, const Fast& fast);
  Flow compare(Cursor& c, bool or_equal);
  Flow cut(Cursor& c, Choice* level);
  Flow enter(Cursor& c, const Predicate& predicate, PredicateId number);
  Flow enter_goal(Cursor& c, const Instruction* next);
  Flow select(Cursor& c);

  // machine.cpp: their slow paths.
  bool run_past_lookahead();
  void recover_from_lookahead();
  const Instruction* settle(const Instruction* pc);
  const Instruction* constraint_step(const Instruction* pc);
  Term allow_wildcards();
  Term new_if_wildcard(Term term);
  Term drop_wildcards(Term term);
  Term structure_or_variable(Term term);
  Term* write_structure(Term* variable, const Instruction& opening);
  const Instruction* call_local(const TermGoals::Goal& goal, const Instruction* site);
  const Instruction* retry_search();
  const Instruction* run_builtin(const Instruction* pc);
  Roots roots(std::uint32_t inputs);
  bool wants_pause() { return --calls_to_pause == 0 || heap.top() > pause_at_; }
  // What not every call needs: limits, the collector, the tracer, the profile. False if the call
  // must fail.
  bool pause_at_call(Term head, std::uint32_t arity, std::uint32_t inputs, const Instruction* site);
  bool pause(Term head, std::uint32_t arity, std::uint32_t inputs, const Instruction* site);
  void collect_if_due(std::uint32_t inputs);
  [[gnu::always_inline]] void plan_pause() {
    long_pause_at_ = observer_ ? nullptr : collection_.due_at();
    pause_at_ = profiler_ ? nullptr : long_pause_at_;
  }

  // A call pauses when the heap has grown past this. It is null if every call must.
  Term* pause_at_ = nullptr;
  // Kept in memory between instructions, so that the C++ compiler has registers enough for the
  // rest.
  OpenNode open_{};
  const Options& options_;
  const Image& image_;
  Workspace workspace_;
  std::unique_ptr<Profiler> profiler_;
  Unifier unifier_;
  GroundKeeper ground_keeper_;
  Builtins builtins_;
  Evaluator evaluator_;
  std::unique_ptr<Observer> observer_;
  Matcher matcher_;
  Selector selector_;
  Scopes scopes_;
  TermGoals goals_;
  Search search_;
  CollectionPolicy collection_;
  std::unique_ptr<Constraints> constraints_;

  // Where `pause_at_` would be without a profile, which has every call pause only to count it.
  Term* long_pause_at_ = nullptr;
  std::vector<Term> variables_;
  const Instruction* first_instruction_ = nullptr;
  // Where the machine was when it last stopped.
  const Instruction* stopped_at_ = nullptr;
  Term x_[];  // NOLINT(*-avoid-c-arrays)
};

}  // namespace lamprey
