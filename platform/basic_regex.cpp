#include "platform/basic_regex.hpp"

#include <regex.h>

#include <array>
#include <clocale>
#include <cstdint>
#include <stdexcept>

namespace lamprey::platform {

struct BasicRegex::Compiled {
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

  ByteLocale locale;
  regex_t automaton{};
  std::array<regmatch_t, 10> groups{};
};

BasicRegex::BasicRegex(const std::string& pattern) : compiled_(std::make_unique<Compiled>()) {
  if (const int failure = regcomp(&compiled_->automaton, pattern.c_str(), 0); failure != 0) {
    std::array<char, 100> message{};
    regerror(failure, &compiled_->automaton, message.data(), message.size());
    throw std::invalid_argument(message.data());
  }
}

BasicRegex::~BasicRegex() { regfree(&compiled_->automaton); }

bool BasicRegex::find(const std::string& text, std::size_t from) {
  if (text.size() > INT32_MAX) throw std::invalid_argument("the text is longer than 2G");
  auto& groups = compiled_->groups;
  groups[0] = {static_cast<regoff_t>(from), static_cast<regoff_t>(text.size())};
  return from <= text.size() && regexec(&compiled_->automaton, text.c_str(), groups.size(),
                                        groups.data(), REG_STARTEND) == 0;
}

std::string_view BasicRegex::group(const std::string& text, std::size_t number) const {
  const regmatch_t group = compiled_->groups.at(number);
  if (group.rm_so < 0) return {};
  return {text.data() + group.rm_so, text.data() + group.rm_eo};
}

}  // namespace lamprey::platform
