#include "study/experiments/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/split.hpp>

namespace lamprey::study {

std::string count_text(std::uint64_t count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string size_text(std::uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size < 1e3) return fmt::format("{} B", bytes);
  return size < 1e6 ? fmt::format("{:.1f} kB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

std::string duration_text(double seconds) {
  if (seconds >= 1) return fmt::format("{:.2f} s", seconds);
  return fmt::format("{:.{}f} ms", seconds * 1e3, seconds < 1e-3 ? 2 : 1);
}

std::string ratio_text(std::optional<double> ratio) {
  return ratio ? fmt::format("{:.2f}", *ratio) : "-";
}

std::string share_text(std::uint64_t part, std::uint64_t whole) {
  if (whole == 0) return "-";
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  if (part > 0 && percent < 1) return "<1%";
  return part < whole && percent > 99 ? ">99%" : fmt::format("{:.0f}%", percent);
}

std::string lists_text(
    const std::vector<std::pair<std::string_view, std::vector<std::string>>>& lists) {
  std::string text;
  for (const auto& [label, list] : lists) {
    if (!list.empty()) text += fmt::format(" {}: {}.", label, fmt::join(list, ", "));
  }
  return text;
}

std::string_view verdict_word(const Verdict& verdict) {
  if (!verdict.held) return "not tested";
  return *verdict.held ? "held" : "not held";
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  boost::split(parts, text,
               [separators](char c) { return separators.find(c) != std::string_view::npos; });
  std::erase(parts, "");
  return parts;
}

}  // namespace lamprey::study
