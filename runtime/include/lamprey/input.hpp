// Input that a query can wait for without losing sight of its time limit and its interrupt. Any
// other stream buffer serves as Options::input too, but a read from it takes as long as it takes.
#pragma once

#include <array>
#include <chrono>
#include <streambuf>

namespace lamprey {

class WaitingInput : public std::streambuf {
 public:
  // Whether the next byte, or the end, can be read at once. It waits at most so long for that.
  virtual bool is_ready(std::chrono::milliseconds patience) = 0;
};

// Reads a file descriptor, which it does not close. A read may succeed after an end of input, as
// it does on a terminal.
class DescriptorInput : public WaitingInput {
 public:
  explicit DescriptorInput(int descriptor) : descriptor_(descriptor) {}

  bool is_ready(std::chrono::milliseconds patience) override;

 private:
  int_type underflow() override;
  // Gives back what was read ahead, if the file can seek.
  int sync() override;

  int descriptor_;
  std::array<char, 4096> bytes_;
};

}  // namespace lamprey
