// One row for each run, with plain numbers.
#pragma once

#include "study/experiments/study.hpp"

namespace lamprey::study {

std::string to_csv(const Comparison& comparison);
std::string to_csv(const Study& study);

}  // namespace lamprey::study
