#include "platform/deep_stack.hpp"

#include <alloca.h>
#include <pthread.h>

#include <algorithm>
#include <exception>
#include <new>
#include "platform/memory.hpp"

namespace lamprey::platform {
namespace {

// What one level of any walk may use, with all that it calls, and under a sanitizer.
constexpr std::size_t kMarginBytes = std::size_t{128} << 10U;

[[gnu::noinline]] void touch_stack(std::size_t bytes) {
  *static_cast<volatile char*>(alloca(bytes)) = 0;
}

// Of this thread. Empty if the system does not tell.
Pages whole_stack() {
#ifdef __APPLE__
  const std::size_t size = pthread_get_stacksize_np(pthread_self());
  return {static_cast<std::byte*>(pthread_get_stackaddr_np(pthread_self())) - size, size};
#else
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return {static_cast<std::byte*>(lowest), size};
#endif
}

// The first thread's stack grows as it is used, and the system may refuse that whatever size it has
// promised. So only some of that size is trusted, and where address space is scarce it is taken
// now.
std::uintptr_t lowest_safe_address() {
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  const Pages stack = whole_stack();
  if (stack.empty()) return here - kMarginBytes;
  const std::size_t size = stack.size();
  // A walk that goes far down a new stack would spend most of its time in page faults.
  if (size == kNewStackBytes) prefer_huge_pages(stack.first(size - size / 8));
  std::size_t room =
      std::min<std::size_t>(here - reinterpret_cast<std::uintptr_t>(stack.data()), kNewStackBytes);
  if (size != kNewStackBytes && limit_on(Resource::AddressSpace)) {
    room = std::min(room, 8 * kMarginBytes);
    if (room > kMarginBytes) touch_stack(room - kMarginBytes / 8);
  }
  return here - room + kMarginBytes;
}

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

void* run_job(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

}  // namespace

bool stack_is_low() {
  thread_local const std::uintptr_t lowest = lowest_safe_address();
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < lowest;
}

// A thread is the one kind of stack that debuggers and sanitizers all understand.
void run_on_new_stack(const std::function<void()>& work) {
  Job job{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kNewStackBytes);
  pthread_t thread{};
  const int status = pthread_create(&thread, &attributes, run_job, &job);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace lamprey::platform
