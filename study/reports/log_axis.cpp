#include "study/reports/log_axis.hpp"

#include <algorithm>
#include <cmath>

namespace lamprey::study {

LogAxis::LogAxis(double from, double to, const RatioChart& chart) : LogAxis(from, to) {
  include(1);
  for (const RatioChart::Row& row : chart.rows) {
    for (const std::optional<double> ratio : {row.ours, row.theirs}) {
      if (ratio.value_or(0) > 0) include(*ratio);
    }
  }
}

void LogAxis::include(double value) {
  constexpr double kMargin = 0.06;
  low_ = std::min(low_, std::log10(value) - kMargin);
  high_ = std::max(high_, std::log10(value) + kMargin);
}

double LogAxis::position(double value) const {
  return from_ + (to_ - from_) * (std::log10(value) - low_) / (high_ - low_);
}

std::vector<double> LogAxis::ticks() const {
  const bool is_long = high_ - low_ > 2.5;
  std::vector<double> values;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_; ++power) {
    for (const double digit : {1, 2, 5}) {
      const double exponent = power + std::log10(digit);
      if (exponent >= low_ && exponent <= high_ && (digit == 1 || !is_long))
        values.push_back(digit * std::pow(10, power));
    }
  }
  return values;
}

}  // namespace lamprey::study
