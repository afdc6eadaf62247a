// Environments and closures that end with the reduction that made them. They have the layout of
// their twins on the heap, so the same rules read both, but no term of the heap may point to one.
#pragma once

#include <array>
#include <memory_resource>

#include "lamprey/workspace.hpp"

namespace lamprey {

class ScratchStore {
 public:
  explicit ScratchStore(Workspace& workspace)
      : workspace_(workspace),
        memory_(first_cells_.data(), sizeof first_cells_, workspace.scratch()) {}

  Term suspension(Term term, const Substitution& s) {
    return write_suspension(allocate(kSuspensionCells), term, s);
  }
  Environment dummy(Level level, Environment rest) {
    return rest.extend<true>({}, level, [this](std::size_t cells) { return allocate(cells); });
  }
  Environment binding(Term term, Level level, Environment rest) {
    return rest.extend<false>(term, level, [this](std::size_t cells) { return allocate(cells); });
  }
  void clear() { memory_.release(); }

 private:
  Term* allocate(std::size_t cells) {
    workspace_.count_scratch_cells(cells);
    return static_cast<Term*>(memory_.allocate(cells * sizeof(Term), alignof(Term)));
  }

  Workspace& workspace_;
  std::array<Term, 4096> first_cells_;
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace lamprey
