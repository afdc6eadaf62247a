// The C library's basic regular expressions, over bytes.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace lamprey::platform {

class BasicRegex {
 public:
  // Throws std::invalid_argument with what is wrong.
  explicit BasicRegex(const std::string& pattern);
  ~BasicRegex();

  // Seeks the first match from that offset on. Throws std::invalid_argument if the text is too
  // long.
  bool find(const std::string& text, std::size_t from);
  // The part of the text that group 1 to 9 of the last match took; group 0 is all of the match.
  std::string_view group(const std::string& text, std::size_t number) const;

 private:
  struct Compiled;
  std::unique_ptr<Compiled> compiled_;
};

}  // namespace lamprey::platform
