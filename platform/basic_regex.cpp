#include "platform/basic_regex.hpp"

#include <regex.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>

#include "platform/c_locale.hpp"

namespace lamprey::platform {
namespace {

class Automaton {
 public:
  explicit Automaton(const std::string& pattern) {
    if (const int failure = regcomp(&automaton_, pattern.c_str(), 0); failure != 0) {
      std::array<char, 100> message{};
      regerror(failure, &automaton_, message.data(), message.size());
      throw std::invalid_argument(message.data());
    }
  }
  ~Automaton() { regfree(&automaton_); }
  Automaton(const Automaton&) = delete;
  Automaton& operator=(const Automaton&) = delete;

  bool find(const char* text, std::span<regmatch_t> groups, int flags) const {
    return regexec(&automaton_, text, groups.size(), groups.data(), flags) == 0;
  }

 private:
  regex_t automaton_{};
};

}  // namespace

struct BasicRegex::Compiled {
  explicit Compiled(const std::string& pattern) : pattern(pattern), automaton(pattern) {}

  bool find(const std::string& text, std::size_t from);

  CLocale locale;
  std::string pattern;
  Automaton automaton;
  // Only without REG_STARTEND: any byte, and then the pattern as a group.
  std::optional<Automaton> after_a_byte;
  // The match, nine groups, and one more for `after_a_byte`.
  std::array<regmatch_t, 11> groups{};
};

#ifdef REG_STARTEND

bool BasicRegex::Compiled::find(const std::string& text, std::size_t from) {
  groups[0] = {static_cast<regoff_t>(from), static_cast<regoff_t>(text.size())};
  return automaton.find(text.c_str(), groups, REG_STARTEND);
}

#else

// A search from the middle begins one byte early, since `\b` depends on the byte before it.
bool BasicRegex::Compiled::find(const std::string& text, std::size_t from) {
  if (from == 0) {
    if (text.find('\0') != std::string::npos)
      throw std::invalid_argument("this system cannot search a text that holds a zero byte");
    return automaton.find(text.c_str(), groups, 0);
  }
  if (!after_a_byte) after_a_byte.emplace(".\\(" + pattern + "\\)");
  if (!after_a_byte->find(text.c_str() + from - 1, groups, REG_NOTBOL)) return false;
  const auto skipped = static_cast<regoff_t>(from - 1);
  for (std::size_t i = 1; i < groups.size(); ++i) {
    const regmatch_t group = groups[i];
    groups[i - 1] =
        group.rm_so < 0 ? group : regmatch_t{group.rm_so + skipped, group.rm_eo + skipped};
  }
  return true;
}

#endif

BasicRegex::BasicRegex(const std::string& pattern)
    : compiled_(std::make_unique<Compiled>(pattern)) {}

BasicRegex::~BasicRegex() = default;

bool BasicRegex::find(const std::string& text, std::size_t from) {
  if (text.size() > INT32_MAX) throw std::invalid_argument("the text is longer than 2G");
  return from <= text.size() && compiled_->find(text, from);
}

std::string_view BasicRegex::group(const std::string& text, std::size_t number) const {
  const regmatch_t group = compiled_->groups.at(number);
  if (group.rm_so < 0) return {};
  return {text.data() + group.rm_so, text.data() + group.rm_eo};
}

}  // namespace lamprey::platform
