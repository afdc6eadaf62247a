// Trees are made in an arena and freed with it, so that no destructor recurses.
#pragma once

#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <type_traits>

#include "parser/text/allowance.hpp"

namespace lamprey::front {

class Arena {
 public:
  explicit Arena(SharedAllowance allowance) : account_(std::move(allowance)) {}

  // It pays for all that is made here, and may be charged with whatever else lives as long.
  Account& account() { return account_; }
  const SharedAllowance& allowance() const { return account_.allowance(); }

  template <typename T>
  T* make(T value) {
    return array<T>(std::span<const T>(&value, 1)).data();
  }

  template <typename T>
  std::span<T> array(std::span<const T> items) {
    static_assert(std::is_trivially_destructible_v<T>);
    if (items.empty()) return {};
    account_.add(items.size_bytes());
    T* first = static_cast<T*>(memory_.allocate(items.size_bytes(), alignof(T)));
    std::uninitialized_copy(items.begin(), items.end(), first);
    return {first, items.size()};
  }
  template <typename T>
  std::span<T> array(std::initializer_list<T> items) {
    return array<T>(std::span<const T>(items.begin(), items.size()));
  }

  std::string_view copy(std::string_view text) {
    const std::span<char> bytes = array<char>(text);
    return {bytes.data(), bytes.size()};
  }

 private:
  Account account_;
  std::pmr::monotonic_buffer_resource memory_{4096};
};

}  // namespace lamprey::front
