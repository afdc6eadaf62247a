#include "runtime/builtins/term_parts.hpp"

#include "runtime/code/image.hpp"
#include "unify/names.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

Term list_of(Heap& heap, std::span<const Term> elements, bool closed) {
  const Term cons = Term::constant(symbol_of(front::ConstantId::Cons));
  Term list = Term::constant(symbol_of(front::ConstantId::Nil));
  for (std::size_t i = elements.size(); i-- > 0;)
    list = heap.apply(cons, std::array{load(elements[i]), list}, closed);
  return list;
}

std::vector<Term> constants_up_to(Universe universe) {
  std::vector<Term> constants;
  constants.reserve(raw(universe));
  for (std::uint32_t i = 0; i < raw(universe); ++i)
    constants.push_back(Term::local(Universe{i + 1}, kUnknownType));
  return constants;
}

Term flexible_by_eta(Store& store, HeadNormalForm form) {
  const Spine spine = spine_of(form.body);
  const std::uint32_t binders = raw(form.binders);
  if (!is_variable(spine.head) || is_marked(form.body) || spine.size() < binders)
    return Term::nothing();
  if (binders == 0) return form.body;
  std::vector<Term> kept;
  for (std::size_t i = 0; i < spine.size(); ++i) {
    const Term argument = store.reducer.head_normalize(spine[i]);
    const auto index = static_cast<std::uint32_t>(spine.size() - i);
    if (index > binders ? !known_closed(argument) : argument != Term::bound(Index{index}))
      return Term::nothing();
    if (index > binders) kept.push_back(argument);
  }
  return store.heap.apply(spine.head, kept, true);
}

// Binding a variable is what replaces them.
Term without_wildcards(Unifier& unifier, Term term, Universe universe) {
  const Term value = deref(term);
  if (!value.is_pointer() || is_variable(value) || header_of(value).is_ground()) return term;
  const Term variable = unifier.store().heap.variable(universe);
  unifier.unify(variable, value);
  return variable;
}

Term for_each_element(Store& store, Term list, const std::function<void(Term)>& visit) {
  const Term cons = Term::constant(symbol_of(front::ConstantId::Cons));
  for (;; store.heap.watchdog().tick()) {
    const HeadNormalForm form = unwrap(store, store.normalize(list));
    const Spine cell = spine_of(form.body);
    if (form.binders != Level{0}) return store.reducer.head_normalize(list);
    if (cell.head != cons || cell.size() != 2) return form.body;
    list = cell[1];
    visit(cell[0]);
  }
}

TermParts parts_of(Store& store, Term body) {
  Heap& heap = store.heap;
  const Spine spine = spine_of(body);
  const std::size_t hidden = std::min(spine.size(), store.signature.hidden_arguments(spine.head));
  Term head = heap.apply(spine.head, spine.fields.first(hidden), true);
  std::vector<Term> arguments;
  if (is_variable(head) && header_of(head).universe() != Universe{0}) {
    arguments = constants_up_to(header_of(head).universe());
    head = heap.variable(Universe{0});
    store.bind(spine.head.target(), heap.apply(head, arguments, true));
  }
  for (std::size_t i = hidden; i < spine.size(); ++i) arguments.push_back(spine[i]);
  return {head, list_of(heap, arguments, spine.size() == 0 || known_closed(body))};
}

}  // namespace lamprey
