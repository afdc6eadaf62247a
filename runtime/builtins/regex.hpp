// Regular expressions over bytes, in the syntax of OCaml's Str. The C library does the matching.
#pragma once

#include <string>
#include <vector>

#include "lamprey/limits.hpp"
#include "platform/basic_regex.hpp"

namespace lamprey {

class Regex {
 public:
  // Throws std::invalid_argument with what is wrong.
  Regex(std::string_view pattern, Watchdog& watchdog);

  bool matches_start_of(const std::string& text);
  // A match at either end of the text leaves no empty piece there.
  std::vector<std::string_view> split(const std::string& text);
  // In the replacement, \1 stands for the first group. The result is paid for from the budget.
  std::pmr::string replace(const std::string& text, std::string_view replacement, Budget& budget);

 private:
  bool find(const std::string& text, std::size_t from);

  Watchdog& watchdog_;
  platform::BasicRegex compiled_;
  // The offsets of the last match.
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

}  // namespace lamprey
