#include "unify/variables.hpp"

namespace lamprey {
namespace {

Term* move_to_new_node(Heap& heap, Term* variable, const Term* birthplace, Term seat) {
  const NewNode made = heap.node(variable->held().watched(), Term::kWatchedCells, Tag::Reference);
  std::fill_n(made.fields, Term::kWatchedCells - 1, Term::nothing());
  Term* node = made.term.target();
  node[kBirthplace] = Term::pointer(birthplace);
  node[kSeat] = seat;
  heap.assign(variable, made.term);
  return node;
}

}  // namespace

Term* make_watched(Heap& heap, Term* variable) {
  if (has_attachments(variable)) return variable;
  return move_to_new_node(heap, variable, birthplace_of(variable), Term::nothing());
}

Term* inherit_age(Heap& heap, Term* variable, const Term* elder) {
  if (!variable->is_watched())
    return move_to_new_node(heap, variable, birthplace_of(elder), Term::pointer(variable));
  heap.assign(variable + kBirthplace, Term::pointer(birthplace_of(elder)));
  return variable;
}

}  // namespace lamprey
