// Regular expressions over bytes, in the syntax of OCaml's Str. The C library does the matching.
#pragma once

#include <regex.h>

#include <array>
#include <clocale>
#include <string>
#include <vector>

#include "lamprey/limits.hpp"

namespace lamprey {

class Regex {
 public:
  // Throws std::invalid_argument with what is wrong.
  Regex(std::string_view pattern, Watchdog& watchdog);
  ~Regex();
  Regex(const Regex&) = delete;
  Regex& operator=(const Regex&) = delete;

  bool matches_start_of(const std::string& text);
  // A match at either end of the text leaves no empty piece there.
  std::vector<std::string_view> split(const std::string& text);
  // In the replacement, \1 stands for the first group. The result is paid for from the budget.
  std::pmr::string replace(const std::string& text, std::string_view replacement, Budget& budget);

 private:
  bool find(const std::string& text, std::size_t from);
  std::size_t start() const { return static_cast<std::size_t>(groups_[0].rm_so); }
  std::size_t end() const { return static_cast<std::size_t>(groups_[0].rm_eo); }

  // While it lives, this thread reads bytes and not characters.
  class ByteLocale {
   public:
    ByteLocale() : own_(newlocale(LC_ALL_MASK, "C", nullptr)), before_(uselocale(own_)) {}
    ~ByteLocale() { freelocale(uselocale(before_)); }
    ByteLocale(const ByteLocale&) = delete;
    ByteLocale& operator=(const ByteLocale&) = delete;

   private:
    locale_t own_;
    locale_t before_;
  };

  ByteLocale locale_;
  Watchdog& watchdog_;
  regex_t compiled_{};
  std::array<regmatch_t, 10> groups_{};
};

}  // namespace lamprey
