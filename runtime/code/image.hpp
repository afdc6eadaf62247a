// A compiled program. A query only reads it; what a query writes is the heap, whose bottom holds
// the program's ground terms, and the table of types. The image refers to those two, but does not
// own them.
#pragma once

#include <deque>
#include <unordered_map>

#include "lamprey/heap.hpp"
#include "parser/program/program.hpp"
#include "runtime/code/assumption.hpp"
#include "unify/types.hpp"

namespace lamprey {

// For each predicate that an imported module defines, the code that enters its clauses.
using Library = std::vector<AssumedClause>;

// The code that the machine jumps to of its own accord.
struct Support {
  const Instruction* answer = nullptr;
  const Instruction* no_answer = nullptr;
  const Instruction* restore_scope = nullptr;
  const Instruction* use_clause_term = nullptr;
  const Instruction* retry_assumed = nullptr;
  const Instruction* retry_merged = nullptr;
  const Instruction* retry_search = nullptr;
  const Instruction* retry_inline = nullptr;
  // Solves X0 with the cut level X1.
  const Instruction* solve = nullptr;
  // Fails past the choice X2 if X0 and X1 unify.
  const Instruction* refute_equality = nullptr;
  // Where a woken goal returns to; where a rule would, and where it fails to.
  const Instruction* after_woken = nullptr;
  const Instruction* in_trial = nullptr;
  const Instruction* after_trial = nullptr;
  const Instruction* trace_exit = nullptr;
  const Instruction* trace_redo = nullptr;
  const Instruction* trace_fail = nullptr;
};

enum class Port : std::uint8_t { Call, Exit, Redo, Fail };
enum class ConstraintStep : std::uint8_t { Store, Print, Fire, AfterWoken, AfterTrial };

// The slots of the frames that the machine pushes of its own accord.
enum ScopeSlot : std::uint8_t { kSavedContext, kSavedUniverse, kScopeSlots };
enum WakingSlot : std::uint8_t { kPendingGoals, kInterrupted, kWakingSlots };
enum TrialSlot : std::uint8_t { kCandidates, kFrozen, kNewGoals, kOuterState, kTrialSlots };
enum TraceSlot : std::uint8_t {
  kTracedGoal,
  kTracedDepth,
  kTracedClause,
  kTracedChoice,
  kTraceSlots
};

// The code of the program, or of the query that is running.
class CodeSpace {
 public:
  const Routine* find(const Instruction* pc) const;

  std::deque<Routine> routines;
  std::deque<Predicate> predicates;
  std::deque<AssumedClause> assumed;

 private:
  mutable std::vector<const Routine*> by_address_;
};

struct Image {
  Image(const front::Program& program, Heap& heap, Signature& signature)
      : program(program), heap(heap), signature(signature) {}

  Predicate* find_predicate(Symbol symbol, std::size_t arity) const {
    Predicate* predicate = by_symbol[raw(symbol)];
    while (predicate != nullptr && predicate->arity != arity) predicate = predicate->other_arity;
    return predicate;
  }
  // Predicates are numbered as they are made, the program's first.
  PredicateId first_of_query() const {
    return static_cast<PredicateId>(program_code.predicates.size() + 1);
  }
  PredicateId next_predicate() const {
    return static_cast<PredicateId>(raw(first_of_query()) + query_code.predicates.size());
  }
  const Routine& routine_at(const Instruction* pc) const;
  const front::Constant& constant(Symbol symbol) const { return program.constants[raw(symbol)]; }

  const front::Program& program;
  Heap& heap;
  Signature& signature;
  CodeSpace program_code;
  CodeSpace query_code;
  std::vector<Predicate*> by_symbol;
  std::vector<Library> libraries;
  Support support;
  // The head of every wildcard.
  Term mark = Term::nothing();
  std::uint32_t registers = 0;
  // Some term holds a private constant, which a query's variables must not see.
  bool has_private_terms = false;
};

constexpr Symbol symbol_of(front::ConstantId id) { return Symbol{raw(id)}; }
// For Instruction::origin.
constexpr std::uint8_t origin_of(front::ConstantId builtin) {
  static_assert(front::kBuiltins.size() <= UINT8_MAX);
  return static_cast<std::uint8_t>(builtin);
}
constexpr front::ConstantId id_of(Term constant) {
  return front::ConstantId{raw(constant.symbol())};
}

// Whether the pattern is two in one. It takes a dereferenced term.
inline bool is_both(Term pattern) {
  return pattern.is_structure() && id_of(header_of(pattern)) == front::ConstantId::Both &&
         header_of(pattern).arity() == 2;
}
// Of a part of a clause's head, in which an index is a variable of the clause.
inline Term key_in_head(Term term) {
  return term.is(AtomKind::Index) || is_both(term) ? kNoKey : key_of(term);
}

}  // namespace lamprey
