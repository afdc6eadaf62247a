// An exact, compacting collector. It marks cells in a bitmap and slides them down in order, so the
// heap stays a stack that backtracking can reset, and older cells stay below younger ones.
//
// It marks cells and not nodes because a reference may point to a variable inside a structure, and
// because a node that was rewritten in place needs only its first cell, unless the trail can bring
// the rest back.
#pragma once

#include <unordered_set>
#include "runtime/machine/collection/roots.hpp"

namespace lamprey {

class Collector {
 public:
  // The heap below `floor` holds the ground terms of the code, and is left alone.
  Collector(State& state, const Image& image, WaitingPairs& waiting, Term* floor);

  // Only at a call, with nothing unsettled. Returns how many cells of the stacks and the trail it
  // went through.
  std::size_t collect(const Roots& roots);
  // The streams that the surviving terms hold.
  const std::unordered_set<std::uint64_t>& streams() const { return streams_; }

 private:
  std::size_t offset(const Term* cell) const { return static_cast<std::size_t>(cell - floor_); }
  bool is_collected(const Term* cell) const {
    return std::less_equal<>()(floor_, cell) && std::less<>()(cell, top_);
  }

  void prune_trail();
  void mark_trail();
  void mark(Term term);
  void mark_node(Term* node, Term header);
  void count_survivors();
  Term* moved(Term* cell) const;
  void relocate(Term& term) const;
  void slide();

  State& state_;
  WaitingPairs& waiting_;
  Term* floor_;
  Term* top_ = nullptr;
  TrailEntry* trail_top_ = nullptr;
  RootFinder roots_;
  Bitmap live_;
  // For each word of `live_`, the live cells before it.
  std::pmr::vector<std::size_t> survivors_before_;
  WorkStack<Term> unmarked_;
  std::unordered_set<std::uint64_t> streams_;
};

}  // namespace lamprey
