// A compiled program: its code, and the heap whose bottom holds its ground terms.
#pragma once

#include <deque>
#include <unordered_map>

#include "lamprey/heap.hpp"
#include "parser/program.hpp"
#include "runtime/code/predicate.hpp"
#include "unify/types.hpp"

namespace lamprey {

// A clause left of `=>`, compiled once. Assuming it pairs the code with what it captures.
struct AssumedClause {
  static constexpr std::size_t kKeys = 3;

  // A word that is known now, or else taken from a captured value.
  struct Source {
    Term fixed = kNoKey;
    std::optional<std::uint32_t> captured;
  };

  const Routine* routine = nullptr;
  // Null if the head is a `pi` constant.
  Predicate* predicate = nullptr;
  Source head;
  std::array<Source, kKeys> keys;
  // For the tracer: the clause as written, and the variables that it captures.
  const front::Clause* source = nullptr;
  std::vector<front::VariableId> captured{};
};

// For each predicate that an imported module defines, the code that enters its clauses.
using Library = std::vector<AssumedClause>;

// The code that the machine jumps to of its own accord.
struct Support {
  const Instruction* answer = nullptr;
  const Instruction* no_answer = nullptr;
  const Instruction* restore_scope = nullptr;
  const Instruction* use_clause_term = nullptr;
  const Instruction* retry_assumed = nullptr;
  const Instruction* retry_search = nullptr;
  const Instruction* retry_inline = nullptr;
  // Solves X0 with the cut level X1.
  const Instruction* solve = nullptr;
  // Fails past the choice X2 if X0 and X1 unify.
  const Instruction* refute_equality = nullptr;
  const Instruction* trace_exit = nullptr;
  const Instruction* trace_redo = nullptr;
  const Instruction* trace_fail = nullptr;
};

enum class Port : std::uint8_t { Call, Exit, Redo, Fail };

// The slots of the frames that the machine pushes of its own accord.
enum ScopeSlot : std::uint8_t { kSavedContext, kSavedUniverse, kScopeSlots };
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
  // Those that no constant names.
  std::deque<Predicate> predicates;
  std::deque<AssumedClause> assumed;

 private:
  mutable std::vector<const Routine*> by_address_;
};

struct Image {
  Image(const front::Program& program, std::size_t memory_limit)
      : program(program), heap(memory_limit) {}

  Predicate* find_predicate(Symbol symbol, std::size_t arity) const {
    Predicate* predicate = by_symbol[raw(symbol)];
    while (predicate != nullptr && predicate->arity != arity) predicate = predicate->other_arity;
    return predicate;
  }
  const Routine& routine_at(const Instruction* pc) const;
  const front::Constant& constant(Symbol symbol) const { return program.constants[raw(symbol)]; }

  const front::Program& program;
  Heap heap;
  Signature signature;
  CodeSpace program_code;
  CodeSpace query_code;
  std::deque<Predicate> named_predicates;
  std::vector<Predicate*> by_symbol;
  std::vector<Library> libraries;
  Support support;
  // The source names of `pi` constants, by the alias of their type.
  std::unordered_map<TypeId, std::string> local_names;
  std::uint32_t registers = 0;
  // Some term holds a private constant, which a query's variables must not see.
  bool has_private_terms = false;
};

constexpr Symbol symbol_of(front::ConstantId id) { return Symbol{raw(id)}; }
constexpr front::ConstantId id_of(Term constant) {
  return front::ConstantId{raw(constant.symbol())};
}

}  // namespace lamprey
