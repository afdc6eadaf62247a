#include "study/reports/document.hpp"

#include <algorithm>

namespace lamprey::study {

double full_bar(std::vector<double> values) {
  constexpr double kMostTimesMedian = 5;
  std::erase(values, 0.0);
  if (values.empty()) return 1;
  std::ranges::sort(values);
  return std::ranges::upper_bound(values, kMostTimesMedian * values[values.size() / 2])[-1];
}

}  // namespace lamprey::study
