#pragma once

#include <cstdint>

namespace lamprey {

// What head normalisation has put on the heap. A cell is one 8-byte word.
struct Meter {
  std::uint64_t applications = 0;
  std::uint64_t abstractions = 0;
  std::uint64_t suspensions = 0;
  std::uint64_t environments = 0;
  std::uint64_t cells = 0;
  std::uint64_t calls = 0;
  std::uint64_t beta_steps = 0;
  // Not on the heap: environments and closures that end with the reduction that made them.
  std::uint64_t scratch_cells = 0;

  std::uint64_t term_nodes() const { return applications + abstractions + suspensions; }
  std::uint64_t nodes() const { return term_nodes() + environments; }
  std::uint64_t bytes() const { return cells * sizeof(std::uint64_t); }
  friend bool operator==(const Meter&, const Meter&) = default;
};

}  // namespace lamprey
