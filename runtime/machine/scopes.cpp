#include "runtime/machine/scopes.hpp"

#include "runtime/machine/observer.hpp"

namespace lamprey {
namespace {

// What the choice point of a search saves after the call's inputs.
enum Note : std::uint8_t { kHead, kPredicate, kChain, kKeyed, kUnkeyed, kNotes };
static_assert(kNotes <= kSpareRegisters);

constexpr AssumptionKeys kNoKeys{kNoKey, kNoKey, kNoKey};

PredicateId number_of(const Predicate* predicate) {
  return predicate != nullptr ? predicate->id : PredicateId::Local;
}

}  // namespace

void Scopes::assume(Term record, Term head, const Predicate* predicate, const Instruction* code,
                    const AssumptionKeys& keys) {
  selector_.note_assumption(number_of(predicate));
  assumptions_.link(record, state_.context, head, code, number_of(predicate), keys);
  state_.context = record;
}

// Only the first argument is worth reducing for its key.
void Scopes::assume(Term record, const AssumedClause& clause) {
  const std::span<const Term> captured = Assumption(record).captured();
  AssumptionKeys keys{};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto& [fixed, from] = clause.keys[i];
    keys[i] =
        from ? key_of(i == 0 ? selector_.expose(captured[*from]) : deref(captured[*from])) : fixed;
  }
  const Term head =
      clause.head.captured ? deref(captured[*clause.head.captured]) : clause.head.fixed;
  assume(record, head, clause.predicate, clause.routine->code.data(), keys);
  if (observer_ != nullptr && clause.source != nullptr) [[unlikely]]
    observer_->assumed(head, clause, captured);
}

// A record whose head is the library's number says that the library is assumed. Its private
// constants are made now, in a universe of their own.
void Scopes::assume_library(std::uint32_t library) {
  Assumptions::Search search{Term::small(library), kNoKeys};
  assumptions_.start(search, state_.context, PredicateId::Local);
  if (!search.done()) return;
  Heap& heap = state_.heap;
  heap.assign_outside(&image_.signature.scope_universes[library],
                      Term::small(raw(state_.enter_universe())));
  const auto record = [&] {
    return heap.node(Assumption::header(0), Assumption::header(0).node_size(), Tag::Reference).term;
  };
  assume(record(), search.head, nullptr, nullptr, kNoKeys);
  for (const AssumedClause& entry : image_.libraries[library]) assume(record(), entry);
}

Assumptions::Search Scopes::search_for(Term head, PredicateId predicate, std::uint32_t inputs) {
  Assumptions::Search search{head, kNoKeys};
  const unsigned keyed = assumptions_.keyed_positions(predicate);
  Term* x = state_.x;
  for (std::uint32_t i = 0; i < search.keys.size() && i < inputs; ++i) {
    if ((keyed & 1U << i) != 0) search.keys[i] = key_of(x[i] = selector_.expose(x[i]));
  }
  return search;
}

LAMPREY_FLATTEN const Instruction* Scopes::call(Term head, const Predicate* predicate,
                                                std::uint32_t inputs) {
  Assumptions::Search search = search_for(head, number_of(predicate), inputs);
  assumptions_.start(search, state_.context, number_of(predicate));
  return try_next(search, predicate, inputs);
}

const Instruction* Scopes::try_next(Assumptions::Search& search, const Predicate* predicate,
                                    std::uint32_t inputs) {
  const auto own_clauses = [&] {
    return selector_.classify(state_.x, *predicate, selector_.own_clauses(*predicate));
  };
  if (search.done())
    return predicate != nullptr ? Selector::enter(state_, *predicate, *own_clauses()) : nullptr;
  const Assumption clause = assumptions_.take(search, number_of(predicate));
  if (!search.done() || (predicate != nullptr && own_clauses()->kind != IndexNode::Kind::None)) {
    Term* notes = state_.x + inputs;
    notes[kHead] = search.head;
    notes[kPredicate] = address_term(predicate);
    notes[kChain] = Term::small(search.chain);
    notes[kKeyed] = Term::small(search.keyed);
    notes[kUnkeyed] = Term::small(search.unkeyed);
    state_.push_choice(inputs + kNotes, image_.support.retry_assumed);
  }
  Term* next = state_.x + inputs;
  for (const Term captured : clause.captured()) *next++ = captured;
  inputs_ = inputs;
  return address_in<const Instruction>(clause[Assumption::kCode]);
}

const Instruction* Scopes::retry() {
  const std::uint32_t inputs = state_.choice->count - kNotes;
  state_.pop_choice();
  const Term* notes = state_.x + inputs;
  const auto* predicate = address_in<const Predicate>(notes[kPredicate]);
  Assumptions::Search search = search_for(notes[kHead], number_of(predicate), inputs);
  search.chain = static_cast<std::uint32_t>(notes[kChain].small_value());
  search.keyed = static_cast<std::uint32_t>(notes[kKeyed].small_value());
  search.unkeyed = static_cast<std::uint32_t>(notes[kUnkeyed].small_value());
  assumptions_.resume(state_.context);
  return try_next(search, predicate, inputs);
}

}  // namespace lamprey
