#include "runtime/builtins/term_parts.hpp"

#include "runtime/code/image.hpp"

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
