// What the experiments share of a comparison.
#pragma once

#include "lamprey/experiments.hpp"

namespace lamprey::study {

// The strategy that the others are measured against.
constexpr std::string_view kBaseline = "combined";

// Whether the thesis describes it. The rows of any other come after all of theirs, where no script
// that reads a report by position is upset by them.
bool is_from_thesis(std::string_view strategy);

// Whether its goal or term was refused; the second then throws SourceError.
bool is_refused(const Comparison& comparison);
void throw_if_refused(const Comparison& comparison);

// However it ended. Null if it was not made.
const Outcome* run_of(const Comparison& comparison, std::string_view strategy, bool annotations);

// Notes a disagreement in `comparison` unless its runs agree with those of `reference`.
void hold_against(Comparison& comparison, const Comparison& reference);

// "eager with annotations on", and the conditions if there are any.
std::string setting_text(const Statistics& run);

}  // namespace lamprey::study
