// A regular expression in Emacs's syntax, as the program of a nondeterministic automaton.
#pragma once

#include <bitset>
#include <cstdint>
#include <string_view>
#include <vector>

namespace lamprey {

using ByteSet = std::bitset<256>;

struct RegexStep {
  enum class Kind : std::uint8_t {
    Byte,    // takes one of `bytes`
    Fork,    // goes on at `first`, or else at `second`
    Save,    // notes the place in slot `first`: group n begins at 2n, and ends at 2n + 1
    Assert,  // `first` is the sign of a place: one of ^ $ ` ' = < > b B
    Match,
  };

  Kind kind;
  // Those of a Fork count from the step itself.
  std::int32_t first = 0;
  std::int32_t second = 0;
  ByteSet bytes{};
};

// Only groups 1 to 9 can be named; group 0 is the whole match.
constexpr std::size_t kRegexSlots = 20;

// Throws std::invalid_argument with what is wrong.
std::vector<RegexStep> compile_regex(std::string_view pattern);
// Letters, those of Latin-1 too, digits and the underscore.
bool is_word_byte(unsigned char byte);

}  // namespace lamprey
