// Making assumptions, and trying them before a predicate's own clauses.
#include "runtime/machine/selection.hpp"

namespace lamprey {
namespace {

// What the choice point of a search saves after the call's inputs.
enum Note : std::uint8_t { kHead, kPredicate, kChain, kKeyed, kUnkeyed, kNotes };
static_assert(kNotes <= kSpareRegisters);

constexpr AssumptionKeys kNoKeys{kNoKey, kNoKey, kNoKey};

}  // namespace

void Machine::add_assumption(Term record, Term head, Predicate* predicate, const Instruction* code,
                             const AssumptionKeys& keys) {
  if (predicate != nullptr && predicate->entry != &assumed_entry_) [[unlikely]] {
    assumed_predicates_.push_back(predicate);
    predicate->entry = &assumed_entry_;
  }
  assumptions_.link(record, context, head, code, index_of(predicate), keys);
  context = record;
}

// Only the first argument is worth reducing for its key.
void Machine::assume(Term record, const AssumedClause& clause) {
  const std::span<const Term> captured = Assumption(record).captured();
  AssumptionKeys keys{};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto& [fixed, from] = clause.keys[i];
    keys[i] = from ? key_of(i == 0 ? expose(captured[*from]) : deref(captured[*from])) : fixed;
  }
  const Term head =
      clause.head.captured ? deref(captured[*clause.head.captured]) : clause.head.fixed;
  add_assumption(record, head, clause.predicate, clause.routine->code.data(), keys);
  if (observer_ && clause.source != nullptr) [[unlikely]]
    observer_->assumed(head, clause, captured);
}

// A record whose head is the library's number says that the library is assumed. Its private
// constants are made now, in a universe of their own.
void Machine::assume_library(std::uint32_t library) {
  Assumptions::Search search{Term::small(library), kNoKeys};
  assumptions_.start(search, context, local_index_);
  if (!search.done()) return;
  heap.assign_outside(&image_.signature.scope_universes[library],
                      Term::small(raw(enter_universe())));
  const auto record = [&] {
    return heap.node(Assumption::header(0), Assumption::header(0).node_size(), Tag::Reference).term;
  };
  add_assumption(record(), search.head, nullptr, nullptr, kNoKeys);
  for (const AssumedClause& entry : image_.libraries[library]) assume(record(), entry);
}

Assumptions::Search Machine::search_for(Term head, const Predicate::AssumedIndex& index,
                                        std::uint32_t inputs) {
  Assumptions::Search search{head, kNoKeys};
  for (std::uint32_t i = 0; i < search.keys.size() && i < inputs; ++i) {
    if ((index.keyed & 1U << i) != 0) search.keys[i] = key_of(x[i] = expose(x[i]));
  }
  return search;
}

// A `pi` constant has no Predicate.
LAMPREY_FLATTEN const Instruction* Machine::call_assumed(Term head, Predicate* predicate,
                                                         std::uint32_t inputs) {
  Assumptions::Search search = search_for(head, index_of(predicate), inputs);
  assumptions_.start(search, context, index_of(predicate));
  return try_assumed(search, predicate, inputs);
}

const Instruction* Machine::try_assumed(Assumptions::Search& search, Predicate* predicate,
                                        std::uint32_t inputs) {
  if (search.done()) return predicate != nullptr ? select(*predicate, &predicate->root) : nullptr;
  const Assumption clause = assumptions_.take(search, index_of(predicate));
  if (!search.done() || (predicate != nullptr &&
                         classify(*predicate, &predicate->root)->kind != IndexNode::Kind::None)) {
    Term* notes = x + inputs;
    notes[kHead] = search.head;
    notes[kPredicate] = address_term(predicate);
    notes[kChain] = Term::small(search.chain);
    notes[kKeyed] = Term::small(search.keyed);
    notes[kUnkeyed] = Term::small(search.unkeyed);
    push_choice(inputs + kNotes, image_.support.retry_assumed);
  }
  Term* next = x + inputs;
  for (const Term captured : clause.captured()) *next++ = captured;
  assumed_inputs_ = inputs;
  return address_in<const Instruction>(clause[Assumption::kCode]);
}

const Instruction* Machine::retry_assumed() {
  const std::uint32_t inputs = choice->count - kNotes;
  pop_choice();
  const Term* notes = x + inputs;
  auto* predicate = address_in<Predicate>(notes[kPredicate]);
  Assumptions::Search search = search_for(notes[kHead], index_of(predicate), inputs);
  search.chain = static_cast<std::uint32_t>(notes[kChain].small_value());
  search.keyed = static_cast<std::uint32_t>(notes[kKeyed].small_value());
  search.unkeyed = static_cast<std::uint32_t>(notes[kUnkeyed].small_value());
  assumptions_.resume(context);
  return try_assumed(search, predicate, inputs);
}

}  // namespace lamprey
