#include "cli/report/svg.hpp"

#include <fmt/core.h>

#include <boost/property_tree/detail/xml_parser_utils.hpp>
#include <cmath>
#include <numeric>

#include "lamprey/engine.hpp"

namespace lamprey::cli {
namespace {

constexpr double kWidth = 340;
constexpr double kTitleHeight = 26;
constexpr double kRowHeight = 22;

std::string text_at(double x, double y, std::string_view text, std::string_view attributes = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, attributes,
                     xml_escaped(text));
}

std::string box_at(double x, double y, double width, double height, std::string_view colour) {
  return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{}" fill="{}"/>)", x, y,
                     width, height, colour);
}

std::string framed(double width, double height, std::string_view title, std::string_view body) {
  return fmt::format(
      R"(<svg viewBox="0 0 {} {}" role="img" font-size="12" font-family="system-ui, sans-serif" fill="currentColor">)"
      "<title>{}</title>{}</svg>\n",
      width, height, xml_escaped(title), body);
}

std::string title_at(std::string_view title) {
  return text_at(0, 14, title, R"(font-weight="600" font-size="14")");
}

double height_of(const BarChart& chart) {
  return kTitleHeight + kRowHeight * static_cast<double>(chart.bars.size());
}

std::string bars_of(const BarChart& chart) {
  constexpr double kLeft = 88;
  constexpr double kLongest = kWidth - kLeft - 78;
  const auto total = [](const BarChart::Bar& bar) {
    return std::accumulate(bar.values.begin(), bar.values.end(), 0.0);
  };
  double largest = 1;
  for (const BarChart::Bar& bar : chart.bars) largest = std::max(largest, total(bar));
  std::string body = title_at(chart.title);
  double y = kTitleHeight;
  for (const BarChart::Bar& bar : chart.bars) {
    body += text_at(kLeft - 6, y + 12, bar.label, R"(text-anchor="end")");
    // A bar too short to see is still shown.
    const double scale = std::max(kLongest / largest, total(bar) > 0 ? 1.5 / total(bar) : 0);
    double x = kLeft;
    for (std::size_t i = 0; i < bar.values.size(); ++i) {
      if (bar.values[i] > 0) body += box_at(x, y, bar.values[i] * scale, 16, series_colour(i));
      x += bar.values[i] * scale;
    }
    body += text_at(x + 5, y + 12, bar.text, R"(opacity=".75")");
    y += kRowHeight;
  }
  return body;
}

// From a power of ten below the least value to the greatest value.
class LogAxis {
 public:
  LogAxis(double from, double to) : from_(from), to_(to) {}

  void include(double value) {
    low_ = std::min(low_, std::floor(std::log10(value)));
    high_ = std::max(high_, std::log10(value) + 0.1);
  }
  double position(double value) const {
    return from_ + (to_ - from_) * (std::log10(value) - low_) / (high_ - low_);
  }
  std::vector<double> ticks() const {
    std::vector<double> values;
    for (int power = static_cast<int>(low_); power <= high_; ++power)
      values.push_back(std::pow(10, power));
    return values;
  }

 private:
  double from_;
  double to_;
  double low_ = 99;
  double high_ = -99;
};

std::string tick_text(double value) {
  if (value >= 1e6) return fmt::format("{:g}M", value / 1e6);
  return value >= 1e3 ? fmt::format("{:g}k", value / 1e3) : fmt::format("{:g}", value);
}

std::string rule(double x1, double y1, double x2, double y2, std::string_view attributes) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" {}/>)", x1, y1, x2, y2, attributes);
}

}  // namespace

std::string xml_escaped(std::string_view text) {
  return boost::property_tree::xml_parser::encode_char_entities(printable(text));
}

// Okabe and Ito's colours, which stay apart for colour-blind readers.
std::string_view series_colour(std::size_t series) {
  constexpr std::array kColours = {"#0072b2", "#e69f00", "#009e73",
                                   "#cc79a7", "#d55e00", "#56b4e9"};
  return kColours.at(series % kColours.size());
}

