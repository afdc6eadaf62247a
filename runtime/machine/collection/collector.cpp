#include "runtime/machine/collection/collector.hpp"

#include <bit>

namespace lamprey {

void Collector::Bitmap::set(std::size_t first, std::size_t count) {
  while (count > 0) {
    const std::size_t taken = std::min(count, 64 - first % 64);
    words_[first / 64] |= ~std::uint64_t{0} >> (64 - taken) << first % 64;
    first += taken;
    count -= taken;
  }
}

template <typename Visit>
void Collector::Bitmap::for_each(const Visit& visit) const {
  for (std::size_t i = 0; i < words_.size(); ++i) {
    for (std::uint64_t rest = words_[i]; rest != 0; rest &= rest - 1) {
      visit(64 * i + static_cast<std::size_t>(std::countr_zero(rest)));
    }
  }
}

Collector::Collector(State& state, const Image& image, WaitingPairs& waiting, Term* floor)
    : state_(state),
      image_(image),
      waiting_(waiting),
      floor_(floor),
      live_(&state.heap.budget()),
      frames_seen_(&state.heap.budget()),
      slots_(&state.heap.budget()),
      survivors_before_(&state.heap.budget()),
      choices_(&state.heap.budget()),
      unmarked_(&state.heap.budget()) {}

template <typename Visit>
void Collector::for_each_root(const Roots& roots, const Visit& visit) {
  for (const std::span<Term> terms : {roots.registers, roots.variables, roots.others})
    std::for_each(terms.begin(), terms.end(), visit);
  visit(state_.context);
  for (Choice* choice : choices_) {
    visit(choice->context);
    std::for_each_n(choice->registers(), choice->count, visit);
  }
  slots_.for_each([&](std::size_t slot) { visit(state_.frames_begin()[slot]); });
  waiting_.for_each_term(visit);
}

std::size_t Collector::collect(const Roots& roots) {
  Heap& heap = state_.heap;
  top_ = heap.top();
  const auto frame_cells = static_cast<std::size_t>(state_.frames_end() - state_.frames_begin());
  live_.reset(offset(top_));
  frames_seen_.reset(frame_cells);
  slots_.reset(frame_cells);
  streams_.clear();
  choices_.clear();
  for (Choice* choice = state_.choice; choice != nullptr; choice = choice->previous)
    choices_.push(choice);
  std::reverse(choices_.begin(), choices_.end());

  prune_trail();
  mark_frames(state_.frame, state_.continuation);
  for (const Choice* choice : choices_) mark_frames(choice->frame, choice->continuation);
  for (auto& [frame, places] : wide_frames_) {
    std::sort(places.begin(), places.end());
    mark_slots(frame.first, *frame.second, places);
  }
  wide_frames_.clear();
  for_each_root(roots, [this](Term& root) { mark(root); });
  mark_trail();

  count_survivors();
  for_each_root(roots, [this](Term& root) { relocate(root); });
  for (TrailEntry& entry : std::span(heap.trail_base(), trail_top_)) {
    if (is_collected(entry.cell)) entry.cell = moved(entry.cell);
    relocate(entry.old);
  }
  for (Choice* choice : choices_) choice->heap.top = moved(choice->heap.top);
  slide();
  heap.release({moved(top_), trail_top_});
  heap.protect(state_.choice->heap.top);
  return frame_cells + static_cast<std::size_t>(state_.choices_end() - choices_[0]->registers()) +
         2 * static_cast<std::size_t>(trail_top_ - heap.trail_base());
}

// Cuts leave entries that no choice point needs: those for cells newer than the one below them, and
// all but the first for a cell outside the heap.
void Collector::prune_trail() {
  const TrailEntry* end = state_.heap.mark().trail;
  TrailEntry* entry = trail_top_ = state_.heap.trail_base();
  std::vector<const Term*> outside;
  std::vector<Stamp> clock_values;
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    const TrailEntry* stop = i + 1 < choices_.size() ? choices_[i + 1]->heap.trail : end;
    choices_[i]->heap.trail = trail_top_;
    outside.clear();
    for (; entry != stop; ++entry) {
      if (state_.heap.holds(entry->cell)) {
        if (entry->cell >= choices_[i]->heap.top) continue;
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
  waiting_.sweep(clock_values);
}

// A frame that several choice points share may need other slots for each; its parents do not.
void Collector::mark_frames(Frame* frame, const Instruction* continuation) {
  for (; frame->parent != nullptr; continuation = frame->continuation, frame = frame->parent) {
    if (recent_routine_ == nullptr ||
        recent_routine_->offset_of(continuation) >= recent_routine_->code.size()) {
      recent_routine_ = &image_.routine_at(continuation);
    }
    const std::size_t place = recent_routine_->offset_of(continuation);
    const auto first = static_cast<std::size_t>(frame->slots() - state_.frames_begin());
    if (recent_routine_->slots.size() > kWideFrame) {
      wide_frames_[{first, recent_routine_}].push_back(place);
    } else {
      mark_slots(first, *recent_routine_, {&place, 1});
    }
    if (frames_seen_.test(first)) return;
    frames_seen_.set(first);
  }
}

// Marks the slots that are in use at any of the places, which are sorted.
void Collector::mark_slots(std::size_t first, const Routine& routine,
                           std::span<const std::size_t> places) {
  for (std::size_t i = 0; i < routine.slots.size(); ++i) {
    const auto next = std::upper_bound(places.begin(), places.end(), routine.slots[i].after);
    if (next != places.end() && routine.slots[i].holds(*next)) slots_.set(first + i);
  }
}

// What backtracking would bring back is live, and so is the cell that it would write.
void Collector::mark_trail() {
  for (const TrailEntry& entry : std::span(state_.heap.trail_base(), trail_top_)) {
    if (!is_collected(entry.cell)) continue;
    mark(Term::pointer(entry.cell));
    if (entry.old.is_header()) mark_node(entry.cell, entry.old);
    mark(entry.old);
  }
}

// Takes any word of the heap, and finishes what mark_node() has begun.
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
