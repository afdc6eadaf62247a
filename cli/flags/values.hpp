// Reads the values of flags. All throw std::invalid_argument.
#pragma once

#include <cstdint>
#include <string>

namespace lamprey::cli {

// Always decimal.
std::int64_t whole_number(const std::string& text, std::int64_t least, std::int64_t most);
// 64M, 8G
std::size_t memory_size(const std::string& text);
double positive_seconds(const std::string& text);

}  // namespace lamprey::cli
