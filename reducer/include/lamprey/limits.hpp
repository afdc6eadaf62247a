// What ends a runaway: one budget for all memory, and a watchdog for time and interrupts.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <optional>
#include <stdexcept>
#include <string>

namespace lamprey {

// Abandons a query. The engine stays usable.
class RuntimeError : public std::runtime_error {
 public:
  explicit RuntimeError(const std::string& message, const std::string& place = "",
                        const std::string& detail = "")
      : std::runtime_error(message), place_(place), detail_(detail) {}
  // FILE:LINE:COLUMN of the clause that was running, or empty.
  std::string place() const { return place_.what(); }
  // The source line with a caret at the goal, and the callers. Each line ends in a line break.
  std::string detail() const { return detail_.what(); }

 private:
  // Unlike strings, these are copied without throwing.
  std::runtime_error place_;
  std::runtime_error detail_;
};

enum class Limit : std::uint8_t { Memory, Time, Interrupt, SearchDepth };

class LimitError : public RuntimeError {
 public:
  LimitError(Limit limit, const std::string& message, const std::string& place = "",
             const std::string& detail = "")
      : RuntimeError(message, place, detail), limit_(limit) {}
  Limit limit() const { return limit_; }

 private:
  Limit limit_;
};

// For std::bad_alloc: it names the limits that the process is under, if there are any.
std::string system_memory_message();

// Counts the memory of a query against its limit. As a memory resource it also pays for the work
// stacks that stand in for recursion.
class Budget final : public std::pmr::memory_resource {
 public:
  explicit Budget(std::size_t limit);

  void charge(std::size_t bytes);
  void refund(std::size_t bytes) { used_ -= bytes; }
  std::size_t limit() const { return limit_; }
  std::size_t left() const { return usable_ - used_; }
  std::size_t used() const { return used_; }
  [[noreturn]] void exhausted() const;
  // For work that can be abandoned: taking more than so many bytes in all fails as the limit does.
  // left() does not show the ceiling.
  void set_ceiling(std::size_t bytes) { ceiling_ = bytes; }

 private:
  void require(std::size_t bytes) const;
  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* memory, std::size_t bytes, std::size_t alignment) override;
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::size_t limit_;
  // Less than the limit if the system allows the process less data.
  std::size_t usable_;
  std::size_t ceiling_ = SIZE_MAX;
  std::size_t used_ = 0;
};

// Address space that is reserved once, so that nothing in it moves. It becomes memory, and is paid
// for, as it is used.
class Area {
 public:
  // Where the system bounds the address space, the area takes at most `share` of it.
  Area(Budget& budget, double share);
  ~Area();
  Area(const Area&) = delete;
  Area& operator=(const Area&) = delete;

  std::byte* begin() const { return begin_; }
  // The end of the part that is paid for.
  std::byte* end() const { return end_; }
  std::size_t reserved() const { return reserved_; }
  // How much further the area could grow.
  std::size_t room() const;
  // Throws a LimitError that names whichever limit keeps the area from growing.
  [[noreturn]] void exhausted() const;

  bool reaches(const void* end) const { return end <= end_; }
  void extend_to(const void* end) {
    if (!reaches(end)) [[unlikely]]
      grow(static_cast<const std::byte*>(end));
  }
  // Gives back the memory past `end`.
  void shrink_to(const void* end);

 private:
  [[gnu::cold]] void grow(const std::byte* end);
  std::size_t unused() const { return reserved_ - static_cast<std::size_t>(end_ - begin_); }
  void make_writable_to(std::byte* end);

  std::byte* end_ = nullptr;
  std::byte* begin_ = nullptr;
  std::byte* writable_end_ = nullptr;
  std::size_t reserved_ = 0;
  Budget& budget_;
};

// Every loop that may not end calls tick().
class Watchdog {
 public:
  void start(std::optional<double> seconds, const std::atomic<bool>* interrupt);
  // Time in which the query was not running, as when it waited for its caller, does not count.
  void resume(std::chrono::duration<double> spent);
  void tick() {
    if (--countdown_ == 0) [[unlikely]]
      end_round();
  }
  // Throws LimitError if the time is up, or the query is interrupted.
  [[gnu::cold]] void check() const;

  // Since start().
  std::uint64_t ticks() const { return (rounds_ + 1) * kTicksPerRound - countdown_; }
  // It is called once in every few thousand ticks, and may throw. An empty function ends that.
  void call_each_round(std::function<void()> inspector) { inspector_ = std::move(inspector); }

 private:
  static constexpr std::uint32_t kTicksPerRound = 4096;

  [[gnu::cold]] void end_round();

  std::uint32_t countdown_ = kTicksPerRound;
  std::uint64_t rounds_ = 0;
  std::function<void()> inspector_;
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point started_;
  const std::atomic<bool>* interrupt_ = nullptr;
};

}  // namespace lamprey
