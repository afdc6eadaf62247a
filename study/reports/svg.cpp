#include "study/reports/svg.hpp"

#include <fmt/format.h>

#include <boost/property_tree/detail/xml_parser_utils.hpp>
#include <numeric>

#include "lamprey/engine.hpp"
#include "study/reports/axes.hpp"

namespace lamprey::study {
namespace {

constexpr double kWidth = 340;
constexpr double kTitleHeight = 26;
constexpr double kRowHeight = 22;
constexpr std::string_view kGridStroke = R"(stroke="currentColor" opacity=".15")";
constexpr std::string_view kCentred = R"(text-anchor="middle" opacity=".75")";
constexpr std::string_view kFlushRight = R"(text-anchor="end")";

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

std::string rule(double x1, double y1, double x2, double y2, std::string_view attributes) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" {}/>)", x1, y1, x2, y2, attributes);
}

// A published figure is a ring, so that it differs from ours in more than colour.
std::string dot_at(double x, double y, Colour colour) {
  const bool is_ring = colour == Colour::Thesis;
  return fmt::format(
      R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}" stroke-width="1.5"/>)", x, y,
      is_ring ? 4.5 : 3.0, is_ring ? "none" : css_colour(colour), css_colour(colour));
}

struct Drawing {
  std::string body;
  double height;
};

Drawing draw(const RatioChart& chart) {
  constexpr double kTop = 44;
  constexpr double kPitch = 17;
  constexpr double kGap = 7;
  constexpr double kOurs = kWidth - 42;
  const LogAxis x(116, kOurs - 42, chart);
  std::string body = title_at(chart.title);
  for (const auto& [series, right] : {std::pair{&chart.ours, kOurs}, {&chart.theirs, kWidth}}) {
    body += dot_at(right - 14, kTop - 18, series->colour) +
            text_at(right, kTop - 2, series->name, R"(text-anchor="end" font-size="10.5")");
  }
  double y = kTop - kGap;
  for (const RatioChart::Row& row : chart.rows) {
    y += kPitch + (row.group.empty() ? 0 : kGap);
    body += text_at(0, y, row.group, R"(font-weight="600")") +
            text_at(66, y, row.label, R"(opacity=".75")") +
            text_at(kOurs, y, ratio_text(row.ours), R"(text-anchor="end" font-weight="600")") +
            text_at(kWidth, y, ratio_text(row.theirs), kFlushRight);
    const bool has_ours = row.ours.value_or(0) > 0;
    if (row.theirs.value_or(0) > 0) {
      const double theirs = x.position(*row.theirs);
      body += rule(theirs, y - 4, has_ours ? x.position(*row.ours) : theirs, y - 4,
                   R"(stroke="currentColor" opacity=".35")") +
              dot_at(theirs, y - 4, chart.theirs.colour);
    }
    if (has_ours) body += dot_at(x.position(*row.ours), y - 4, chart.ours.colour);
  }
  for (const double tick : x.ticks()) {
    body += rule(x.position(tick), kTop + 2, x.position(tick), y + 6,
                 tick == 1 ? R"(stroke="currentColor" opacity=".6")" : kGridStroke) +
            text_at(x.position(tick), kTop - 2, tick_text(tick), kCentred);
  }
  return {body, y + 8};
}

// The names follow one another in as many rows as they need.
void add_legend(Drawing& drawing, const LineChart& chart) {
  constexpr double kLetterWidth = 7.4;
  double x = kWidth;
  for (const LineChart::Line& line : chart.lines) {
    const double width = 20 + kLetterWidth * static_cast<double>(line.series.name.size());
    if (x + width > kWidth) {
      x = 0;
      drawing.height += 18;
    }
    drawing.body += dot_at(x + 5, drawing.height - 10, line.series.colour) +
                    text_at(x + 13, drawing.height - 6, line.series.name);
    x += width;
  }
}

template <typename Axis>
Drawing draw_lines(const LineChart& chart) {
  constexpr double kLeft = 40;
  constexpr double kRight = kWidth - 14;
  constexpr double kBottom = 200;
  Axis x(kLeft, kRight);
  Axis y(kBottom, kTitleHeight + 4);
  include_points(chart, x, y);
  std::string body =
      title_at(chart.title) + text_at((kLeft + kRight) / 2, kBottom + 32, chart.x_label, kCentred);
  for (const double tick : x.ticks()) {
    body += rule(x.position(tick), kTitleHeight + 4, x.position(tick), kBottom, kGridStroke) +
            text_at(x.position(tick), kBottom + 15, tick_text(tick), kCentred);
  }
  for (const double tick : y.ticks()) {
    body += rule(kLeft, y.position(tick), kRight, y.position(tick), kGridStroke) +
            text_at(kLeft - 5, y.position(tick) + 4, tick_text(tick),
                    R"(text-anchor="end" opacity=".75")");
  }
  for (const auto& [series, points] : chart.lines) {
    std::string path;
    for (const auto& [across, up] : points) {
      path += fmt::format("{:.1f},{:.1f} ", x.position(across), y.position(up));
      if (chart.is_logarithmic) body += dot_at(x.position(across), y.position(up), series.colour);
    }
    body += fmt::format(R"(<polyline points="{}" fill="none" stroke="{}" stroke-width="1.5"/>)",
                        path, css_colour(series.colour));
  }
  Drawing drawing{body, kBottom + 42};
  add_legend(drawing, chart);
  return drawing;
}

}  // namespace

