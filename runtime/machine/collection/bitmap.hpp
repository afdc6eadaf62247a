#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <memory_resource>
#include <vector>

namespace lamprey {

// One bit for each cell of the heap or of a stack.
class Bitmap {
 public:
  explicit Bitmap(std::pmr::memory_resource* memory) : words_(memory) {}

  void reset(std::size_t bits) { words_.assign(bits / 64 + 1, 0); }
  bool test(std::size_t bit) const { return (words_[bit / 64] >> bit % 64 & 1U) != 0; }
  void set(std::size_t bit) { words_[bit / 64] |= std::uint64_t{1} << bit % 64; }
  void set(std::size_t first, std::size_t count) {
    while (count > 0) {
      const std::size_t taken = std::min(count, 64 - first % 64);
      words_[first / 64] |= ~std::uint64_t{0} >> (64 - taken) << first % 64;
      first += taken;
      count -= taken;
    }
  }
  const std::pmr::vector<std::uint64_t>& words() const { return words_; }

  // Visits the bits that are set, in order.
  void for_each(const auto& visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t rest = words_[i]; rest != 0; rest &= rest - 1) {
        visit(64 * i + static_cast<std::size_t>(std::countr_zero(rest)));
      }
    }
  }

 private:
  std::pmr::vector<std::uint64_t> words_;
};

}  // namespace lamprey
