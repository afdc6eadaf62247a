#include "runtime/builtins/regex.hpp"

#include <algorithm>
#include <stdexcept>

namespace lamprey {
namespace {

// The library's automaton doubles at each `+` that holds another, and its walks recurse.
constexpr std::size_t kLongestPattern = 1000;
constexpr int kDeepestGroup = 6;

// Of the set that begins the pattern. A `]` that comes first is a member.
std::size_t length_of_set(std::string_view pattern) {
  const std::size_t end = pattern.find(']', pattern.starts_with("[^") ? 3 : 2);
  if (end == std::string_view::npos) throw std::invalid_argument("a '[' is never closed");
  return end + 1;
}

std::string as_basic_syntax(std::string_view pattern) {
  if (pattern.size() > kLongestPattern || pattern.find('\0') != std::string_view::npos)
    throw std::invalid_argument("it is longer than 1000 bytes, or holds a zero byte");
  std::string basic;
  for (int depth = 0; !pattern.empty();) {
    const char sign = pattern[0];
    const std::size_t length = sign == '[' ? length_of_set(pattern)
                               : sign == '\\'
                                   ? 2
                                   : std::max<std::size_t>(pattern.find_first_not_of("*+?"), 1);
    const std::string_view piece = pattern.substr(0, length);
    pattern.remove_prefix(piece.size());
    depth += piece == "\\(" ? 1 : piece == "\\)" ? -1 : 0;
    if (depth > kDeepestGroup) throw std::invalid_argument("its groups nest more than 6 deep");
    if (sign == '*' || sign == '+' || sign == '?') {
      // Several in a row come to one.
      basic += sign != '*' && piece.find_first_not_of(sign) == std::string_view::npos
                   ? std::string{'\\', sign}
                   : "*";
    } else if (sign != '\\' || piece.size() == 1) {
      basic += sign == '.' ? "[^\n]" : sign == '\\' ? "\\\\" : piece;
    } else if (piece[1] >= '1' && piece[1] <= '9') {
      throw std::invalid_argument("back-references are not supported");
    } else {
      basic += piece.substr(
          std::string_view("()|b.*[^$\\").find(piece[1]) == std::string_view::npos ? 1 : 0);
    }
  }
  return basic;
}

}  // namespace

Regex::Regex(std::string_view pattern, Watchdog& watchdog)
    : watchdog_(watchdog), compiled_(as_basic_syntax(pattern)) {}

bool Regex::find(const std::string& text, std::size_t from) {
  watchdog_.tick();
  if (!compiled_.find(text, from)) return false;
  const std::string_view match = compiled_.group(text, 0);
  start_ = static_cast<std::size_t>(match.data() - text.data());
  end_ = start_ + match.size();
  return true;
}

bool Regex::matches_start_of(const std::string& text) { return find(text, 0) && start_ == 0; }

std::vector<std::string_view> Regex::split(const std::string& text) {
  std::vector<std::string_view> pieces;
  for (std::size_t from = matches_start_of(text) ? end_ : 0; from < text.size();) {
    // An empty match does not count where a piece begins.
    const bool is_found = find(text, from) && (end_ > from || find(text, from + 1));
    pieces.push_back(std::string_view(text).substr(from, is_found ? start_ - from : text.size()));
    from = is_found ? end_ : text.size();
  }
  return pieces;
}

std::pmr::string Regex::replace(const std::string& text, std::string_view replacement,
                                Budget& budget) {
  std::pmr::string result(&budget);
  std::size_t copied = 0;
  for (std::size_t from = 0; find(text, from); from = end_ + (start_ == end_ ? 1 : 0)) {
    result.append(text, copied, start_ - copied);
    copied = end_;
    for (std::size_t i = 0; i < replacement.size(); ++i) {
      const char next =
          i + 1 < replacement.size() && replacement[i] == '\\' ? replacement[i + 1] : ' ';
      if (next < '0' || next > '9') {
        result += replacement[next == '\\' ? ++i : i];
        continue;
      }
      result += compiled_.group(text, static_cast<std::size_t>(replacement[++i] - '0'));
    }
  }
  result.append(text, copied);
  return result;
}

}  // namespace lamprey
