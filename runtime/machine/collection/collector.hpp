// An exact, compacting collector. It marks cells in a bitmap and slides them down in order, so the
// heap stays a stack that backtracking can reset, and older cells stay below younger ones.
//
// It marks cells and not nodes because a reference may point to a variable inside a structure, and
// because a node that was rewritten in place needs only its first cell, unless the trail can bring
// the rest back.
#pragma once

#include <map>
#include <unordered_set>

#include "runtime/machine/state/state.hpp"
#include "unify/waiting.hpp"

namespace lamprey {

class Collector {
 public:
  struct Roots {
    // The registers that are in use.
    std::span<Term> registers;
    std::span<Term> variables;
    std::span<Term> others;
  };

  // The heap below `floor` holds the ground terms of the code, and is left alone.
  Collector(State& state, const Image& image, WaitingPairs& waiting, Term* floor);

  // Only at a call, with nothing unsettled. Returns the work done, in cells, but for the heap.
  std::size_t collect(const Roots& roots);
  // The streams that the surviving terms hold.
  const std::unordered_set<std::uint64_t>& streams() const { return streams_; }

 private:
  class Bitmap {
   public:
    explicit Bitmap(std::pmr::memory_resource* memory) : words_(memory) {}

    void reset(std::size_t bits) { words_.assign(bits / 64 + 1, 0); }
    bool test(std::size_t bit) const { return (words_[bit / 64] >> bit % 64 & 1U) != 0; }
    void set(std::size_t bit) { words_[bit / 64] |= std::uint64_t{1} << bit % 64; }
    void set(std::size_t first, std::size_t count);
    const std::pmr::vector<std::uint64_t>& words() const { return words_; }
    template <typename Visit>
    void for_each(const Visit& visit) const;

   private:
    std::pmr::vector<std::uint64_t> words_;
  };

  std::size_t offset(const Term* cell) const { return static_cast<std::size_t>(cell - floor_); }
  bool is_collected(const Term* cell) const {
    return std::less_equal<>()(floor_, cell) && std::less<>()(cell, top_);
  }

  template <typename Visit>
  void for_each_root(const Roots& roots, const Visit& visit);
  void prune_trail();
  void mark_frames(Frame* frame, const Instruction* continuation);
  void mark_slots(std::size_t first, const Routine& routine, std::span<const std::size_t> places);
  void mark_trail();
  void mark(Term term);
  void mark_node(Term* node, Term header);
  void count_survivors();
  Term* moved(Term* cell) const;
  void relocate(Term& term) const;
  void slide();

  State& state_;
  const Image& image_;
  WaitingPairs& waiting_;
  Term* floor_;
  Term* top_ = nullptr;
  TrailEntry* trail_top_ = nullptr;
  Bitmap live_;
  // The first cell of each frame that was reached, and its slots that are in use.
  Bitmap frames_seen_;
  Bitmap slots_;
  // For each word of `live_`, the live cells before it.
  std::pmr::vector<std::size_t> survivors_before_;
  WorkStack<Choice*> choices_;
  WorkStack<Term> unmarked_;
  std::unordered_set<std::uint64_t> streams_;
  // The places at which each frame with many slots was met; its slots are then looked at once.
  static constexpr std::size_t kWideFrame = 256;
  std::map<std::pair<std::size_t, const Routine*>, std::vector<std::size_t>> wide_frames_;
  // Neighbouring frames mostly belong to one clause.
  const Routine* recent_routine_ = nullptr;
};

}  // namespace lamprey
