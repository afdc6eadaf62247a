#include "parser/syntax/spaces.hpp"

#include "parser/text/source.hpp"

namespace lamprey::front {

std::size_t wide_space_length(std::string_view text) {
  // The no-break space of Latin-1. No character of UTF-8 begins with that byte.
  if (text.starts_with('\xA0')) return 1;
  // Unicode's category Zs.
  const char32_t code = first_character(text);
  const bool is_space = code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
                        code == 0x202F || code == 0x205F || code == 0x3000;
  return is_space ? utf8_length(text) : 0;
}

}  // namespace lamprey::front
