#pragma once

#include <string>

#include "parser/text/diagnostics.hpp"
#include "platform/deep_stack.hpp"

namespace lamprey::front {

// Brackets and abstractions may lie this deep in one another.
constexpr std::size_t kMaxNesting = 250'000;

// Counts one level of nesting while it lives.
class NestingLevel {
 public:
  NestingLevel(std::size_t& depth, const Place& place) : depth_(depth) {
    if (depth == kMaxNesting)
      throw Refusal(place, "nesting is deeper than the limit of " + std::to_string(kMaxNesting));
    ++depth;
  }
  ~NestingLevel() { --depth_; }
  NestingLevel(const NestingLevel&) = delete;
  NestingLevel& operator=(const NestingLevel&) = delete;

 private:
  std::size_t& depth_;
};

// As platform::on_new_stack, but where there is no other stack, the text at the place is refused.
template <typename Work>
[[gnu::noinline]] auto on_new_stack(const Place& place, const Work& work) {
  try {
    return platform::on_new_stack(work);
  } catch (const platform::StackExhausted& error) {
    throw Refusal(place, error.what(), "the lamprey command has no such limit");
  }
}

}  // namespace lamprey::front
