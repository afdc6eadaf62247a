#pragma once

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

}  // namespace lamprey::study
