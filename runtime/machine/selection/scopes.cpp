#include "runtime/machine/selection/scopes.hpp"

#include "runtime/machine/observers/observer.hpp"

namespace lamprey {
namespace {

// What the choice point of a search saves after the call's inputs.
enum Note : std::uint8_t { kHead, kPredicate, kChain, kKeyed, kUnkeyed, kLength, kVersion, kNotes };
static_assert(kNotes <= kSpareRegisters);

constexpr AssumptionKeys kNoKeys{kNoKey, kNoKey, kNoKey};

PredicateId number_of(const Predicate* predicate) {
  return predicate != nullptr ? predicate->id : PredicateId::Local;
}

}  // namespace

void Scopes::assume(Term record, Term head, const Predicate* predicate, const Instruction* code,
                    Term outline, const AssumptionKeys& keys) {
  const PredicateId number = number_of(predicate);
  const Assumption made(record);
  Term* fields = &made[0];
  fields[Assumption::kHead] = head;
  fields[Assumption::kCode] = address_term(code);
  fields[Assumption::kOutline] = outline;
  selector_.note_assumption(number);
  assumptions_.admit(number);
  if (assumptions_.usage(number).version == 0) [[likely]] {
    assumptions_.link(made, state_.context, number, keys);
  } else {
    assumptions_.link(made, state_.context, number, views_.at(number).of_clause(made));
  }
  state_.context = record;
}

// Only the first argument is worth reducing for its key.
LAMPREY_FLATTEN void Scopes::assume(Term record, const AssumedClause& clause) {
  const std::span<const Term> captured = Assumption(record).captured();
  AssumptionKeys keys{};
#pragma GCC unroll 3
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto& [fixed, from] = clause.keys[i];
    keys[i] =
        from ? key_of(i == 0 ? selector_.expose(captured[*from]) : deref(captured[*from])) : fixed;
  }
  const Term head =
      clause.head.captured ? deref(captured[*clause.head.captured]) : clause.head.fixed;
  assume(record, head, clause.predicate, clause.routine->code.data(), clause.outline, keys);
  if (observer_ != nullptr && clause.source != nullptr) [[unlikely]]
    observer_->assumed(head, clause, captured);
}

// A record whose head is the library's number says that the library is assumed. Its private
// constants are made now, in a universe of their own.
void Scopes::assume_library(std::uint32_t library) {
  Assumptions::Search search{Term::small(library), kNoKeys,
                             &assumptions_.usage(PredicateId::Local)};
  assumptions_.start(search, state_.context);
  if (!search.done()) return;
  Heap& heap = state_.heap;
  heap.assign_outside(&image_.signature.scope_universes[library],
                      Term::small(raw(state_.enter_universe())));
  const auto record = [&] {
    return heap.node(Assumption::header(0), Assumption::header(0).node_size(), Tag::Reference).term;
  };
  assume(record(), search.head, nullptr, nullptr, Term::nothing(), kNoKeys);
  for (const AssumedClause& entry : image_.libraries[library]) assume(record(), entry);
}

Term Scopes::key_of_argument(const Assumptions::Usage& usage, std::uint32_t position,
                             std::uint32_t inputs) {
  if ((usage.keyed & 1U << position) == 0 || position >= inputs) return kNoKey;
  Term& argument = state_.x[position];
  if (argument.is_reference()) argument = selector_.expose(argument);
  return key_of(argument);
}

// A search that has the call's keys and has chosen its chain, but has not started.
[[gnu::noinline]] Assumptions::Search Scopes::search_for(Term head, PredicateId predicate,
                                                         std::uint32_t inputs) {
  Assumptions::Search search{head, kNoKeys, &assumptions_.usage(predicate)};
  if (search.usage->version != 0) {
    search.keys = views_.at(predicate).of_call({state_.x, inputs});
  } else {
    for (std::uint32_t i = 0; i < search.keys.size(); ++i)
      search.keys[i] = key_of_argument(*search.usage, i, inputs);
  }
  Assumptions::choose_chain(search, [&](std::uint32_t i) { return search.keys[i]; });
  return search;
}

// Most assumed clauses are about a `pi` constant, as in `pi x\ of x T => G`, and each constant has
// one. If all of a predicate's are like that, the first argument alone chooses the clause.
LAMPREY_FLATTEN const Instruction* Scopes::call_by_name(Term head, const Predicate* predicate,
                                                        std::uint32_t inputs) {
  const Term first = state_.x[0] = selector_.expose(state_.x[0]);
  if (first.is_pointer() && !first.is_structure()) return search_assumed(head, predicate, inputs);
  const Assumptions::Named named = first.is(AtomKind::Local)
                                       ? assumptions_.about(head, first, state_.context)
                                       : Assumptions::Named{};
  if (named.has_older) return search_assumed(head, predicate, inputs);
  IndexNode* own = selector_.classify(state_.x, *predicate, selector_.own_clauses(*predicate));
  if (named.newest.is_nothing()) return selector_.enter(state_, *predicate, *own);
  if (own->kind != IndexNode::Kind::None) return search_assumed(head, predicate, inputs);
  return enter(Assumption(named.newest), inputs);
}

