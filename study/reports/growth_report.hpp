// The report of `compare --vary`.
#pragma once

#include "lamprey/experiments.hpp"
#include "study/reports/document.hpp"

namespace lamprey::study {

Document growth_report(const Growth& growth, std::string_view file);

}  // namespace lamprey::study
