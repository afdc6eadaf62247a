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

Regex::Regex(std::string_view pattern, Watchdog& watchdog) : watchdog_(watchdog) {
  if (const int failure = regcomp(&compiled_, as_basic_syntax(pattern).c_str(), 0); failure != 0) {
    std::array<char, 100> message{};
    regerror(failure, &compiled_, message.data(), message.size());
    throw std::invalid_argument(message.data());
  }
}

Regex::~Regex() { regfree(&compiled_); }

bool Regex::find(const std::string& text, std::size_t from) {
  watchdog_.tick();
  if (text.size() > INT32_MAX) throw std::invalid_argument("the text is longer than 2G");
  groups_[0] = {static_cast<regoff_t>(from), static_cast<regoff_t>(text.size())};
  return from <= text.size() &&
         regexec(&compiled_, text.c_str(), groups_.size(), groups_.data(), REG_STARTEND) == 0;
}

bool Regex::matches_start_of(const std::string& text) { return find(text, 0) && start() == 0; }

std::vector<std::string_view> Regex::split(const std::string& text) {
  std::vector<std::string_view> pieces;
  for (std::size_t from = matches_start_of(text) ? end() : 0; from < text.size();) {
    // An empty match does not count where a piece begins.
    const bool is_found = find(text, from) && (end() > from || find(text, from + 1));
    pieces.push_back(std::string_view(text).substr(from, is_found ? start() - from : text.size()));
    from = is_found ? end() : text.size();
  }
  return pieces;
}

std::pmr::string Regex::replace(const std::string& text, std::string_view replacement,
                                Budget& budget) {
  std::pmr::string result(&budget);
  std::size_t copied = 0;
  for (std::size_t from = 0; find(text, from); from = end() + (start() == end() ? 1 : 0)) {
    result.append(text, copied, start() - copied);
    copied = end();
    for (std::size_t i = 0; i < replacement.size(); ++i) {
      const char next =
          i + 1 < replacement.size() && replacement[i] == '\\' ? replacement[i + 1] : ' ';
      if (next < '0' || next > '9') {
        result += replacement[next == '\\' ? ++i : i];
        continue;
      }
      const regmatch_t group = groups_.at(static_cast<std::size_t>(replacement[++i] - '0'));
      if (group.rm_so >= 0) result.append(text.begin() + group.rm_so, text.begin() + group.rm_eo);
    }
  }
  result.append(text, copied);
  return result;
}

}  // namespace lamprey
