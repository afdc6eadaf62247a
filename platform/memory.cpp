#include "platform/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

namespace lamprey::platform {

std::optional<std::size_t> limit_on(Resource resource) {
  rlimit limit{};
  if (getrlimit(resource == Resource::AddressSpace ? RLIMIT_AS : RLIMIT_DATA, &limit) != 0 ||
      limit.rlim_cur == RLIM_INFINITY)
    return std::nullopt;
  return limit.rlim_cur;
}

std::byte* reserve(std::size_t bytes) {
  void* memory =
      mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory != MAP_FAILED ? static_cast<std::byte*>(memory) : nullptr;
}

void release(Pages reserved) { munmap(reserved.data(), reserved.size()); }

bool make_writable(Pages pages) {
  return mprotect(pages.data(), pages.size(), PROT_READ | PROT_WRITE) == 0;
}

void make_inaccessible(Pages pages) { mprotect(pages.data(), pages.size(), PROT_NONE); }

void discard(Pages pages) { madvise(pages.data(), pages.size(), MADV_DONTNEED); }

void prefer_huge_pages([[maybe_unused]] Pages pages) {
#ifdef MADV_HUGEPAGE
  madvise(pages.data(), pages.size(), MADV_HUGEPAGE);
#endif
}

void share_allocator_between_threads() {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe)
#endif
}

}  // namespace lamprey::platform
