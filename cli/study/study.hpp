// The thesis's experiment: a comparison on each workload, and on the compiler at several sizes.
#pragma once

#include "cli/study/comparison.hpp"
#include "cli/study/workloads.hpp"

namespace lamprey::cli {

struct Study {
  struct Result {
    const Workload* workload;
    Comparison comparison;
  };
  struct Size {
    // Of the compiler's input, as it counted them.
    std::int64_t nodes;
    std::vector<PublishedCounts> published;
    Comparison comparison;
  };

  std::int64_t scale = 1;
  std::vector<Result> workloads;
  // Empty unless the compiler is among the workloads.
  std::vector<Size> sizes;
};

// Shows its progress if standard error is a terminal.
Study run_study(const Settings& settings);

Document study_report(const Study& study);
Table study_csv(const Study& study);
std::string study_chart(const Study& study);

}  // namespace lamprey::cli
