#include "unify/occurs_check.hpp"

namespace lamprey {

// Under the condition normal-binding the term is walked twice. Until the first walk has ended, it
// may hold the structure that is being written for the variable, which no reducer may see.
bool OccursCheck::walk(const Term* forbidden, Universe universe, Term term) {
  if (!store_.conditions.normal_binding) return walk<Pass::Mark>(forbidden, universe, term);
  return walk<Pass::Look>(forbidden, universe, term) &&
         (universe == kNotGround || walk<Pass::Normalise>(forbidden, universe, term));
}

bool OccursCheck::is_plainly_ground(Term term) {
  return !store_.conditions.normal_binding && walk<Pass::Test>(nullptr, kNotGround, term);
}

template <OccursCheck::Pass pass>
bool OccursCheck::walk(const Term* forbidden, Universe universe, Term term) {
  const bool admitted = walk_fields<pass>(forbidden, universe, term);
  frames_.clear();
  visited_.clear();
  return admitted;
}

template <OccursCheck::Pass pass>
bool OccursCheck::walk_fields(const Term* forbidden, Universe universe, Term term) {
  Frame frame{nullptr, &term, &term + 1, Universe{0}, true};
  for (;;) {
    while (frame.next == frame.end) {
      if (frame.node == nullptr) return true;
      const Universe highest = frame.highest;
      if (pass != Pass::Look && highest != kNotGround)
        store_.heap.assign(frame.node, frame.node->ground(highest));
      frame = frames_.pop();
      frame.highest = std::max(frame.highest, highest);
    }
    Term field = fetch(*frame.next++);
    if constexpr (pass == Pass::Normalise) {
      field = store_.reducer.head_normalize(field);
      if (is_variable(spine_of(field).head)) {
        frame.highest = kNotGround;
        continue;
      }
    }
    if (field.is_small() || field.is_box()) continue;
    Term* node = field.cell();
    Universe level = kNotGround;
    if (!field.is_pointer()) {
      level = store_.universe_of(field);
    } else if (node == forbidden) {
      return false;
    } else if (node->is(NodeKind::Variable)) {
      if (pass == Pass::Test) return false;
      if (node->universe() > universe) {
        if (!frame.rigid) return false;
        store_.lower(node, universe);
      }
    } else if (node->is_ground()) {
      level = node->ground_universe();
    } else if (!visited_.again(node)) {
      level = field.is_structure() ? store_.universe_of(node->head_constant()) : Universe{0};
      frames_.push(frame);
      const std::size_t size = field.is_structure() ? node->arity() + 1 : node->node_size();
      frame = {node, node + 1, node + size, level, frame.rigid && !field.is_reference()};
    }
    if (level != kNotGround && level > universe) return false;
    frame.highest = std::max(frame.highest, level);
  }
}

}  // namespace lamprey
