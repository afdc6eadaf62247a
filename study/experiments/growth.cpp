// One goal at several sizes: the thesis's experiment on the size of terms, for any program.
#include <fmt/format.h>

#include <algorithm>
#include <boost/math/statistics/linear_regression.hpp>
#include <cmath>

#include "study/experiments/comparison.hpp"
#include "study/experiments/runner.hpp"

namespace lamprey::study {

std::optional<double> Growth::exponent(const Setting& setting) const {
  std::vector<double> sizes;
  std::vector<double> cells;
  for (const auto& [value, comparison] : points) {
    const Meter* meter = comparison.meter(setting.strategy, setting.annotations);
    if (value <= 0 || meter == nullptr || meter->cells == 0) continue;
    sizes.push_back(std::log(static_cast<double>(value)));
    cells.push_back(std::log(static_cast<double>(meter->cells)));
  }
  // Huge values that are near to each other have one logarithm.
  if (sizes.empty() || sizes.front() == sizes.back()) return std::nullopt;
  return boost::math::statistics::simple_ordinary_least_squares(sizes, cells).second;
}

Growth vary(Engine& engine, const std::string& goal, const std::string& variable,
            std::vector<std::int64_t> values, const Plan& plan) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  Runner runner(engine, plan, values.size());
  Growth growth{goal, variable, runner.settings(), {}};
  std::vector<Setting> within_limits = runner.settings();
  for (const std::int64_t value : values) {
    if (runner.is_interrupted() && !growth.points.empty()) break;
    growth.points.push_back(
        {value, runner.compare_goal(engine.with_value(goal, variable, value),
                                    fmt::format("{} = {}", variable, value), within_limits)});
    for (const Outcome& run : growth.points.back().comparison.runs) {
      if (run.failed_by(Failure::Kind::Limit))
        std::erase(within_limits, Setting{run.statistics.strategy, run.statistics.annotations});
    }
  }
  return growth;
}

}  // namespace lamprey::study
