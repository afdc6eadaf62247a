#include "cli/flags/values.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

#include "platform/numbers.hpp"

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
  const auto [end, error] = platform::read_real(text, number);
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

Variation variation(const std::string& text) {
  constexpr std::size_t kMostSizes = 32;
  const std::size_t sign = text.find('=');
  Variation result{boost::trim_copy(text.substr(0, sign)), {}};
  if (sign == std::string::npos || result.variable.empty())
    throw std::invalid_argument(fmt::format("'{}' is not like N=100,200,400 or N=100..3200", text));
  for (const std::string& part : split(text.substr(sign + 1), ", ")) {
    const std::size_t dots = part.find("..");
    if (dots == std::string::npos) {
      result.values.push_back(whole_number(part, -INT64_MAX, INT64_MAX));
      continue;
    }
    const std::int64_t first = whole_number(part.substr(0, dots), 1, INT64_MAX);
    const std::int64_t last = whole_number(part.substr(dots + 2), 1, INT64_MAX);
    if (first > last) throw std::invalid_argument(fmt::format("the range {} is empty", part));
    result.values.push_back(first);
    while (result.values.back() <= last / 2) result.values.push_back(2 * result.values.back());
  }
  if (result.values.empty() || result.values.size() > kMostSizes) {
    throw std::invalid_argument(fmt::format("'{}' gives {} sizes; there must be from 1 to {}", text,
                                            result.values.size(), kMostSizes));
  }
  return result;
}

std::vector<std::string> strategy_list(const std::string& text) {
  std::vector<std::string> names = split(text, ", ");
  if (names.empty()) names.emplace_back();
  for (const std::string& name : names) StrategyRegistry().find(name);
  return names;
}

}  // namespace lamprey::cli
