// Charts as SVG. They are narrow enough for a phone, and take their text colour from the page.
#pragma once

#include "cli/report/document.hpp"

namespace lamprey::cli {

std::string xml_escaped(std::string_view text);
std::string_view series_colour(std::size_t series);

std::string to_svg(const BarChart& chart);
std::string to_svg(const LineChart& chart);
// A file of its own, with the legend and a white ground.
std::string to_svg_file(const ChartGroup& group, std::string_view title);

}  // namespace lamprey::cli
