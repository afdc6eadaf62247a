#pragma once

#include <algorithm>
#include <vector>

#include "study/reports/document.hpp"

namespace lamprey::study {

// Maps positive values to the positions from `from` to `to`. It ends a little beyond those that it
// was given.
class LogAxis {
 public:
  LogAxis(double from, double to) : from_(from), to_(to) {}
  // For all the ratios of the chart, and 1.
  LogAxis(double from, double to, const RatioChart& chart);

  void include(double value);
  double position(double value) const;
  // 1, 2, 5, 10, ...; on a long axis only the powers of ten.
  std::vector<double> ticks() const;

 private:
  double from_;
  double to_;
  double low_ = 99;
  double high_ = -99;
};

// The same, from 0 up to the largest value.
class LinearAxis {
 public:
  LinearAxis(double from, double to) : from_(from), to_(to) {}

  void include(double value) { high_ = std::max(high_, value); }
  double position(double value) const { return from_ + (to_ - from_) * value / high_; }
  // At most six, evenly spaced.
  std::vector<double> ticks() const;

 private:
  double from_;
  double to_;
  double high_ = 1;
};

template <typename Axis>
void include_points(const LineChart& chart, Axis& x, Axis& y) {
  if (chart.reference) y.include(*chart.reference);
  for (const LineChart::Line& line : chart.lines) {
    for (const auto& [across, up] : line.points) {
      x.include(across);
      y.include(up);
    }
  }
}

// 500, 2k, 10M.
std::string tick_text(double value);

}  // namespace lamprey::study
