// Regular expressions over bytes, as in OCaml's Str: the leftmost match counts, and at that place
// the first alternative. All the ways through the pattern are followed side by side (Pike's
// method), so a search reads each byte once, needs no stack, and can heed the time limit.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>

#include "lamprey/limits.hpp"
#include "runtime/builtins/regex_program.hpp"

namespace lamprey {

class Regex {
 public:
  // Throws std::invalid_argument with what is wrong.
  Regex(std::string_view pattern, Watchdog& watchdog)
      : watchdog_(watchdog), steps_(compile_regex(pattern)), last_reached_(steps_.size()) {}

  bool matches_start_of(std::string_view text) { return find(text, 0, true); }
  // A match at either end of the text leaves no empty piece there.
  void split(std::string_view text, const std::function<void(std::string_view)>& take_piece);
  // In the replacement, \1 stands for the first group. The result is paid for from the budget.
  std::pmr::string replace(std::string_view text, std::string_view replacement, Budget& budget);

 private:
  using Slots = std::array<std::size_t, kRegexSlots>;
  // One way through the pattern.
  struct Thread {
    std::size_t step;
    Slots slots;
  };

  bool find(std::string_view text, std::size_t from, bool is_anchored = false);
  void advance(Thread thread, std::size_t place);
  bool holds_at(char sign, std::size_t place) const;

  Watchdog& watchdog_;
  std::vector<RegexStep> steps_;
  // Of the last match.
  Slots match_{};

  // Of the search that is under way.
  std::string_view text_;
  std::size_t from_ = 0;
  // The threads that wait for this byte, and for the next, the preferred first.
  std::vector<Thread> present_;
  std::vector<Thread> next_;
  std::vector<Thread> forks_;
  // Each byte of each search is a new round. Only the first thread to reach a step in it counts.
  std::uint64_t round_ = 0;
  std::vector<std::uint64_t> last_reached_;
};

// Programs use the same few patterns again and again.
class RegexCache {
 public:
  // It is valid until the next call.
  Regex& find(std::string_view pattern, Watchdog& watchdog);

 private:
  std::map<std::string, Regex, std::less<>> compiled_;
};

}  // namespace lamprey
