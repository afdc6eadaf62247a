#include "unify/wildcards.hpp"

namespace lamprey {

// It is watched from the start, so that it never has to move.
Term make_mark(Heap& heap) {
  const Term header = Term::variable_header(kUniverseOfMark, kUnknownType).watched();
  const NewNode made = heap.node(header, Term::kWatchedCells, Tag::Reference);
  std::fill_n(made.fields, Term::kWatchedCells - 1, Term::nothing());
  made.term.target()[kBirthplace] = made.term;
  return made.term;
}

HeadNormalForm unwrap_marked(Store& store, HeadNormalForm form) {
  while (is_marked(form.body) && !is_wildcard(form.body)) {
    store.heap.watchdog().tick();
    const Spine wrapper = spine_of(form.body);
    const Term head = wrapped_head(store, form.body);
    // Reduction has given a wildcard arguments.
    if (head.is_small()) return {form.binders, store.heap.apply(wrapper.head, {&head, 1}, true)};
    const HeadNormalForm inner =
        store.normalize(store.heap.apply(head, wrapper.fields.subspan(1), known_closed(form.body)));
    form = {form.binders + inner.binders, inner.body};
  }
  return form;
}

Term open_marked(Store& store, Term term, Universe universe,
                 const std::function<bool(std::size_t)>& stays) {
  Heap& heap = store.heap;
  for (; is_marked(term); heap.watchdog().tick()) {
    const Term head = wrapped_head(store, term);
    if (head.is_small()) return heap.variable(universe);
    const Spine wrapper = spine_of(term);
    const NewNode made = heap.application(head, wrapper.size() - 1, known_closed(term));
    for (std::size_t i = 0; i + 1 < wrapper.size(); ++i) {
      const Term argument = store.reducer.head_normalize(wrapper[i + 1]);
      const bool becomes_variable = is_wildcard(argument) && !(stays && stays(i));
      made.fields[i] = becomes_variable ? Term::variable_header(universe, kUnknownType) : argument;
    }
    term = store.reducer.head_normalize(made.term);
  }
  return term;
}

}  // namespace lamprey
