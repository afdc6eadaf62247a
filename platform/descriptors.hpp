// Files and pipes by their descriptors. Commands that the process starts inherit none that is
// opened here. What fails throws std::system_error.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace lamprey::platform {

constexpr int kStandardInput = 0;

// For errno, or an error of input and output if that is 0.
[[noreturn]] void fail_with(int code);

// Owns a descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor();
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}

  int number() const { return number_; }

 private:
  int number_;
};

struct Pipe {
  Descriptor reading;
  Descriptor writing;
};

Pipe make_pipe();
// Neither waits for the other end of a named pipe. The second gives nothing if that has no reader
// yet.
Descriptor open_to_read(const std::string& path);
std::optional<Descriptor> open_to_write(const std::string& path, bool append);

// Both wait at most so long for that to become true.
bool can_read(int descriptor, std::chrono::milliseconds patience);
bool can_write(int descriptor, std::chrono::milliseconds patience);
// The bytes that a pipe or a terminal holds now.
std::size_t bytes_waiting(int descriptor);
// Both give the number of bytes, or nothing if the caller should wait and try again.
std::optional<std::size_t> read_some(int descriptor, std::span<char> bytes);
std::optional<std::size_t> write_some(int descriptor, std::string_view bytes);
// False if the file cannot seek.
bool seek_back(int descriptor, std::size_t bytes);

// A standard stream that is closed gets a descriptor that still fails, or else the first file that
// is opened would take its number and its text.
void occupy_closed_descriptors();

// A file that only its owner may read, and that no other process can lock meanwhile.
class LockedFile {
 public:
  explicit LockedFile(const std::string& path);

  std::size_t size() const;
  // Fewer bytes if the file ends first.
  std::string read_at(std::size_t offset, std::size_t bytes) const;
  void append(std::string_view bytes) const;

 private:
  Descriptor file_;
};

// A real file that has no name, and on Linux lies in memory; null if the system refuses one.
using FileHandle = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
FileHandle open_memory_file();

}  // namespace lamprey::platform
