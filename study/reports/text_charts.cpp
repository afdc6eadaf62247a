#include "study/reports/text_charts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <numeric>

#include "lamprey/engine.hpp"
#include "study/reports/axes.hpp"

namespace lamprey::study {
namespace {

constexpr std::array kShades = {"█", "▓", "▒", "░"};
constexpr std::array kMarks = {"●", "○", "◆", "△", "□", "×", "+"};
constexpr std::size_t kPlotColumns = 64;
constexpr std::size_t kPlotRows = 14;

std::size_t nearest(double position) { return static_cast<std::size_t>(std::lround(position)); }

std::string stacked_bar(const std::vector<std::uint64_t>& stack, double length) {
  const double total = std::accumulate(stack.begin(), stack.end(), 0.0);
  std::string bar;
  double sum = 0;
  std::size_t drawn = 0;
  for (std::size_t i = 0; i < stack.size() && total > 0; ++i) {
    sum += static_cast<double>(stack[i]);
    for (; drawn < nearest(std::ceil(length) * sum / total); ++drawn) bar += kShades.at(i);
  }
  return bar;
}

std::string plain_bar(double length) {
  constexpr std::array kEighths = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  const auto eighths = static_cast<std::size_t>(std::ceil(length * 8));
  std::string bar;
  for (std::size_t i = 0; i < eighths / 8; ++i) bar += "█";
  return bar + kEighths.at(eighths % 8);
}

using Grid = std::vector<std::vector<std::string_view>>;

// Dots join the points of a line. A star stands where the points of several lines meet.
Grid draw_grid(const LineChart& chart, const LogAxis& x, const LogAxis& y) {
  Grid grid(kPlotRows, std::vector<std::string_view>(kPlotColumns, " "));
  for (std::size_t number = 0; number < chart.lines.size(); ++number) {
    const auto& points = chart.lines[number].points;
    const std::string_view mark = kMarks.at(number % kMarks.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double column = x.position(points[i].first);
      const double row = y.position(points[i].second);
      std::string_view& cell = grid[nearest(row)][nearest(column)];
      cell = cell == " " || cell == "·" || cell == mark ? mark : "*";
      if (i == 0) continue;
      const double left = x.position(points[i - 1].first);
      for (std::size_t between = nearest(left) + 2; between + 1 < nearest(column); between += 2) {
        const double part = (static_cast<double>(between) - left) / (column - left);
        std::string_view& dot =
            grid[nearest(std::lerp(y.position(points[i - 1].second), row, part))][between];
        if (dot == " ") dot = "·";
      }
    }
  }
  return grid;
}

}  // namespace

// The last column is kept for the sign of a bar that is cut off.
std::string bar_text(const Table::Row& row, std::size_t width) {
  if (!row.bar || width == 0) return "";
  const double length = std::clamp(*row.bar, 0.0, 1.0) * static_cast<double>(width - 1);
  return (row.stack.empty() ? plain_bar(length) : stacked_bar(row.stack, length)) +
         (*row.bar > 1 ? "»" : "");
}

std::string stack_legend(const Table& table) {
  std::vector<std::string> entries;
  for (const std::string& name : table.stack_names)
    entries.push_back(fmt::format("{} {}", kShades.at(entries.size()), name));
  return fmt::format("{}", fmt::join(entries, "  "));
}

std::string sparkline(const std::vector<std::uint64_t>& values, std::size_t width) {
  constexpr std::array kHeights = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const std::size_t columns = std::min(width, values.size());
  const std::uint64_t most = values.empty() ? 0 : std::ranges::max(values);
  std::string line;
  for (std::size_t i = 0; i < columns; ++i) {
    std::uint64_t highest = 0;
    for (std::size_t k = i * values.size() / columns; k < (i + 1) * values.size() / columns; ++k)
      highest = std::max(highest, values[k]);
    line += kHeights.at(highest * kHeights.size() / (most + 1));
  }
  return line;
}

std::string plot_text(const LineChart& chart) {
  LogAxis x(0, kPlotColumns - 1);
  LogAxis y(kPlotRows - 1, 0);
  include_points(chart, x, y);
  const Grid grid = draw_grid(chart, x, y);
  std::vector<std::string> labels(kPlotRows);
  for (const double tick : y.ticks()) labels[nearest(y.position(tick))] = tick_text(tick);
  std::string text = printable(chart.title) + "\n";
  for (std::size_t row = 0; row < kPlotRows; ++row) {
    text +=
        boost::trim_right_copy(fmt::format(
            "{:>6} {}{}", labels[row], labels[row].empty() ? "│" : "┤", fmt::join(grid[row], ""))) +
        "\n";
  }
  std::vector<std::string_view> edge(kPlotColumns, "─");
  std::string scale;
  for (const double tick : x.ticks()) {
    const std::size_t column = nearest(x.position(tick));
    if (!scale.empty() && column <= scale.size()) continue;
    edge[column] = "┬";
    scale.append(column - scale.size(), ' ') += tick_text(tick);
  }
  text += fmt::format("{:7}└{} {}\n{:8}{}\n{:6}", "", fmt::join(edge, ""), printable(chart.x_label),
                      "", scale, "");
  for (std::size_t i = 0; i < chart.lines.size(); ++i)
    text +=
        fmt::format("  {} {}", kMarks.at(i % kMarks.size()), printable(chart.lines[i].series.name));
  return text + "  * several\n";
}

}  // namespace lamprey::study
