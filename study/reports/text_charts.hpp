// Bars and lines, drawn with characters.
#pragma once

#include "study/reports/document.hpp"

namespace lamprey::study {

// The row's bar, in at most so many columns.
std::string bar_text(const Table::Row& row, std::size_t width);
// Which shade stands for which part of the stacks.
std::string stack_legend(const Table& table);

// A character for every few of the values, as high as the largest of those.
std::string sparkline(const std::vector<std::uint64_t>& values, std::size_t width);

// Both axes are logarithmic.
std::string plot_text(const LineChart& chart);

}  // namespace lamprey::study
