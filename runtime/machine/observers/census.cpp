#include "runtime/machine/observers/census.hpp"

namespace lamprey {

// The trail shows which older cells are overwritten, if for once it records them all.
LAMPREY_FLATTEN Term CensusTaker::reduce(Term term) {
  const Heap::Mark start = heap_.mark();
  Term* const boundary = heap_.boundary();
  heap_.protect(start.top);
  try {
    const Term result = reduce_with(*strategy_, term);
    fresh_ = {start.top, heap_.top()};
    finish(start, boundary, count_survivors(result, {start.trail, heap_.mark().trail}));
    return result;
  } catch (...) {
    // Half-made nodes cannot be walked, and nobody will use them.
    finish(start, boundary, {});
    throw;
  }
}

// Books the cells, and takes off the trail the entries that backtracking has no use for.
void CensusTaker::finish(Heap::Mark start, Term* boundary, CellKinds kinds) {
  TrailEntry* kept = start.trail;
  for (const TrailEntry& entry : std::span(start.trail, heap_.mark().trail)) {
    if (entry.cell < boundary) *kept++ = entry;
  }
  heap_.release({heap_.top(), kept});
  heap_.protect(boundary);
  kinds.passing = static_cast<std::uint64_t>(heap_.top() - start.top) - kinds.total();
  ledger_.book(kinds);
}

CellKinds CensusTaker::count_survivors(Term result, std::span<const TrailEntry> overwritten) {
  CellKinds kinds;
  if (fresh_.empty()) return kinds;
  const std::size_t words = fresh_.size() / 64 + 1;
  if (seen_.size() < words) seen_.resize(words);
  // Most reductions need one word, for which a call to memset would be slow.
  seen_[0] = 0;
  if (words > 1) std::fill_n(seen_.begin(), words, 0);
  unvisited_.clear();
  count_from(result, kinds);
  for (const TrailEntry& entry : overwritten) count_from(*entry.cell, kinds);
  kinds.head = cells_of_head(result);
  kinds.ahead -= kinds.head;
  return kinds;
}

// Counts every application and abstraction as `ahead`. Older cells are not entered: one that leads
// to a new cell was overwritten, and so begins a walk of its own.
void CensusTaker::count_from(Term word, CellKinds& kinds) {
  if (!is_new(word)) return;
  for (unvisited_.push_back(word); !unvisited_.empty();) {
    const Term* cell = unvisited_.back().cell();
    unvisited_.pop_back();
    const auto offset = static_cast<std::size_t>(cell - fresh_.data());
    const std::uint64_t bit = std::uint64_t{1} << offset % 64;
    if ((seen_[offset / 64] & bit) != 0) continue;
    seen_[offset / 64] |= bit;
    const Term header = *cell;
    // A node that was overwritten by its value only leads on to that.
    std::span<const Term> fields(cell, 1);
    if (header.is_header()) {
      const bool is_deferred = header.is(NodeKind::Suspension) || header.is(NodeKind::Entry);
      fields = {cell + 1, header.node_size() - 1};
      (is_deferred ? kinds.deferred : kinds.ahead) += fields.size() + 1;
    }
    for (const Term field : fields) {
      if (is_new(field)) unvisited_.push_back(field);
    }
  }
}

std::uint64_t CensusTaker::cells_of_head(Term result) const {
  std::uint64_t cells = 0;
  for (Term term = deref(result);; term = deref(body_of(term))) {
    if (is_new(term) && !is_suspension(term)) cells += header_of(term).node_size();
    if (!term.is_abstraction()) return cells;
  }
}

}  // namespace lamprey
