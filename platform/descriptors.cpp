#include "platform/descriptors.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <system_error>

namespace lamprey::platform {
namespace {

bool is_ready_for(int descriptor, short event, std::chrono::milliseconds patience) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

int open_without_waiting(const std::string& path, int flags) {
  std::error_code ignored;
  if (path.find('\0') != std::string::npos) fail_with(EINVAL);
  if (std::filesystem::is_directory(path, ignored)) fail_with(EISDIR);
  constexpr mode_t kReadAndWrite = 0666;
  return open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, kReadAndWrite);
}

Descriptor opened(int number) {
  if (number < 0) fail_with(errno);
  return Descriptor(number);
}

std::optional<std::size_t> transferred(ssize_t count) {
  if (count >= 0) return static_cast<std::size_t>(count);
  if (errno != EAGAIN && errno != EINTR) fail_with(errno);
  return std::nullopt;
}

}  // namespace

void fail_with(int code) {
  throw std::system_error(code != 0 ? code : EIO, std::generic_category());
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

Pipe make_pipe() {
  std::array<int, 2> ends{};
#ifdef __linux__
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_with(errno);
#else
  if (pipe(ends.data()) != 0) fail_with(errno);
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
#endif
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

Descriptor open_to_read(const std::string& path) {
  return opened(open_without_waiting(path, O_RDONLY));
}

std::optional<Descriptor> open_to_write(const std::string& path, bool append) {
  const int number = open_without_waiting(path, O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC));
  if (number >= 0) return Descriptor(number);
  const int failure = errno;
  std::error_code ignored;
  if (failure != ENXIO || !std::filesystem::is_fifo(path, ignored)) fail_with(failure);
  return std::nullopt;
}

bool can_read(int descriptor, std::chrono::milliseconds patience) {
  return is_ready_for(descriptor, POLLIN, patience);
}

bool can_write(int descriptor, std::chrono::milliseconds patience) {
  return is_ready_for(descriptor, POLLOUT, patience);
}

std::size_t bytes_waiting(int descriptor) {
  int waiting = 0;
  return ioctl(descriptor, FIONREAD, &waiting) == 0 ? static_cast<std::size_t>(waiting) : 0;
}

std::optional<std::size_t> read_some(int descriptor, std::span<char> bytes) {
  return transferred(read(descriptor, bytes.data(), bytes.size()));
}

std::optional<std::size_t> write_some(int descriptor, std::string_view bytes) {
  return transferred(write(descriptor, bytes.data(), bytes.size()));
}

bool seek_back(int descriptor, std::size_t bytes) {
  return lseek(descriptor, -static_cast<off_t>(bytes), SEEK_CUR) >= 0;
}

void occupy_closed_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // open() takes the lowest number that is free.
    if (fcntl(descriptor, F_GETFD) < 0)
      open("/dev/null", (descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) | O_CLOEXEC);
  }
}

LockedFile::LockedFile(const std::string& path)
    : file_(
          opened(open(path.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR))) {
  flock(file_.number(), LOCK_EX);
}

std::size_t LockedFile::size() const {
  return static_cast<std::size_t>(std::max<off_t>(lseek(file_.number(), 0, SEEK_END), 0));
}

std::string LockedFile::read_at(std::size_t offset, std::size_t bytes) const {
  std::string text(bytes, '\0');
  text.resize(transferred(pread(file_.number(), text.data(), bytes, static_cast<off_t>(offset)))
                  .value_or(0));
  return text;
}

void LockedFile::append(std::string_view bytes) const {
  if (write_some(file_.number(), bytes) != bytes.size()) fail_with(ENOSPC);
}

FileHandle open_memory_file() {
#ifdef __linux__
  return {fdopen(memfd_create("lamprey", MFD_CLOEXEC), "w+"), std::fclose};
#else
  return {std::tmpfile(), std::fclose};
#endif
}

}  // namespace lamprey::platform
