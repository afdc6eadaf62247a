// Finds what the cells of one reduction were for, from outside the strategy.
//
// The new cells lie together at the top of the heap. Only the result, and the older cells that the
// reduction overwrote, can lead to them; so a walk from those finds all that survive.
#pragma once

#include <vector>

#include "lamprey/reducer.hpp"
#include "lamprey/statistics.hpp"

namespace lamprey {

// A strategy, with a census after each of its reductions. It leaves the heap, the trail and the
// meter just as the strategy alone would.
class CensusTaker final : public Reducer {
 public:
  // Where the cells of a reduction are booked. It must outlive the reducer.
  class Ledger {
   public:
    virtual void book(const CellKinds& kinds) = 0;

   protected:
    ~Ledger() = default;
  };

  CensusTaker(Workspace& workspace, Heap& heap, std::unique_ptr<Reducer> strategy, Ledger& ledger)
      : Reducer(workspace), heap_(heap), strategy_(std::move(strategy)), ledger_(ledger) {}

  bool reads_packed() const override { return strategy_->reads_packed(); }

 private:
  Term reduce(Term term) override;
  CellKinds count_survivors(Term result, std::span<const TrailEntry> overwritten);
  void count_from(Term word, CellKinds& kinds);
  std::uint64_t cells_of_head(Term result) const;
  void finish(Heap::Mark start, Term* boundary, CellKinds kinds);
  bool is_new(Term word) const {
    return word.is_pointer() &&
           word.bits() - reinterpret_cast<std::uintptr_t>(fresh_.data()) < fresh_.size_bytes();
  }

  Heap& heap_;
  std::unique_ptr<Reducer> strategy_;
  Ledger& ledger_;
  // The cells that the reduction has made, and which of them the walk has met. Its memory is not
  // taken from the query's limit, which a profile must not bring nearer.
  std::span<const Term> fresh_;
  std::vector<std::uint64_t> seen_;
  std::vector<Term> unvisited_;
};

}  // namespace lamprey
