#include "runtime/machine/collection/state_verifier.hpp"

#include <unordered_set>

namespace lamprey {
namespace {

void check_unheld_arguments(std::span<const Term> registers) {
  std::unordered_set<const Term*> seen;
  for (const Term argument : registers) {
    if (argument.is_reference() && argument.target()->is_unheld() &&
        !seen.insert(argument.target()).second)
      throw BrokenPromise("a variable that is marked unheld is passed twice");
  }
}

}  // namespace

void StateVerifier::verify(const Roots& roots) {
  check_control();
  std::vector<Heap::Mark> marks;
  for (const Choice* choice = state_.choice; choice != nullptr; choice = choice->previous)
    marks.push_back(choice->heap);
  terms_.begin({marks.rbegin(), marks.rend()});

  const auto check_present = [&](Term term) { terms_.check_present(term, state_.universe); };
  for (const Term variable : roots.variables) terms_.check_present(variable, Universe{0});
  std::ranges::for_each(roots.registers, check_present);
  check_unheld_arguments(roots.registers);
  for (const Term term : roots.unprinted) terms_.check_under_binders(term);
  roots_.find_present();
  // A woken goal runs in the scope where it was stored, whatever that of the clause below it.
  if (roots.stored_goals.empty()) roots_.for_each_on_stacks(check_present);

  roots_.add_choices();
  roots_.for_each({{}, {}, roots.others, {}, roots.due_goals, roots.stored_goals, roots.shelved},
                  [&](Term term) { terms_.check_kept(term); });
  terms_.check_bindings();
  for (const WaitingPairs::List* pairs :
       {&store_.waiting.flex_rigid(), &store_.waiting.flex_flex()}) {
    for (const WaitingPair& pair : *pairs) terms_.check_watched(pair.flexible);
  }
}

void StateVerifier::check_control() const {
  if (state_.shallow != nullptr)
    throw BrokenPromise("a clause has gone on without pushing its choice point");
  if (state_.heap.boundary() != state_.choice->heap.top)
    throw BrokenPromise("the trail does not protect the newest choice point");
}

}  // namespace lamprey
