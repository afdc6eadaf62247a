#pragma once

#include "lamprey/reports.hpp"
#include "study/experiments/study.hpp"
#include "study/reports/document.hpp"

namespace lamprey::study {

// `in_full` adds all the tables of `compare` for each workload.
Document study_report(const Study& study, bool in_full);
std::string write_up(const Study& study, Format format, bool in_full);

// The thesis's ratios beside ours.
RatioChart study_chart(const Study& study);

}  // namespace lamprey::study
