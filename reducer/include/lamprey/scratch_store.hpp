// Environments and closures that end with the reduction that made them. They have the layout of
// their twins on the heap, so the same rules read both, but once the reduction is over no term of
// the heap may point to one.
#pragma once

#include <array>
#include <memory_resource>
#include <utility>

#include "lamprey/workspace.hpp"

namespace lamprey {

class ScratchStore {
 public:
  explicit ScratchStore(Workspace& workspace)
      : workspace_(workspace), more_cells_(workspace.scratch()) {}

  Term suspension(Term term, const Substitution& s) {
    return write_suspension(allocate(kSuspensionCells), term, s);
  }
  Environment dummy(Level level, Environment rest) {
    return rest.extend<true>({}, level, [this](std::size_t cells) { return allocate(cells); });
  }
  Environment binding(Term term, Level level, Environment rest) {
    return rest.extend<false>(term, level, [this](std::size_t cells) { return allocate(cells); });
  }
  void clear() {
    top_ = first_cells_.data();
    if (std::exchange(end_, top_ + kBlockCells) != top_ + kBlockCells) [[unlikely]]
      more_cells_.release();
  }

 private:
  static constexpr std::size_t kBlockCells = 4096;

  Term* allocate(std::size_t cells) {
    workspace_.count_scratch_cells(cells);
    if (static_cast<std::size_t>(end_ - top_) < cells) [[unlikely]]
      add_block();
    return std::exchange(top_, top_ + cells);
  }
  [[gnu::noinline, gnu::cold]] void add_block() {
    top_ = static_cast<Term*>(more_cells_.allocate(sizeof first_cells_, alignof(Term)));
    end_ = top_ + kBlockCells;
  }

  Workspace& workspace_;
  std::array<Term, kBlockCells> first_cells_;
  Term* top_ = first_cells_.data();
  Term* end_ = top_ + kBlockCells;
  std::pmr::monotonic_buffer_resource more_cells_;
};

}  // namespace lamprey
