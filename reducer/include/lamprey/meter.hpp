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

  std::uint64_t nodes() const { return applications + abstractions + suspensions + environments; }
  std::uint64_t bytes() const { return cells * sizeof(std::uint64_t); }
  friend bool operator==(const Meter&, const Meter&) = default;
};

}  // namespace lamprey
