// Address space, and the system's limits on it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace lamprey::platform {

enum class Resource : std::uint8_t { AddressSpace, Data };

// In bytes; empty if the process has no such limit.
std::optional<std::size_t> limit_on(Resource resource);

using Pages = std::span<std::byte>;

// Addresses that cannot be used yet, and take no memory. Null if the system refuses them.
std::byte* reserve(std::size_t bytes);
void release(Pages reserved);
// False if the system refuses.
bool make_writable(Pages pages);
void make_inaccessible(Pages pages);
// Gives back the memory behind the pages, and with it their content.
void discard(Pages pages);
// Only advice.
void prefer_huge_pages(Pages pages);

// Keeps malloc from reserving address space anew for each thread.
void share_allocator_between_threads();

}  // namespace lamprey::platform
