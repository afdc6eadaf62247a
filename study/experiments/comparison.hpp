// What the experiments share of a comparison.
#pragma once

#include "lamprey/experiments.hpp"

namespace lamprey::study {

// The strategy that the others are measured against.
constexpr std::string_view kBaseline = "combined";

// Whether the thesis describes it. The rows of any other come after all of theirs, where no script
// that reads a report by position is upset by them.
bool is_from_thesis(std::string_view strategy);

// Notes a disagreement in `comparison` unless its runs agree with those of `reference`.
void hold_against(Comparison& comparison, const Comparison& reference);

// "eager with annotations on", and the conditions if there are any.
std::string setting_text(const Statistics& run);

}  // namespace lamprey::study
