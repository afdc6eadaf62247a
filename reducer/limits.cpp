#include "lamprey/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include "platform/host.hpp"
#include "platform/memory.hpp"

namespace lamprey {
namespace {

using platform::Resource;

constexpr std::size_t kStep = std::size_t{64} << 10U;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;

std::size_t round_up(std::size_t bytes) { return (bytes + kStep - 1) / kStep * kStep; }

std::string size_text(std::size_t bytes) {
  for (const char* unit : {"", "K", "M"}) {
    if (bytes % 1024 != 0 || bytes == 0) return fmt::format("{}{}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{}G", bytes);
}

std::size_t wanted_reservation(std::size_t limit, double share) {
  constexpr std::size_t kMostUseful =
      std::min<std::uint64_t>(std::uint64_t{1} << 40U, SIZE_MAX / 2);
  const auto address_space =
      static_cast<double>(platform::limit_on(Resource::AddressSpace).value_or(SIZE_MAX));
  return round_up(std::min({limit, kMostUseful, static_cast<std::size_t>(address_space * share)}));
}

// Keeps back part of the system's limit on data: for the loaded program, and for pages that are
// made writable before the budget has paid for them.
std::size_t usable_data() {
  constexpr std::size_t kMostKeptFree = std::size_t{32} << 20U;
  const std::size_t data = platform::limit_on(Resource::Data).value_or(SIZE_MAX);
  return data - std::min(data / 3, kMostKeptFree);
}

[[noreturn]] void beyond_system_limit(Resource resource) {
  const std::optional<std::size_t> bytes = platform::limit_on(resource);
  if (!bytes) throw LimitError(Limit::Memory, system_memory_message());
  throw LimitError(Limit::Memory,
                   fmt::format("out of memory: the system's limit on {} {}) was reached",
                               resource == Resource::AddressSpace ? "address space (ulimit -v"
                                                                  : "data (ulimit -d",
                               *bytes / 1024));
}

}  // namespace

std::string system_memory_message() {
  std::string message = "the system's memory ran out";
  for (const auto& [resource, flag] :
       {std::pair{Resource::AddressSpace, 'v'}, {Resource::Data, 'd'}}) {
    if (const auto bytes = platform::limit_on(resource))
      message += fmt::format(" (ulimit -{} {})", flag, *bytes / 1024);
  }
  return message;
}

Budget::Budget(std::size_t limit) : limit_(limit), usable_(std::min(limit, usable_data())) {}

void Budget::require(std::size_t bytes) const {
  if (bytes > left() || used_ + bytes > ceiling_) exhausted();
}

void Budget::charge(std::size_t bytes) {
  require(bytes);
  used_ += bytes;
}

void Budget::exhausted() const {
  if (usable_ < limit_) beyond_system_limit(Resource::Data);
  throw LimitError(Limit::Memory, fmt::format("the memory limit (--max-memory {}) was reached",
                                              size_text(limit_)));
}

void* Budget::do_allocate(std::size_t bytes, std::size_t alignment) {
  require(bytes);
  void* memory = std::pmr::new_delete_resource()->allocate(bytes, alignment);
  used_ += bytes;
  return memory;
}

void Budget::do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) {
  std::pmr::new_delete_resource()->deallocate(memory, bytes, alignment);
  refund(bytes);
}

Area::Area(Budget& budget, double share) : budget_(budget) {
  for (reserved_ = wanted_reservation(budget.limit(), share);;
       reserved_ = round_up(reserved_ / 2)) {
    begin_ = end_ = writable_end_ = platform::reserve(reserved_);
    if (begin_ != nullptr) break;
    if (reserved_ <= kStep) beyond_system_limit(Resource::AddressSpace);
  }
  // Page faults dominate a fast-growing area. Its start is left alone, so short runs stay small.
  if (reserved_ > kHugePage)
    platform::prefer_huge_pages({begin_ + kHugePage / 2, reserved_ - kHugePage});
}

Area::~Area() {
  budget_.refund(static_cast<std::size_t>(end_ - begin_));
  platform::release({begin_, reserved_});
}

std::size_t Area::room() const { return std::min(budget_.left(), unused()); }

void Area::exhausted() const {
  if (unused() < budget_.left()) beyond_system_limit(Resource::AddressSpace);
  budget_.exhausted();
}

void Area::grow(const std::byte* end) {
  const std::size_t more = round_up(static_cast<std::size_t>(end - end_));
  if (more > room()) exhausted();
  if (end_ + more > writable_end_) make_writable_to(end_ + more);
  budget_.charge(more);
  end_ += more;
}

// Past the start of the area this goes by whole huge pages, or the system could use none.
void Area::make_writable_to(std::byte* end) {
  const auto size = static_cast<std::size_t>(end - begin_);
  const std::size_t to_page =
      size < kHugePage / 2 ? 0 : -reinterpret_cast<std::uintptr_t>(end) % kHugePage;
  end += std::min(to_page, reserved_ - size);
  if (end < writable_end_) {
    platform::make_inaccessible({end, writable_end_});
  } else if (!platform::make_writable({writable_end_, end})) {
    beyond_system_limit(Resource::Data);
  }
  writable_end_ = end;
}

void Area::shrink_to(const void* end) {
  std::byte* kept =
      begin_ + round_up(static_cast<std::size_t>(static_cast<const std::byte*>(end) - begin_));
  if (kept >= end_) return;
  const auto freed = static_cast<std::size_t>(end_ - kept);
  platform::discard({kept, freed});
  make_writable_to(kept);
  budget_.refund(freed);
  end_ = kept;
}

void Watchdog::start(std::optional<double> seconds, const std::atomic<bool>* interrupt) {
  countdown_ = kTicksPerRound;
  rounds_ = 0;
  seconds_ = seconds;
  interrupt_ = interrupt;
  started_ = std::chrono::steady_clock::now();
}

void Watchdog::resume(std::chrono::duration<double> spent) {
  started_ = std::chrono::steady_clock::now() -
             std::chrono::duration_cast<std::chrono::steady_clock::duration>(spent);
}

void Watchdog::end_round() {
  countdown_ = kTicksPerRound;
  ++rounds_;
  check();
  if (inspector_) inspector_();
}

void Watchdog::check() const {
  platform::give_host_a_turn();
  if (interrupt_ != nullptr && interrupt_->load())
    throw LimitError(Limit::Interrupt, "interrupted");
  if (!seconds_) return;
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
  if (spent.count() > *seconds_) {
    throw LimitError(Limit::Time,
                     fmt::format("the time limit (--timeout {}) was reached", *seconds_));
  }
}

}  // namespace lamprey
