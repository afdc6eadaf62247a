#include "runtime/builtins/regex_program.hpp"

#include <algorithm>
#include <stdexcept>

namespace lamprey {
namespace {

using Steps = std::vector<RegexStep>;

constexpr std::size_t kLongestPattern = 10'000;
constexpr int kDeepestGroup = 100;

Steps& operator+=(Steps& steps, const Steps& more) {
  steps.insert(steps.end(), more.begin(), more.end());
  return steps;
}

std::int32_t length_of(const Steps& steps) { return static_cast<std::int32_t>(steps.size()); }
Steps fork_to(std::int32_t first, std::int32_t second) {
  return {{RegexStep::Kind::Fork, first, second}};
}
Steps one_of(const ByteSet& bytes) { return {{.kind = RegexStep::Kind::Byte, .bytes = bytes}}; }
ByteSet only(char byte) { return ByteSet().set(static_cast<unsigned char>(byte)); }

Steps in_group(std::int32_t number, const Steps& inner) {
  Steps steps{{RegexStep::Kind::Save, 2 * number}};
  (steps += inner).push_back({RegexStep::Kind::Save, 2 * number + 1});
  return steps;
}

class PatternReader {
 public:
  explicit PatternReader(std::string_view pattern) : rest_(pattern) {}

  Steps whole() {
    Steps steps = in_group(0, alternatives(0));
    if (!rest_.empty()) throw std::invalid_argument("a '\\)' closes no group");
    steps.push_back({RegexStep::Kind::Match});
    return steps;
  }

 private:
  bool accept(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }
  char take() {
    const char next = rest_.front();
    rest_.remove_prefix(1);
    return next;
  }

  Steps alternatives(int depth) {
    if (depth > kDeepestGroup) throw std::invalid_argument("its groups nest more than 100 deep");
    Steps steps = sequence(depth);
    while (accept("\\|")) {
      const Steps other = sequence(depth);
      Steps both = fork_to(1, length_of(steps) + 2);
      ((both += steps) += fork_to(length_of(other) + 1, length_of(other) + 1)) += other;
      steps = std::move(both);
    }
    return steps;
  }

  Steps sequence(int depth) {
    Steps steps;
    while (!rest_.empty() && !rest_.starts_with("\\|") && !rest_.starts_with("\\)")) {
      const Steps piece = atom(depth);
      // Several of these signs in a row come to one.
      const std::string_view signs = rest_.substr(0, rest_.find_first_not_of("*+?"));
      rest_.remove_prefix(signs.size());
      const bool repeats = signs.find_first_of("*+") != std::string_view::npos;
      if (signs.find_first_of("*?") != std::string_view::npos)
        steps += fork_to(1, length_of(piece) + (repeats ? 2 : 1));
      steps += piece;
      if (repeats) steps += fork_to(-length_of(piece), 1);
    }
    return steps;
  }

  Steps atom(int depth) {
    const char sign = take();
    if (sign == '.') return one_of(~only('\n'));
    if (sign == '^' || sign == '$') return {{RegexStep::Kind::Assert, sign}};
    if (sign == '[') return one_of(accept("^") ? ~set() : set());
    return sign == '\\' && !rest_.empty() ? escape(depth) : one_of(only(sign));
  }

  Steps escape(int depth) {
    const char sign = take();
    if (sign == '(') {
      const std::int32_t number = ++groups_;
      const Steps inner = alternatives(depth + 1);
      if (!accept("\\)")) throw std::invalid_argument("a '\\(' is never closed");
      return static_cast<std::size_t>(number) < kRegexSlots / 2 ? in_group(number, inner) : inner;
    }
    if (std::string_view("`'=<>bB").find(sign) != std::string_view::npos)
      return {{RegexStep::Kind::Assert, sign}};
    if (sign >= '1' && sign <= '9')
      throw std::invalid_argument("back-references are not supported");
    if (sign != 'w' && sign != 'W') return one_of(only(sign));
    ByteSet bytes;
    for (std::size_t byte = 0; byte < bytes.size(); ++byte)
      bytes[byte] = is_word_byte(static_cast<unsigned char>(byte)) == (sign == 'w');
    return one_of(bytes);
  }

  // After its opening. A `]` that comes first is a member, and so is a `-` that comes last.
  ByteSet set() {
    ByteSet bytes;
    while (bytes.none() || !accept("]")) {
      if (rest_.empty()) throw std::invalid_argument("a '[' is never closed");
      const auto first = static_cast<unsigned char>(take());
      const bool is_range = rest_.size() > 1 && rest_[1] != ']' && accept("-");
      const auto last = is_range ? static_cast<unsigned char>(take()) : first;
      for (std::size_t byte = std::min(first, last); byte <= std::max(first, last); ++byte)
        bytes.set(byte);
    }
    return bytes;
  }

  std::string_view rest_;
  std::int32_t groups_ = 0;
};

}  // namespace

bool is_word_byte(unsigned char byte) {
  if (byte >= 0x80)
    return byte == 0xAA || byte == 0xB5 || byte == 0xBA || (byte >= 0xC0 && (byte | 0x20U) != 0xF7);
  const unsigned lower = byte | 0x20U;
  return (lower >= 'a' && lower <= 'z') || (byte >= '0' && byte <= '9') || byte == '_';
}

std::vector<RegexStep> compile_regex(std::string_view pattern) {
  if (pattern.size() > kLongestPattern)
    throw std::invalid_argument("it is longer than 10000 bytes");
  return PatternReader(pattern).whole();
}

}  // namespace lamprey
