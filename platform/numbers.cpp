#include "platform/numbers.hpp"

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <string>

#include "platform/c_locale.hpp"

namespace lamprey::platform {

std::from_chars_result read_real(std::string_view text, double& value) {
  // strtod would also take spaces, a plus sign, hexadecimal digits and words such as "inf".
  const std::string decimal(
      text.substr(0, text.starts_with('+') ? 0 : text.find_first_not_of("0123456789.eE+-")));
  const CLocale locale;
  char* end = nullptr;
  errno = 0;
  const double read = std::strtod(decimal.c_str(), &end);
  const char* rest = text.data() + (end - decimal.c_str());
  if (rest == text.data()) return {rest, std::errc::invalid_argument};
  if (errno == ERANGE && (read == 0 || std::isinf(read)))
    return {rest, std::errc::result_out_of_range};
  value = read;
  return {rest, std::errc{}};
}

// A draw that would make some numbers likelier than others is rejected.
std::int64_t random_below(std::int64_t bound, std::minstd_rand& source) {
  constexpr std::uint64_t kDraws = std::minstd_rand::max() - std::minstd_rand::min() + 1;
  const auto draw = [&] { return std::uint64_t{source() - std::minstd_rand::min()}; };
  const auto wanted = static_cast<std::uint64_t>(bound);
  for (;;) {
    std::uint64_t number = 0;
    if (wanted <= kDraws) {
      number = draw() / (kDraws / wanted);
    } else {
      const auto high_digits = static_cast<std::int64_t>((wanted - 1) / kDraws + 1);
      number = kDraws * static_cast<std::uint64_t>(random_below(high_digits, source));
      number += draw();
    }
    if (number < wanted) return static_cast<std::int64_t>(number);
  }
}

}  // namespace lamprey::platform
