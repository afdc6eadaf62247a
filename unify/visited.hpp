// Lets a walk notice shared nodes, so that a graph is not walked as the tree it stands for.
#pragma once

#include <cstdint>
#include <memory_resource>
#include <utility>
#include <vector>

#include "lamprey/heap.hpp"

namespace lamprey {

class Visited {
 public:
  explicit Visited(Heap& heap) : heap_(heap), bits_(&heap.budget()), used_(&heap.budget()) {}

  // Whether the walk has been at the node before. Nearly all walks are short, so the first nodes of
  // each go unrecorded, and a shared node among those is walked twice.
  bool again(const Term* node) { return --grace_ < 0 && test_and_set(node); }

  void clear() {
    grace_ = kGrace;
    while (!used_.empty()) bits_[used_.pop()] = 0;
  }

 private:
  static constexpr std::int64_t kGrace = 512;

  bool test_and_set(const Term* node) {
    const auto offset = static_cast<std::size_t>(node - heap_.base());
    const std::size_t word = offset / 64;
    if (word >= bits_.size()) bits_.resize(word + word / 2 + 1);
    if (bits_[word] == 0) used_.push(word);
    const std::uint64_t bit = std::uint64_t{1} << (offset % 64);
    return (std::exchange(bits_[word], bits_[word] | bit) & bit) != 0;
  }

  Heap& heap_;
  std::int64_t grace_ = kGrace;
  std::pmr::vector<std::uint64_t> bits_;
  WorkStack<std::size_t> used_;
};

}  // namespace lamprey
