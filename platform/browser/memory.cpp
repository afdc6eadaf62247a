// WebAssembly cannot reserve addresses, protect pages or give memory back. But a page that was
// never touched takes no memory, so an area is simply allocated whole.
#include "platform/memory.hpp"

#include <cstdlib>
#include <map>
#include <vector>

namespace lamprey::platform {
namespace {

// By size. They are kept for the next areas: malloc would cut small blocks out of them, and each
// query would then need new addresses and touch new pages.
std::map<std::size_t, std::vector<std::byte*>>& released() {
  thread_local std::map<std::size_t, std::vector<std::byte*>> blocks;
  return blocks;
}

}  // namespace

std::optional<std::size_t> limit_on(Resource /*resource*/) { return std::nullopt; }

std::byte* reserve(std::size_t bytes) {
  std::vector<std::byte*>& fitting = released()[bytes];
  if (!fitting.empty()) {
    std::byte* block = fitting.back();
    fitting.pop_back();
    return block;
  }
  // None has this size, so the memory limit may have changed, and the others be of no more use.
  for (auto& [size, blocks] : released()) {
    for (std::byte* block : blocks) std::free(block);
    blocks.clear();
  }
  return static_cast<std::byte*>(std::malloc(bytes));
}

void release(Pages reserved) { released()[reserved.size()].push_back(reserved.data()); }

bool make_writable(Pages /*pages*/) { return true; }
void make_inaccessible(Pages /*pages*/) {}
void discard(Pages /*pages*/) {}
void prefer_huge_pages(Pages /*pages*/) {}
void share_allocator_between_threads() {}

}  // namespace lamprey::platform
