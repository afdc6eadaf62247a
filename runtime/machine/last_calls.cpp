#include "runtime/machine/last_calls.hpp"

#include <algorithm>
#include <unordered_set>

namespace lamprey {
namespace {

// Null if the routine returns or fails in the end.
const Instruction* last_call_of(const Routine& routine) {
  const Instruction& last = routine.code.back();
  const Op op = unfused(last.op);
  return op == Op::execute || op == Op::execute_goal || op == Op::enter_library ? &last : nullptr;
}

// Null if the goal is a term, which the code does not show.
const Predicate* callee_of(const Instruction& call) {
  return shape_of(call.op).word == WordRole::Predicate ? &call.as<Predicate>() : nullptr;
}

// The routine by which an imported module's clauses are entered has no place, but is not the
// library's.
bool is_on_users_side(const Routine& routine) {
  return is_users(routine) || routine.code.back().op == Op::enter_library;
}

}  // namespace

bool is_users(const Routine& routine) {
  return routine.place.source != nullptr && !routine.place.source->is_of_library();
}

LastCalls::LastCalls(const Image& image) : image_(image) {
  const auto take_in = [this](const auto& clauses) {
    for (const AssumedClause& clause : clauses)
      assumed_[clause.predicate].push_back(clause.routine);
  };
  take_in(image.program_code.assumed);
  take_in(image.query_code.assumed);
  std::ranges::for_each(image.libraries, take_in);
}

LastCalls::Routines LastCalls::entered_by(const Instruction& call) const {
  const Predicate* callee = callee_of(call);
  if (callee == nullptr) return {};
  const auto assumed = assumed_.find(callee);
  Routines routines = assumed != assumed_.end() ? assumed->second : Routines{};
  for (const Predicate::Clause& clause : callee->clauses)
    routines.push_back(&image_.routine_at(clause.alternative.code));
  return routines;
}

// Follows last calls inside the library only. A goal that is a term may lead anywhere, and so may a
// clause that the user has added to the library.
LastCalls::Leads LastCalls::leads_to(const Instruction& call, const Routine& inner) const {
  Leads found = Leads::No;
  std::unordered_set<const Predicate*> seen;
  for (std::vector<const Instruction*> unvisited{&call}; !unvisited.empty();) {
    const Instruction& next = *unvisited.back();
    unvisited.pop_back();
    if (callee_of(next) == nullptr) found = Leads::Perhaps;
    if (!seen.insert(callee_of(next)).second) continue;
    for (const Routine* routine : entered_by(next)) {
      if (routine == &inner) return Leads::Yes;
      const Instruction* last = last_call_of(*routine);
      if (last != nullptr && !is_on_users_side(*routine)) unvisited.push_back(last);
      if (last != nullptr && is_users(*routine) && &next != &call) found = Leads::Perhaps;
    }
  }
  return found;
}

// Follows last calls among the user's clauses, and gathers those that go on into the library.
LastCalls::Callers LastCalls::from(Routines unvisited, const Routine& inner) const {
  Callers callers;
  // What each predicate leads to. A table of many clauses is then gone through only once.
  std::unordered_map<const Predicate*, Leads> known;
  for (std::size_t i = 0; i < unvisited.size(); ++i) {
    const Routine& routine = *unvisited[i];
    const Instruction* last = last_call_of(routine);
    if (last == nullptr || !is_on_users_side(routine)) continue;
    const auto [leads, is_new] = known.try_emplace(callee_of(*last));
    if (is_new) {
      leads->second = leads_to(*last, inner);
      std::ranges::copy(entered_by(*last), std::back_inserter(unvisited));
    }
    if (leads->second != Leads::No && is_users(routine)) callers.calls.push_back(last);
  }
  // The first routines come again if their predicate is recursive.
  std::unordered_set<const Instruction*> listed;
  std::erase_if(callers.calls,
                [&](const Instruction* call) { return !listed.insert(call).second; });
  return callers;
}

// A goal that was a term may have been any of the user's predicates, or the library's own.
LastCalls::Callers LastCalls::from_anywhere(const Routine& inner) const {
  Routines all;
  for (const Routine& routine : image_.program_code.routines) all.push_back(&routine);
  Callers callers = from(std::move(all), inner);
  std::erase_if(callers.calls,
                [&](const Instruction* call) { return leads_to(*call, inner) != Leads::Yes; });
  callers.is_complete = false;
  return callers;
}

LastCalls::Callers LastCalls::between(const Instruction* outer, const Routine& inner) const {
  if (outer == nullptr) return from({&image_.query_code.routines.front()}, inner);
  const Leads leads = leads_to(*outer, inner);
  if (leads == Leads::Yes) return {};
  Callers callers = from(entered_by(*outer), inner);
  callers.is_complete = leads == Leads::No;
  return callers.calls.empty() && leads == Leads::Perhaps ? from_anywhere(inner) : callers;
}

}  // namespace lamprey