std::string xml_escaped(std::string_view text) {
  return boost::property_tree::xml_parser::encode_char_entities(printable(text));
}

// The kinds of node have Okabe and Ito's colours, which stay apart for colour-blind readers.
std::string_view css_colour(Colour colour) {
  switch (colour) {
    case Colour::Application: return "#0072b2";
    case Colour::Abstraction: return "#56b4e9";
    case Colour::Suspension: return "#e69f00";
    case Colour::Environment: return "#cc79a7";
    case Colour::Reproduced: return "#8957e5";
    case Colour::Modern: return "#0aa3a3";
    case Colour::Head: return "#8b949e";
    case Colour::Ahead: return "#d55e00";
    case Colour::Deferred: return "#009e73";
    case Colour::Passing: return "#e3c629";
    case Colour::Implicit: return "#e5484d";
    case Colour::Explicit: return "#d9930d";
    case Colour::Combined: return "#3b82f6";
    case Colour::Eager: return "#2da44e";
    case Colour::Adaptive: return "#b16ee8";
    case Colour::Guest: return "#a1785c";
    case Colour::SecondGuest: return "#7d8590";
    case Colour::Thesis: break;
  }
  return "currentColor";
}

std::string to_svg(const BarChart& chart, const std::vector<Series>& series) {
  constexpr double kLeft = 68;
  constexpr double kLongest = kWidth - kLeft - 80;
  const auto total = [](const BarChart::Bar& bar) {
    return std::accumulate(bar.values.begin(), bar.values.end(), 0.0);
  };
  std::vector<double> totals(chart.bars.size());
  std::ranges::transform(chart.bars, totals.begin(), total);
  const double largest = full_bar(totals);
  std::string body = title_at(chart.title);
  double y = kTitleHeight;
  for (const BarChart::Bar& bar : chart.bars) {
    body += text_at(kLeft - 6, y + 12, bar.label, kFlushRight);
    // A bar too short to see is still shown.
    const double scale =
        std::max(kLongest / std::max(largest, total(bar)), total(bar) > 0 ? 1.5 / total(bar) : 0);
    double x = kLeft;
    for (std::size_t i = 0; i < bar.values.size(); ++i) {
      const double width = static_cast<double>(bar.values[i]) * scale;
      if (width > 0) body += box_at(x, y, width, 16, css_colour(series[i].colour));
      x += width;
    }
    // Two slashes break a bar that is longer than it is drawn.
    if (total(bar) > largest) {
      for (const double from_end : {22, 15})
        body += rule(x - from_end, y + 17, x - from_end + 6, y - 1,
                     R"css(stroke="var(--card)" stroke-width="3")css");
    }
    body += text_at(x + 5, y + 12, bar.text, R"(opacity=".75")");
    y += kRowHeight;
  }
  return framed(kWidth, y, chart.title, body);
}

std::string to_svg(const LineChart& chart) {
  const auto [body, height] =
      chart.is_logarithmic ? draw_lines<LogAxis>(chart) : draw_lines<LinearAxis>(chart);
  return framed(kWidth, height, chart.title, body);
}

std::string to_svg(const RatioChart& chart) {
  const auto [body, height] = draw(chart);
  return framed(kWidth, height, chart.title, body);
}

std::string to_svg_file(const RatioChart& chart) {
  constexpr double kMargin = 12;
  const auto [body, inner_height] = draw(chart);
  const double width = kWidth + 2 * kMargin;
  const double height = inner_height + 2 * kMargin;
  std::string file = framed(width, height, chart.title,
                            fmt::format(R"svg({0}<g transform="translate({1} {1})">{2}</g>)svg",
                                        box_at(0, 0, width, height, "#fff"), kMargin, body));
  return file.insert(
      std::string_view("<svg").size(),
      fmt::format(R"( xmlns="http://www.w3.org/2000/svg" width="{}" color="#1c2128")",
                  1.25 * width));
}

}  // namespace lamprey::study
