#include "cli/flags/values.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

namespace lamprey::cli {

std::int64_t whole_number(const std::string& text, std::int64_t least, std::int64_t most) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || value < least || value > most) {
    throw std::invalid_argument(
        fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
  }
  return value;
}

std::size_t memory_size(const std::string& text) {
  constexpr double kLeast = 1U << 20U;
  constexpr double kMost = 0x1p50;
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string unit = boost::to_upper_copy(std::string(end));
  const std::size_t power = unit.empty() ? 0 : std::string_view("BKMGT").find(unit[0]);
  const bool unit_is_known = power != std::string_view::npos &&
                             (unit.size() <= 1 || unit.substr(1) == "B" || unit.substr(1) == "IB");
  const double bytes = unit_is_known ? std::ldexp(number, 10 * static_cast<int>(power)) : 0;
  if (error != std::errc{} || !(bytes >= kLeast && bytes <= kMost)) {
    throw std::invalid_argument(
        fmt::format("'{}' is not a size of at least 1M, such as 64M or 8G", text));
  }
  return static_cast<std::size_t>(bytes);
}

double positive_seconds(const std::string& text) {
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  if (*end != '\0' || !(seconds > 0))
    throw std::invalid_argument(fmt::format("'{}' is not a time of more than 0 seconds", text));
  return seconds;
}

}  // namespace lamprey::cli
