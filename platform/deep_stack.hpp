// Source text may nest more deeply than a stack is large. A function that recurses on it begins
//
//   if (stack_is_low()) return on_new_stack([&] { return itself(arguments); });
//
// Lists and conjunctions are long without looking deep, and a browser has one small stack, so those
// are walked in loops. Terms that a program builds are never walked this way.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace lamprey::platform {

constexpr std::size_t kNewStackBytes = std::size_t{16} << 20U;

bool stack_is_low();

// A browser gives no second stack.
struct StackExhausted : std::runtime_error {
  StackExhausted() : runtime_error("the text nests more deeply than the browser's stack allows") {}
};

// Waits for the work, and passes on its exception. Throws std::bad_alloc if there is no memory, or
// StackExhausted.
void run_on_new_stack(const std::function<void()>& work);

template <typename Work>
[[gnu::noinline]] auto on_new_stack(const Work& work) {
  if constexpr (std::is_void_v<decltype(work())>) {
    run_on_new_stack(work);
  } else {
    std::optional<decltype(work())> result;
    run_on_new_stack([&] { result.emplace(work()); });
    return std::move(*result);
  }
}

}  // namespace lamprey::platform
