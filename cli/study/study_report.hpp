#pragma once

#include "cli/report/document.hpp"
#include "cli/study/study.hpp"

namespace lamprey::cli {

// `in_full` adds all the tables of `compare` for each workload.
Document study_report(const Study& study, bool in_full);

// The thesis's ratios beside ours.
RatioChart study_chart(const Study& study);

}  // namespace lamprey::cli
