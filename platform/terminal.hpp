// The terminal that standard input may be.
#pragma once

#include <cstddef>
#include <memory>

namespace lamprey::platform {

bool is_terminal(int descriptor);
// In columns; 0 if it is no terminal, or does not say.
std::size_t terminal_width(int descriptor);

// While one lives, keys arrive one at a time and unechoed.
class RawMode {
 public:
  RawMode();
  ~RawMode();

 private:
  struct Settings;
  std::unique_ptr<Settings> saved_;
};

// 0 if no key is waiting.
char next_key();
void discard_waiting_keys();

// Takes the user's encoding for the C library, or UTF-8 where the user's is only ASCII.
void use_terminal_encoding();

}  // namespace lamprey::platform