std::string to_svg(const BarChart& chart) {
  return framed(kWidth, height_of(chart), chart.title, bars_of(chart));
}

std::string to_svg(const LineChart& chart) {
  constexpr double kLeft = 38;
  constexpr double kBottom = 220;
  constexpr std::string_view kGrid = R"(stroke="currentColor" opacity=".15")";
  LogAxis x(kLeft, kWidth - 6);
  LogAxis y(kBottom, kTitleHeight + 4);
  for (const LineChart::Line& line : chart.lines) {
    for (const auto& [across, up] : line.points) {
      x.include(across);
      y.include(up);
    }
  }
  std::string body = title_at(chart.title) + text_at((kLeft + kWidth) / 2, kBottom + 32,
                                                     chart.x_label, R"(text-anchor="middle")");
  for (const double tick : x.ticks()) {
    body += rule(x.position(tick), kTitleHeight + 4, x.position(tick), kBottom, kGrid);
    body += text_at(x.position(tick), kBottom + 15, tick_text(tick),
                    R"(text-anchor="middle" opacity=".75")");
  }
  for (const double tick : y.ticks()) {
    body += rule(kLeft, y.position(tick), kWidth - 6, y.position(tick), kGrid);
    body += text_at(kLeft - 5, y.position(tick) + 4, tick_text(tick),
                    R"(text-anchor="end" opacity=".75")");
  }
  double legend_y = 0;
  for (std::size_t i = 0; i < chart.lines.size(); ++i) {
    const LineChart::Line& line = chart.lines[i];
    const std::string_view colour = series_colour(line.colour);
    const std::string stroke = fmt::format(R"(fill="none" stroke="{}" stroke-width="2"{})", colour,
                                           line.is_dashed ? R"( stroke-dasharray="4 3")" : "");
    std::string points;
    for (const auto& [across, up] : line.points) {
      points += fmt::format("{:.1f},{:.1f} ", x.position(across), y.position(up));
      body += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.5" fill="{}"/>)",
                          x.position(across), y.position(up), colour);
    }
    const std::size_t legend_row = i / 2;
    const double legend_x = i % 2 == 0 ? 0 : kWidth / 2;
    legend_y = kBottom + 54 + 18 * static_cast<double>(legend_row);
    body += fmt::format(R"(<polyline points="{}" {}/>)", points, stroke);
    body += rule(legend_x, legend_y - 4, legend_x + 20, legend_y - 4, stroke) +
            text_at(legend_x + 26, legend_y, line.name);
  }
  return framed(kWidth, legend_y + 8, chart.title, body);
}

std::string to_svg_file(const ChartGroup& group, std::string_view title) {
  constexpr double kMargin = 16;
  constexpr std::size_t kColumns = 2;
  std::string body = text_at(kMargin, 26, title, R"(font-weight="600" font-size="16")");
  for (std::size_t i = 0; i < group.series.size(); ++i) {
    const double x = kMargin + 110 * static_cast<double>(i);
    body += box_at(x, 40, 12, 12, series_colour(i)) + text_at(x + 17, 50, group.series[i]);
  }
  double top = 0;
  double bottom = 56;
  for (std::size_t i = 0; i < group.charts.size(); ++i) {
    if (i % kColumns == 0) top = bottom + kMargin;
    const double left = kMargin + (kWidth + kMargin) * static_cast<double>(i % kColumns);
    body += fmt::format("\n<g transform=\"translate({} {})\">{}</g>", left, top,
                        bars_of(group.charts[i]));
    bottom = std::max(bottom, top + height_of(group.charts[i]));
  }
  const double width = kMargin + (kWidth + kMargin) * kColumns;
  std::string file =
      framed(width, bottom + kMargin, title, box_at(0, 0, width, bottom + kMargin, "#fff") + body);
  return file.insert(
      std::string_view("<svg").size(),
      fmt::format(R"( xmlns="http://www.w3.org/2000/svg" width="{}" color="#1c2128")", width));
}

}  // namespace lamprey::cli
