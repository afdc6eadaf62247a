#include "runtime/machine/collection/collector.hpp"

#include <bit>

namespace lamprey {

Collector::Collector(State& state, const Image& image, WaitingPairs& waiting, Term* floor)
    : state_(state),
      waiting_(waiting),
      floor_(floor),
      roots_(state, image, waiting, &state.heap.budget()),
      live_(&state.heap.budget()),
      survivors_before_(&state.heap.budget()),
      unmarked_(&state.heap.budget()) {}

// Nothing moves until all the memory for the collection has been found. So if that runs out, the
// heap is still whole.
std::size_t Collector::collect(const Roots& roots) {
  Heap& heap = state_.heap;
  top_ = heap.top();
  live_.reset(offset(top_));
  unmarked_.clear();
  streams_.clear();
  roots_.find_present();
  roots_.add_choices();

  prune_trail();
  roots_.for_each(roots, [this](Term& root) { mark(root); });
  mark_trail();

  count_survivors();
  roots_.for_each(roots, [this](Term& root) { relocate(root); });
  for (TrailEntry& entry : std::span(heap.trail_base(), trail_top_)) {
    if (is_collected(entry.cell)) entry.cell = moved(entry.cell);
    relocate(entry.old);
  }
  for (Choice* choice : roots_.choices()) choice->heap.top = moved(choice->heap.top);
  slide();
  heap.release({moved(top_), trail_top_});
  heap.protect(state_.choice->heap.top);
  return static_cast<std::size_t>((state_.frames_end() - state_.frames_begin()) +
                                  (state_.choices_end() - roots_.choices()[0]->registers()) +
                                  2 * (trail_top_ - heap.trail_base()));
}

// Each choice point owns the trail entries up to the next one's. A cut hands entries to an older
// choice point, which may not need them: it frees the cells that are newer than itself anyway, and
// for a cell outside the heap it needs only the oldest value.
void Collector::prune_trail() {
  const std::span<Choice*> choices = roots_.choices();
  const TrailEntry* end = state_.heap.mark().trail;
  TrailEntry* entry = trail_top_ = state_.heap.trail_base();
  // With room for the most that they can get, nothing throws while the trail is half pruned.
  std::vector<const Term*> outside;
  std::vector<Stamp> clock_values;
  const auto most = std::count_if(entry, state_.heap.mark().trail, [&](const TrailEntry& any) {
    return !state_.heap.holds(any.cell);
  });
  outside.reserve(static_cast<std::size_t>(most));
  clock_values.reserve(static_cast<std::size_t>(most));
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const TrailEntry* stop = i + 1 < choices.size() ? choices[i + 1]->heap.trail : end;
    choices[i]->heap.trail = trail_top_;
    outside.clear();
    for (; entry != stop; ++entry) {
      if (state_.heap.holds(entry->cell)) {
        if (entry->cell >= choices[i]->heap.top) continue;
      } else if (std::find(outside.begin(), outside.end(), entry->cell) != outside.end()) {
        continue;
      } else {
        outside.push_back(entry->cell);
        if (entry->cell == waiting_.clock())
          clock_values.push_back(Stamp{entry->old.small_value()});
      }
      *trail_top_++ = *entry;
    }
  }
  state_.heap.release({top_, trail_top_});
  waiting_.sweep(clock_values);
}

// What backtracking would bring back is live, and so is the cell that it would write.
void Collector::mark_trail() {
  for (const TrailEntry& entry : std::span(state_.heap.trail_base(), trail_top_)) {
    if (is_collected(entry.cell)) {
      mark(Term::pointer(entry.cell));
      if (entry.old.is_header()) mark_node(entry.cell, entry.old);
    }
    mark(entry.old);
  }
}

// Marks all that the word reaches, and all that mark_node() has left on the stack.
void Collector::mark(Term term) {
  for (;;) {
    if (term.is_pointer() && term.cell() >= floor_ && !live_.test(offset(term.cell()))) {
      Term* cell = term.cell();
      term = *cell;
      if (!term.is_header()) {
        live_.set(offset(cell));
        continue;
      }
      mark_node(cell, term);
    } else if (term.is(AtomKind::Stream)) {
      streams_.insert(term.stream_id());
    }
    if (unmarked_.empty()) return;
    term = unmarked_.pop();
  }
}

// The first field comes off the stack first, so the stack stays short along a list.
void Collector::mark_node(Term* node, Term header) {
  const std::size_t size = header.node_size();
  live_.set(offset(node), size);
  if (header.is(NodeKind::Box)) return;
  for (std::size_t i = size; --i > 0;) {
    if (node[i].is_pointer() || node[i].is(AtomKind::Stream)) unmarked_.push(node[i]);
  }
}

void Collector::count_survivors() {
  survivors_before_.resize(live_.words().size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < survivors_before_.size(); ++i) {
    survivors_before_[i] = count;
    count += static_cast<std::size_t>(std::popcount(live_.words()[i]));
  }
}

Term* Collector::moved(Term* cell) const {
  const std::size_t from = offset(cell);
  const std::uint64_t below = live_.words()[from / 64] & ((std::uint64_t{1} << from % 64) - 1);
  return floor_ + survivors_before_[from / 64] + std::popcount(below);
}

void Collector::relocate(Term& term) const {
  if (term.is_pointer() && term.cell() >= floor_)
    term = Term::pointer(moved(term.cell()), term.tag());
}

void Collector::slide() {
  Term* to = floor_;
  // The bytes of a box are not terms.
  std::size_t raw_end = 0;
  live_.for_each([&](std::size_t from) {
    Term word = floor_[from];
    if (from >= raw_end) {
      if (word.is(NodeKind::Box)) raw_end = from + word.node_size();
      relocate(word);
    }
    *to++ = word;
  });
}

}  // namespace lamprey
