#pragma once

#include "study/experiments/study.hpp"
#include "study/experiments/wording.hpp"

namespace lamprey::study {

// The thesis's claims, each judged by this study's term nodes under the thesis's conditions.
std::vector<Verdict> judge_claims(const Study& study);

// The outcome of the study in a few sentences.
std::string summarise(const Study& study);

}  // namespace lamprey::study
