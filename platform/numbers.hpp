// What the C++ libraries lack, or do each in its own way.
#pragma once

#include <charconv>
#include <cstdint>
#include <random>
#include <string_view>

namespace lamprey::platform {

// As std::from_chars, for a decimal number at the start of the text.
std::from_chars_result read_real(std::string_view text, double& value);

// From 0 to below the bound, which is positive. Unlike std::uniform_int_distribution, it gives the
// same numbers on every system.
std::int64_t random_below(std::int64_t bound, std::minstd_rand& source);

}  // namespace lamprey::platform
