// Reads the values of flags. All throw std::invalid_argument.
#pragma once

#include <cstdint>
#include <string>

#include "cli/settings.hpp"

namespace lamprey::cli {

// Always decimal.
std::int64_t whole_number(const std::string& text, std::int64_t least, std::int64_t most);
// 64M, 8G
std::size_t memory_size(const std::string& text);
double positive_seconds(const std::string& text);
// N=100,200,400, or N=100..3200, which doubles.
Variation variation(const std::string& text);
// implicit,combined
std::vector<std::string> strategy_list(const std::string& text);

}  // namespace lamprey::cli
