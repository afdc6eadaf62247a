#include "runtime/builtins/shelves.hpp"

#include "runtime/builtins/term_parts.hpp"

namespace lamprey {
namespace {

// If no variable is among the nodes of the copy, this marks them all ground, and says so. What is
// shelved holds no `pi` constant.
bool mark_if_all_ground(std::span<Term> copy) {
  for (std::size_t i = 1; i < copy.size(); i += copy[i].node_size()) {
    if (copy[i].is(NodeKind::Variable)) return false;
  }
  for (std::size_t i = 1; i < copy.size(); i += copy[i].node_size()) {
    if (!copy[i].is(NodeKind::Box)) copy[i] = copy[i].ground(Universe{0});
  }
  return true;
}

}  // namespace

std::size_t Shelves::add() {
  shelves_.emplace_back();
  return shelves_.size() - 1;
}

void Shelves::put(std::size_t shelf, Term term) {
  AnswerBags::Copy copy = bags_.copy_alone(term);
  const bool is_ground = mark_if_all_ground(copy);
  shelves_[shelf].push_back({std::move(copy), is_ground});
}

Term Shelves::contents(std::size_t shelf) {
  // A pinned heap has more of its writes trailed, so it is not done for a few cells.
  constexpr std::size_t kLeastWaste = 4096;
  std::pmr::vector<Item>& items = shelves_[shelf];
  std::pmr::vector<Term> terms(&heap_.budget());
  for (Item& item : items) {
    if (item.is_ground && std::exchange(item.was_read, true)) wasted_ += item.copy.size();
    terms.push_back(item.copy.empty()
                        ? pinned_[item.place]
                        : *AnswerBags::relocate(item.copy, heap_.allocate(item.copy.size())));
  }
  if (wasted_ >= kLeastWaste && pin_(wasted_)) {
    wasted_ = 0;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (!items[i].is_ground || items[i].copy.empty()) continue;
      items[i].place = pinned_.size();
      pinned_.push_back(terms[i]);
      items[i].copy = AnswerBags::Copy(&heap_.budget());
    }
  }
  return list_of(heap_, terms);
}

}  // namespace lamprey
