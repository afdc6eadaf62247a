// How figures and findings are put into words.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace lamprey::study {

struct Verdict {
  std::string claim;
  // Empty if the run lacks the data.
  std::optional<bool> held;
  std::string evidence;
};

std::string_view verdict_word(const Verdict& verdict);

// 1,234,567; 1.2 MB; 12.3 ms; 4.50 or -.
std::string count_text(std::uint64_t count);
std::string size_text(std::uint64_t bytes);
std::string duration_text(double seconds);
std::string ratio_text(std::optional<double> ratio);
// 94%; a part that is neither nothing nor all never shows as 0% or 100%.
std::string share_text(std::uint64_t part, std::uint64_t whole);
// " For: a, b. Against: c.", without the lists that are empty.
std::string lists_text(
    const std::vector<std::pair<std::string_view, std::vector<std::string>>>& lists);

// "p,q" as a list, without empty parts.
std::vector<std::string> split(std::string_view text, std::string_view separators);

}  // namespace lamprey::study
