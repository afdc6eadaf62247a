// The stack that stands in for recursion over terms. Unlike a vector it neither initialises nor
// destroys, so a frame can be filled in part, and a popped one stays readable until the next push.
#pragma once

#include <algorithm>
#include <memory_resource>
#include <span>
#include <type_traits>

namespace lamprey {

template <typename T>
class WorkStack {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit WorkStack(std::pmr::memory_resource* memory) : allocator_(memory) {}
  ~WorkStack() { free(); }
  WorkStack(const WorkStack&) = delete;
  WorkStack& operator=(const WorkStack&) = delete;

  T& push() {
    if (top_ == end_) [[unlikely]]
      grow();
    return *top_++;
  }
  void push(T value) { push() = value; }
  T& pop() { return *--top_; }
  T& top() { return top_[-1]; }

  bool empty() const { return top_ == begin_; }
  std::size_t size() const { return static_cast<std::size_t>(top_ - begin_); }
  void truncate(std::size_t size) { top_ = begin_ + size; }
  void clear() { top_ = begin_; }

  // Both must take their memory from one resource.
  void swap(WorkStack& other) noexcept {
    std::swap(top_, other.top_);
    std::swap(end_, other.end_);
    std::swap(begin_, other.begin_);
  }

  T& operator[](std::size_t i) const { return begin_[i]; }
  T* begin() const { return begin_; }
  T* end() const { return top_; }
  std::span<T> from(std::size_t first) const { return {begin_ + first, top_}; }

 private:
  [[gnu::noinline, gnu::cold]] void grow() {
    constexpr std::size_t kFirstCapacity = 32;
    const std::size_t used = size();
    const std::size_t capacity = std::max(kFirstCapacity, 2 * used);
    T* larger = allocator_.allocate(capacity);
    std::copy(begin_, top_, larger);
    free();
    begin_ = larger;
    top_ = larger + used;
    end_ = larger + capacity;
  }
  void free() {
    if (begin_ != nullptr) allocator_.deallocate(begin_, static_cast<std::size_t>(end_ - begin_));
  }

  T* top_ = nullptr;
  T* end_ = nullptr;
  T* begin_ = nullptr;
  std::pmr::polymorphic_allocator<T> allocator_;
};

}  // namespace lamprey
