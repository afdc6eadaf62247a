#include "runtime/builtins/files.hpp"

#include <istream>
#include <thread>
#include "platform/descriptors.hpp"

namespace lamprey {
namespace {

using platform::Descriptor;

class InputFile final : public std::istream {
 public:
  explicit InputFile(Descriptor file)
      : std::istream(nullptr), file_(std::move(file)), buffer_(file_.number()) {
    rdbuf(&buffer_);
  }

 private:
  Descriptor file_;
  DescriptorInput buffer_;
};

class DescriptorOutput final : public std::streambuf {
 public:
  DescriptorOutput(Descriptor file, Watchdog& watchdog)
      : file_(std::move(file)), watchdog_(watchdog) {
    setp(bytes_.data(), bytes_.data() + bytes_.size());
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
    std::string_view unwritten(pbase(), pptr());
    setp(bytes_.data(), bytes_.data() + bytes_.size());
    while (!unwritten.empty()) {
      if (const std::optional<std::size_t> count =
              platform::write_some(file_.number(), unwritten)) {
        unwritten.remove_prefix(*count);
      } else if (!platform::can_write(file_.number(), kPatience)) {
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
  OutputFile(Descriptor file, Watchdog& watchdog)
      : std::ostream(nullptr), buffer_(std::move(file), watchdog) {
    rdbuf(&buffer_);
    exceptions(badbit);
  }

 private:
  DescriptorOutput buffer_;
};

}  // namespace

bool DescriptorInput::is_ready(std::chrono::milliseconds patience) {
  return gptr() != egptr() || platform::can_read(descriptor_, patience);
}

DescriptorInput::int_type DescriptorInput::underflow() {
  std::optional<std::size_t> count;
  while (!(count = platform::read_some(descriptor_, bytes_))) is_ready(kPatience);
  setg(bytes_.data(), bytes_.data(), bytes_.data() + *count);
  return *count == 0 ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
}

int DescriptorInput::sync() {
  const auto unread = static_cast<std::size_t>(egptr() - gptr());
  if (unread > 0 && platform::seek_back(descriptor_, unread)) setg(nullptr, nullptr, nullptr);
  return 0;
}

std::unique_ptr<std::istream> open_to_read(const std::string& path) {
  return std::make_unique<InputFile>(platform::open_to_read(path));
}

std::unique_ptr<std::ostream> open_to_write(const std::string& path, bool append,
                                            Watchdog& watchdog) {
  for (;; watchdog.check()) {
    if (std::optional<Descriptor> file = platform::open_to_write(path, append))
      return std::make_unique<OutputFile>(std::move(*file), watchdog);
    std::this_thread::sleep_for(kPatience);
  }
}

}  // namespace lamprey
