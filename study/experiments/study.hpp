// The thesis's experiment, under its conditions and without them: on each workload, and on the
// compiler at several sizes of input.
#pragma once

#include "study/experiments/comparison.hpp"
#include "study/experiments/workloads.hpp"

namespace lamprey::study {

// The two that the thesis holds against kBaseline.
constexpr std::array<std::string_view, 2> kRivals = {"implicit", "explicit"};

// One goal. After an interrupt, a comparison may have no runs.
struct Experiment {
  // Those that were to be made.
  std::vector<const Comparison*> comparisons() const;

  // With no condition, and with all three; the latter only where the thesis has a figure.
  Comparison modern;
  Comparison thesis;
  // Each condition by itself, with the thesis's strategies and no annotations. Only for a workload.
  std::vector<Comparison> single{};
  // Runs with a profile and no annotations, for the kinds of their cells: every strategy with no
  // condition, and the thesis's three under all. Only for a workload.
  Comparison modern_kinds{};
  Comparison thesis_kinds{};
};

struct Study {
  struct Result {
    const Workload* workload;
    Experiment experiment;
  };
  struct Size {
    // Of the compiler's input, as it counted them.
    std::int64_t nodes;
    std::vector<PublishedCounts> published;
    Experiment experiment;
  };

  std::int64_t scale = 1;
  std::vector<Result> workloads;
  // Empty unless the compiler is among the workloads.
  std::vector<Size> sizes;
};

struct StudyPlan {
  // If there are none, all.
  std::vector<std::string> workloads{};
  std::int64_t scale = 1;
  // Any thread may call it, but only one at a time.
  ProgressSink on_progress{};
};

// Uses all the processors. The options are those of each engine.
Study run_study(const Options& options, const StudyPlan& plan);

}  // namespace lamprey::study
