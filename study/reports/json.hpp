// Each function gives one line of JSON. Bytes that are not UTF-8 become U+FFFD.
#pragma once

#include "study/experiments/study.hpp"

namespace lamprey::study {

std::string to_json(const Outcome& outcome, bool with_statistics);
std::string to_json(const std::vector<Diagnostic>& diagnostics);
// Of a bare term, whose normal form is the output. `steps` may be null. The goal, if there is one,
// is the term's place in a file.
std::string reduction_json(const Outcome& outcome, const std::vector<RuleStep>* steps);
std::string to_json(const Comparison& comparison);
std::string to_json(const Growth& growth);
std::string to_json(const Study& study);

}  // namespace lamprey::study
