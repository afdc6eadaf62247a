// The spaces beyond ASCII, which come with text that is pasted from a web page or a PDF. Outside
// strings, every dialect reads one as an ordinary space.
#pragma once

#include <boost/spirit/home/x3/core/parser.hpp>
#include <string_view>

namespace lamprey::front {

// The bytes of such a space at the start of the text, or 0 if there is none.
std::size_t wide_space_length(std::string_view text);

struct WideSpaceParser : boost::spirit::x3::parser<WideSpaceParser> {
  using attribute_type = boost::spirit::x3::unused_type;

  bool parse(const char*& next, const char* end, const auto& /*context*/, const auto& /*result*/,
             const auto& /*attribute*/) const {
    if (next == end || static_cast<unsigned char>(*next) < 0x80) return false;
    const std::size_t length = wide_space_length({next, end});
    next += length;
    return length > 0;
  }
};

constexpr WideSpaceParser wide_space{};

}  // namespace lamprey::front
