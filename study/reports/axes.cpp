#include "study/reports/axes.hpp"

#include <fmt/format.h>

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

std::vector<double> LinearAxis::ticks() const {
  double step = std::max(1.0, std::pow(10, std::floor(std::log10(high_)) - 1));
  for (const double factor : {2.0, 2.5, 2.0, 2.0}) step *= high_ / step >= 6 ? factor : 1;
  std::vector<double> values;
  for (int i = 0; i * step <= high_; ++i) values.push_back(i * step);
  return values;
}

std::string tick_text(double value) {
  for (const auto& [unit, letter] : {std::pair{1e12, 'T'}, {1e9, 'G'}, {1e6, 'M'}, {1e3, 'k'}}) {
    if (value >= unit) return fmt::format("{:g}{}", value / unit, letter);
  }
  return fmt::format("{:g}", value);
}

}  // namespace lamprey::study
