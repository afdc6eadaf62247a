// Each function gives one line of JSON. Bytes that are not UTF-8 become U+FFFD.
#pragma once

#include "study/experiments/study.hpp"

namespace lamprey::study {

std::string to_json(const Outcome& outcome, bool with_statistics);
std::string to_json(const std::vector<Diagnostic>& diagnostics);
// `steps` may be null.
std::string to_json(const Reduction& reduction, const std::vector<RuleStep>* steps);
std::string to_json(const Comparison& comparison);
std::string to_json(const Study& study);

}  // namespace lamprey::study