// Most calls match no assumed clause, and one key shows that. So the other keys are taken only if
// it does not.
[[gnu::noinline]] LAMPREY_FLATTEN const Instruction* Scopes::search_assumed(
    Term head, const Predicate* predicate, std::uint32_t inputs) {
  Assumptions::Search search{head, kNoKeys, &assumptions_.usage(number_of(predicate))};
  if (search.usage->version != 0 || is_worth_learning(*search.usage)) [[unlikely]]
    return call_by_views(head, predicate, inputs);
  const auto key_at = [&](std::uint32_t i) { return key_of_argument(*search.usage, i, inputs); };
  Assumptions::choose_chain(search, key_at);
  assumptions_.start(search, state_.context);
  if (!search.done()) {
#pragma GCC unroll 3
    for (std::uint32_t i = 0; i < search.keys.size(); ++i) {
      if (i != search.chain) search.keys[i] = key_at(i);
    }
    assumptions_.skip_mismatches(search);
  }
  return try_next(search, predicate, inputs);
}

[[gnu::noinline]] const Instruction* Scopes::call_by_views(Term head, const Predicate* predicate,
                                                           std::uint32_t inputs) {
  if (is_worth_learning(assumptions_.usage(number_of(predicate))))
    learn(head, number_of(predicate), inputs);
  Assumptions::Search search = search_for(head, number_of(predicate), inputs);
  assumptions_.start(search, state_.context);
  assumptions_.skip_mismatches(search);
  return try_next(search, predicate, inputs);
}

// To learn better keys costs a walk through the whole context, so searches must first have wasted
// more than that. If a predicate keeps needing new keys they do not help it, so every 16 lessons
// double the waste needed.
bool Scopes::is_worth_learning(const Assumptions::Usage& usage) const {
  constexpr std::uint64_t kLeastWaste = 64;
  constexpr std::uint32_t kLessonsPerDoubling = 16;
  return usage.waste > kLeastWaste && usage.waste >> usage.version / kLessonsPerDoubling >
                                          kLeastWaste + Assumptions::depth_of(state_.context);
}

void Scopes::learn(Term head, PredicateId predicate, std::uint32_t inputs) {
  constexpr std::uint32_t kSamples = 8;
  KeyViews& views = views_.try_emplace(predicate, state_, image_, selector_).first->second;
  Assumptions::Search search = search_for(head, predicate, inputs);
  Assumptions::Usage& usage = *search.usage;
  usage.waste /= 2;
  for (assumptions_.start(search, state_.context); !search.done() && search.length < kSamples;
       assumptions_.advance(search)) {
    const std::optional<std::uint32_t> view =
        views.learn({state_.x, inputs}, assumptions_.current(search), search.chain, usage.waste);
    if (!view) continue;
    views.take_keys_again(predicate);
    usage.version = views.version();
    usage.preferred = static_cast<std::uint8_t>(*view);
    usage.unkeyed = UINT8_MAX;
    usage.waste = 0;
    return assumptions_.forget();
  }
}

const Instruction* Scopes::try_next(Assumptions::Search& search, const Predicate* predicate,
                                    std::uint32_t inputs) {
  IndexNode* own = nullptr;
  const auto has_own_clauses = [&] {
    if (predicate == nullptr || predicate->clauses.empty()) return false;
    own = selector_.classify(state_.x, *predicate, selector_.own_clauses(*predicate));
    return own->kind != IndexNode::Kind::None;
  };
  if (search.done()) return has_own_clauses() ? selector_.enter(state_, *predicate, *own) : nullptr;
  const Assumption clause = assumptions_.current(search);
  assumptions_.advance(search);
  assumptions_.skip_mismatches(search);
  if (!search.done() || has_own_clauses()) {
    Term* notes = state_.x + inputs;
    notes[kHead] = search.head;
    notes[kPredicate] = address_term(predicate);
    notes[kChain] = Term::small(search.chain);
    notes[kKeyed] = Term::small(search.keyed);
    notes[kUnkeyed] = Term::small(search.unkeyed);
    notes[kLength] = Term::small(search.length);
    notes[kVersion] = Term::small(search.usage->version);
    state_.push_choice(inputs + kNotes, image_.support.retry_assumed);
  }
  // Where types are not checked, a `pi` constant may be used with any number of arguments.
  if (predicate == nullptr && spine_of(deref(clause[Assumption::kOutline])).size() != inputs)
    return nullptr;
  return enter(clause, inputs);
}

const Instruction* Scopes::enter(Assumption clause, std::uint32_t inputs) {
  Term* next = state_.x + inputs;
  for (const Term captured : clause.captured()) *next++ = captured;
  inputs_ = inputs;
  return address_in<const Instruction>(clause[Assumption::kCode]);
}

const Instruction* Scopes::retry() {
  const std::uint32_t inputs = state_.choice->count - kNotes;
  state_.pop_choice();
  const Term* notes = state_.x + inputs;
  const auto note = [&](Note which) {
    return static_cast<std::uint32_t>(notes[which].small_value());
  };
  const auto* predicate = address_in<const Predicate>(notes[kPredicate]);
  Assumptions::Search search = search_for(notes[kHead], number_of(predicate), inputs);
  if (note(kVersion) == search.usage->version) {
    search.chain = note(kChain);
    search.keyed = note(kKeyed);
    search.unkeyed = note(kUnkeyed);
    search.length = note(kLength);
    assumptions_.move_to(state_.context);
  } else {
    // Better keys were learnt since the choice point, so the search must find its place in the new
    // chains.
    assumptions_.start(search, state_.context);
    while (search.depth() > std::max(note(kKeyed), note(kUnkeyed))) assumptions_.advance(search);
    assumptions_.skip_mismatches(search);
  }
  return try_next(search, predicate, inputs);
}

}  // namespace lamprey
