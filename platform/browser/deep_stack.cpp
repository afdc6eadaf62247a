// WebAssembly has two stacks: one in its own memory, which it can measure, and the browser's, which
// is smaller and which it cannot. So the browser is asked whenever the first has grown by a step.
#include "platform/deep_stack.hpp"

#include <algorithm>
#include <cstddef>

extern "C" {
std::uintptr_t emscripten_stack_get_base();
std::uintptr_t emscripten_stack_get_current();
std::size_t emscripten_stack_get_free();
bool host_stack_has_room();
}

namespace lamprey::platform {

bool stack_is_low() {
  constexpr std::size_t kAlwaysSafe = std::size_t{24} << 10U;
  constexpr std::size_t kStep = std::size_t{2} << 10U;
  constexpr std::size_t kLeastFree = std::size_t{128} << 10U;
  thread_local std::size_t known_safe = kAlwaysSafe;
  const std::size_t used = emscripten_stack_get_base() - emscripten_stack_get_current();
  if (used > known_safe && (emscripten_stack_get_free() < kLeastFree || !host_stack_has_room()))
    return true;
  // What held for one walk need not hold for the next, whose frames have other sizes.
  if (used > known_safe || used + kStep < known_safe)
    known_safe = std::max(used + kStep, kAlwaysSafe);
  return false;
}

void run_on_new_stack(const std::function<void()>& /*work*/) { throw StackExhausted(); }

}  // namespace lamprey::platform
