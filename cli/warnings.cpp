#include "cli/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace lamprey::cli {
namespace {

constexpr std::size_t kFewWarnings = 5;
constexpr std::string_view kWhereAllAre = "'lamprey check --all-warnings' shows them";

// A message without a place says that the loader has stopped counting.
bool ends_the_count(const Diagnostic& found) {
  return found.place.empty() && found.message.starts_with("too many");
}

// The message without all from its first quote to its last.
std::string kind_of_message(const std::string& message) {
  const std::size_t first = message.find('\'');
  if (first == std::string::npos) return message;
  return message.substr(0, first) + message.substr(message.rfind('\''));
}

}  // namespace

void report_few_of_a_kind(const std::vector<Diagnostic>& diagnostics, bool is_strict) {
  struct Kind {
    std::size_t count = 0;
    std::size_t last_shown = 0;
  };
  std::map<std::string, Kind> kinds;
  std::vector<Diagnostic> shown;
  for (const Diagnostic& found : diagnostics) {
    if (!found.is_error || is_strict) {
      Kind& kind = kinds[kind_of_message(found.message)];
      if (++kind.count > kFewWarnings) continue;
      kind.last_shown = shown.size();
    }
    shown.push_back(found);
  }
  const bool is_open_ended = std::ranges::any_of(diagnostics, ends_the_count);
  for (const auto& [text, kind] : kinds) {
    if (kind.count <= kFewWarnings) continue;
    shown[kind.last_shown].detail +=
        fmt::format("      = and {}{} more like this; {}\n", is_open_ended ? "at least " : "",
                    kind.count - kFewWarnings, kWhereAllAre);
  }
  report(shown);
}

void report_briefly(std::vector<Diagnostic> diagnostics, bool with_warnings) {
  const std::size_t most = with_warnings ? kFewWarnings : 0;
  std::size_t warnings = 0;
  const bool is_open_ended = std::erase_if(diagnostics, [](const Diagnostic& found) {
                               return !found.is_error && ends_the_count(found);
                             }) > 0;
  std::erase_if(diagnostics,
                [&](const Diagnostic& found) { return !found.is_error && ++warnings > most; });
  report(diagnostics);
  if (with_warnings && warnings > most) {
    report_warning(fmt::format("and {}{} more; {}", is_open_ended ? "over " : "", warnings - most,
                               kWhereAllAre));
  }
}

}  // namespace lamprey::cli
