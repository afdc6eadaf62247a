#include "unify/decomposer.hpp"

namespace lamprey {

Term apply_to_binders(Heap& heap, Term head, Level count) {
  if (count == Level{0}) return head;
  const NewNode made = heap.application(head, raw(count), false);
  for (std::uint32_t i = 0; i < raw(count); ++i)
    made.fields[i] = Term::bound(Index{raw(count) - i});
  if (is_variable(head)) mark_if_relay(made.term);
  return made.term;
}

bool Decomposer::already_compared(const Term* left, const Term* right) {
  store_.heap.watchdog().tick();
  return !compared_.emplace(left, right).second;
}

// An open body must be renumbered as it moves below the new binders. The redex
// (λy. λx1...λxn. y x1 ... xn) body leaves that to the strategy.
HeadNormalForm Decomposer::expand(HeadNormalForm form, Level binders, Level depth) {
  Heap& heap = store_.heap;
  const Level more = binders - form.binders;
  if (depth + form.binders == Level{0} || known_closed(form.body)) {
    return {binders, store_.normalize_leaving_packed(apply_to_binders(heap, form.body, more)).body};
  }
  const Term expansion = apply_to_binders(heap, Term::bound(Index{1} + more), more);
  const Term expander = heap.abstract(more + Level{1}, expansion, true);
  return {binders,
          store_.normalize_leaving_packed(heap.apply(expander, {&form.body, 1}, false)).body};
}

}  // namespace lamprey
