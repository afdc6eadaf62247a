#include "lamprey/limits.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>

namespace lamprey {
namespace {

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
  constexpr std::size_t kMostUseful = std::size_t{1} << 40U;
  std::size_t bytes = std::min(limit, kMostUseful);
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    const double allowed = static_cast<double>(address_space.rlim_cur) * share;
    bytes = std::min(bytes, static_cast<std::size_t>(allowed));
  }
  return round_up(bytes);
}

[[noreturn]] void out_of_address_space() {
  throw LimitError(Limit::Memory, "out of memory: the system's limit on address space was reached");
}

}  // namespace

void Budget::charge(std::size_t bytes) {
  if (bytes > left()) exhausted();
  used_ += bytes;
}

void Budget::exhausted() const {
  throw LimitError(Limit::Memory, fmt::format("the memory limit (--max-memory {}) was reached",
                                              size_text(limit_)));
}

void* Budget::do_allocate(std::size_t bytes, std::size_t alignment) {
  if (bytes > left()) exhausted();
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
    void* memory = mmap(nullptr, reserved_, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory != MAP_FAILED) {
      begin_ = end_ = static_cast<std::byte*>(memory);
      break;
    }
    if (reserved_ <= kStep) out_of_address_space();
  }
#ifdef MADV_HUGEPAGE
  // Page faults dominate a fast-growing area. Its start is left alone, so short runs stay small.
  if (reserved_ > kHugePage) madvise(begin_ + kHugePage / 2, reserved_ - kHugePage, MADV_HUGEPAGE);
#endif
}

Area::~Area() {
  budget_.refund(static_cast<std::size_t>(end_ - begin_));
  munmap(begin_, reserved_);
}

std::size_t Area::room() const {
  return std::min(budget_.left(), reserved_ - static_cast<std::size_t>(end_ - begin_));
}

void Area::grow(const std::byte* end) {
  const std::size_t more = round_up(static_cast<std::size_t>(end - end_));
  if (more > room() && more <= budget_.left()) out_of_address_space();
  budget_.charge(more);
  end_ += more;
}

void Area::shrink_to(const void* end) {
  std::byte* kept =
      begin_ + round_up(static_cast<std::size_t>(static_cast<const std::byte*>(end) - begin_));
  if (kept >= end_) return;
  const auto freed = static_cast<std::size_t>(end_ - kept);
  madvise(kept, freed, MADV_DONTNEED);
  budget_.refund(freed);
  end_ = kept;
}

void Watchdog::start(std::optional<double> seconds, const std::atomic<bool>* interrupt) {
  seconds_ = seconds;
  interrupt_ = interrupt;
  started_ = std::chrono::steady_clock::now();
}

void Watchdog::resume(std::chrono::duration<double> spent) {
  started_ = std::chrono::steady_clock::now() -
             std::chrono::duration_cast<std::chrono::steady_clock::duration>(spent);
}

void Watchdog::check() {
  countdown_ = kTicksPerCheck;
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
