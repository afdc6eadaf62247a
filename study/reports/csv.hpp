// One row for each run, with plain numbers.
#pragma once

#include "study/experiments/study.hpp"

namespace lamprey::study {

std::string to_csv(const Comparison& comparison);
// Also a row, with the status "skipped", for each run that was not made.
std::string to_csv(const Growth& growth);
std::string to_csv(const Study& study);

}  // namespace lamprey::study
