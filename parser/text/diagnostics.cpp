#include "parser/text/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lamprey::front {
namespace {

std::size_t width(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U;
  }));
}

// Insertions, deletions, replacements, and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

}  // namespace

// A long line is shown only around the place.
std::string excerpt(const Place& place) {
  constexpr std::size_t kContext = 70;
  const Source::Line line = place.source->line_at(place.offset);
  const std::size_t column = place.offset - line.offset;
  const std::size_t first = column > kContext ? column - kContext : 0;
  const std::string before =
      (first > 0 ? "..." : "") + printable(line.text.substr(first, column - first));
  const std::string_view rest = line.text.substr(column);
  const std::string marked =
      printable(rest.substr(0, std::min<std::size_t>(place.length, kContext)));
  const std::string gutter = fmt::format("{:5}", place.source->origin_of(line).line);
  return fmt::format("{} | {}{}{}\n{:{}} | {:{}}^{}\n", gutter, before,
                     printable(rest.substr(0, kContext)), rest.size() > kContext ? "..." : "", "",
                     gutter.size(), "", width(before),
                     std::string(std::max<std::size_t>(width(marked), 1) - 1, '~'));
}

std::string Diagnostic::text() const {
  return fmt::format("{}{}{}: {}\n{}", place, place.empty() ? "" : ": ",
                     severity == Severity::Error ? "error" : "warning", message, detail);
}

void Diagnostics::add(Severity severity, Place place, const std::string& message,
                      const std::string& hint) {
  if (severity == Severity::Advice && !with_advice_) return;
  const bool is_error = severity == Severity::Error;
  if (is_error) ++refusals_;
  std::size_t& count = is_error ? errors_ : warnings_;
  const std::size_t most = is_error ? kMostErrors : kMostWarnings;
  if (count > most || !reported_.emplace(place.source, place.offset, message).second) return;
  if (++count > most) {
    all_.push_back(
        {severity, "",
         fmt::format("too many {}; the rest are not shown", is_error ? "errors" : "warnings"), ""});
    return;
  }
  Diagnostic diagnostic{severity, "", printable(message), ""};
  if (place.source != nullptr) {
    diagnostic.place = printable(place.describe());
    diagnostic.detail = excerpt(place);
    diagnostic.length = width(place.text());
  }
  if (!hint.empty()) diagnostic.detail += fmt::format("      = {}\n", printable(hint));
  all_.push_back(std::move(diagnostic));
}

std::size_t printable_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return first < 0x20 || first == 0x7F ? 0 : 1;
  const std::size_t length = utf8_length(text);
  const bool is_control =
      length == 2 && first == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
  return is_control ? 0 : length;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    const bool is_space = text[0] == '\t' || text[0] == '\n' || text[0] == '\f';
    result += length > 0 ? text.substr(0, length) : is_space ? " " : "?";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  return fmt::format("'{}{}'", printable(text.substr(0, kLongest)),
                     text.size() > kLongest ? "..." : "");
}

std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates) {
  constexpr std::size_t kLongest = 64;
  // Signs that look alike mean quite different things.
  const bool has_letter = std::ranges::any_of(name, [](char c) { return c >= 'a' && c <= 'z'; });
  if (name.size() < 2 || name.size() > kLongest || !has_letter) return "";
  const std::size_t tolerated = std::max<std::size_t>(name.size() / 3, 1);
  std::pair<std::size_t, std::string_view> best{tolerated + 1, ""};
  for (const std::string_view candidate : candidates) {
    if (candidate.size() > name.size() + tolerated || name.size() > candidate.size() + tolerated)
      continue;
    best = std::min(best, {edit_distance(name, candidate), candidate});
  }
  return best.second.empty() ? "" : fmt::format("did you mean '{}'?", best.second);
}

}  // namespace lamprey::front
