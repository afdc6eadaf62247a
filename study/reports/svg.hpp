// Charts as SVG. They are narrow enough for a phone, and take their text colour from the page.
#pragma once

#include "study/reports/document.hpp"

namespace lamprey::study {

std::string xml_escaped(std::string_view text);
std::string_view css_colour(Colour colour);

std::string to_svg(const BarChart& chart, const std::vector<Series>& series);
std::string to_svg(const LineChart& chart);
std::string to_svg(const RatioChart& chart);
// A file of its own, with a white ground.
std::string to_svg_file(const RatioChart& chart);

}  // namespace lamprey::study
