#include "parser/text/allowance.hpp"

#include <fmt/format.h>

namespace lamprey::front {
namespace {

// As --max-memory takes it.
std::string in_largest_unit(std::uint64_t bytes) {
  for (const char* unit : {"", "K", "M"}) {
    if (bytes % 1024 != 0 || bytes == 0) return fmt::format("{}{}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{}G", bytes);
}

}  // namespace

// The message is written now, since unwinding may free the source that it quotes.
void Allowance::refuse() const {
  Diagnostics diagnostics;
  diagnostics.add(
      Severity::Error, site_,
      fmt::format("the memory limit for loading ({}) was reached", in_largest_unit(limit_.bytes)),
      std::string(limit_.hint));
  throw AllowanceSpent(diagnostics.all().front());
}

}  // namespace lamprey::front
