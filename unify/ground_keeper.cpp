#include "unify/ground_keeper.hpp"

namespace lamprey {

void GroundKeeper::undo(Heap::Mark& mark) {
  Heap& heap = store_.heap;
  const std::span<const TrailEntry> undone(mark.trail, heap.mark().trail);
  const auto is_of_node = [&](const TrailEntry& entry) {
    return entry.old.is_header() && !entry.old.is(NodeKind::Variable) && entry.cell < mark.top;
  };
  const auto marks = std::ranges::count_if(undone, [&](const TrailEntry& entry) {
    return is_of_node(entry) && entry.cell->is_header();
  });
  heap.undo(mark);
  // Under normal-binding a mark also says that the term is normal, which the undoing may have
  // ended.
  if (marks < kFewest || store_.conditions.normal_binding ||
      !can_afford(static_cast<std::size_t>(marks)))
    return;
  // The entries name the parts of a term before the whole, which is the order that marking needs.
  // New entries go where `undone` lies, but never ahead of the entry that is being read.
  for (const TrailEntry entry : undone)
    kept_ += is_of_node(entry) && mark_if_ground(entry.cell) ? 1 : 0;
  mark.trail = heap.mark().trail;
}

bool GroundKeeper::can_afford(std::size_t marks) {
  constexpr std::size_t kEarnedPerMark = 4;
  const std::size_t fresh = marks - std::min(marks, std::exchange(kept_, 0));
  credit_ += kEarnedPerMark * fresh;
  const bool begins_run = 2 * fresh > marks;
  if (begins_run) spent_ = 0;
  if (credit_ < marks + (begins_run ? reserve_ : 0)) {
    if (!begins_run) reserve_ = 2 * spent_;
    return false;
  }
  credit_ -= marks;
  spent_ += marks;
  return true;
}

bool GroundKeeper::mark_if_ground(Term* node) {
  if (node->is_ground()) return false;
  Universe highest =
      node->is(NodeKind::Structure) ? store_.universe_of(node->head_constant()) : Universe{0};
  for (const Term& field : std::span(node + 1, node->node_size() - 1)) {
    const Term part = fetch(field);
    const bool is_leaf = !part.is_pointer() || part.is_box();
    if (!is_leaf && (is_variable(part) || !header_of(part).is_ground())) return false;
    highest =
        std::max(highest, is_leaf ? store_.universe_of(part) : header_of(part).ground_universe());
  }
  store_.heap.assign(node, node->ground(highest));
  return true;
}

}  // namespace lamprey
