// One row for each run, with plain numbers.
#pragma once

#include "cli/study/study.hpp"

namespace lamprey::cli {

std::string to_csv(const Comparison& comparison);
std::string to_csv(const Study& study);

}  // namespace lamprey::cli
