// Breaks long lines between words, where a terminal would break them at any letter.
#pragma once

#include "cli/console.hpp"

namespace lamprey::cli {

// A break inside a string literal would change what the term means.
enum class Wrap : std::uint8_t { Prose, Terms };

// The lines, made to fit the channel's terminal; unchanged if it is none. A line goes on below at
// `hang` columns more than its own indentation. A word that is wider than the terminal stays whole.
std::string wrapped(std::string_view lines, Wrap sort, Channel channel, std::size_t hang = 2);

}  // namespace lamprey::cli
