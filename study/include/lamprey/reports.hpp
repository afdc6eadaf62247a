// The results of experiments as the command writes them.
#pragma once

#include "lamprey/experiments.hpp"

namespace lamprey::study {

// Svg is only for the first chart of the thesis's study; any other report is then written as text.
enum class Format : std::uint8_t { Text, Json, Csv, Markdown, Html, Svg };

// `program` is a name for the title, and may be empty.
std::string write_up(const Comparison& comparison, Format format, std::string_view program = "");
std::string write_up(const Growth& growth, Format format, std::string_view program = "");

}  // namespace lamprey::study
