#include "runtime/builtins/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <istream>
#include <system_error>
#include <thread>

namespace lamprey {
namespace {

bool is_ready_for(int descriptor, short event, std::chrono::milliseconds patience) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) > 0;
}

// Opening a named pipe would otherwise wait for its other end.
int open_without_waiting(const std::string& path, int flags) {
  std::error_code ignored;
  if (path.find('\0') != std::string::npos) fail_with(EINVAL);
  if (std::filesystem::is_directory(path, ignored)) fail_with(EISDIR);
  constexpr mode_t kReadAndWrite = 0666;
  return ::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, kReadAndWrite);
}

class InputFile final : public std::istream {
 public:
  explicit InputFile(int descriptor)
      : std::istream(nullptr), file_(descriptor), buffer_(descriptor) {
    rdbuf(&buffer_);
  }

 private:
  Descriptor file_;
  DescriptorInput buffer_;
};

class DescriptorOutput final : public std::streambuf {
 public:
  DescriptorOutput(int descriptor, Watchdog& watchdog) : file_(descriptor), watchdog_(watchdog) {
    setp(bytes_.begin(), bytes_.end());
  }
  // However the query has ended, a file gets what was written to it.
  ~DescriptorOutput() override {
    try {
      drain();
    } catch (const std::exception&) {  // NOLINT(*-empty-catch): the query has its error already
    }
  }
  DescriptorOutput(const DescriptorOutput&) = delete;
  DescriptorOutput& operator=(const DescriptorOutput&) = delete;

 private:
  int_type overflow(int_type byte) override {
    drain();
    return byte == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(byte));
  }

  int sync() override {
    drain();
    return 0;
  }

  void drain() {
    const char* end = pptr();
    setp(bytes_.begin(), bytes_.end());
    for (const char* next = bytes_.begin(); next != end;) {
      const ssize_t count = ::write(file_.number(), next, static_cast<std::size_t>(end - next));
      if (count >= 0) {
        next += count;
      } else if (errno != EAGAIN && errno != EINTR) {
        fail_with(errno);
      } else if (!is_ready_for(file_.number(), POLLOUT, kPatience)) {
        watchdog_.check();
      }
    }
  }

  Descriptor file_;
  Watchdog& watchdog_;
  std::array<char, 8192> bytes_;
};

class OutputFile final : public std::ostream {
 public:
  OutputFile(int descriptor, Watchdog& watchdog)
      : std::ostream(nullptr), buffer_(descriptor, watchdog) {
    rdbuf(&buffer_);
    exceptions(badbit);
  }

 private:
  DescriptorOutput buffer_;
};

}  // namespace

void fail_with(int code) {
  throw std::system_error(code != 0 ? code : EIO, std::generic_category());
}

Descriptor::~Descriptor() { ::close(number_); }

bool DescriptorInput::is_ready(std::chrono::milliseconds patience) {
  return gptr() != egptr() || is_ready_for(descriptor_, POLLIN, patience);
}

DescriptorInput::int_type DescriptorInput::underflow() {
  ssize_t count = 0;
  while ((count = ::read(descriptor_, bytes_.data(), bytes_.size())) < 0) {
    if (errno != EAGAIN && errno != EINTR) fail_with(errno);
    is_ready(kPatience);
  }
  setg(bytes_.data(), bytes_.data(), bytes_.data() + count);
  return count == 0 ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
}

int DescriptorInput::sync() {
  if (gptr() != egptr() && lseek(descriptor_, gptr() - egptr(), SEEK_CUR) >= 0)
    setg(nullptr, nullptr, nullptr);
  return 0;
}

std::unique_ptr<std::istream> open_to_read(const std::string& path) {
  const int descriptor = open_without_waiting(path, O_RDONLY);
  if (descriptor < 0) fail_with(errno);
  return std::make_unique<InputFile>(descriptor);
}

std::unique_ptr<std::ostream> open_to_write(const std::string& path, bool append,
                                            Watchdog& watchdog) {
  for (;; watchdog.check()) {
    const int descriptor =
        open_without_waiting(path, O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC));
    if (descriptor >= 0) return std::make_unique<OutputFile>(descriptor, watchdog);
    const int failure = errno;
    std::error_code ignored;
    const bool lacks_a_reader = failure == ENXIO && std::filesystem::is_fifo(path, ignored);
    if (!lacks_a_reader) fail_with(failure);
    std::this_thread::sleep_for(kPatience);
  }
}

}  // namespace lamprey
