#pragma once

#include "cli/study/study.hpp"

namespace lamprey::cli {

// The thesis's claims, each judged by the numbers of this study alone.
std::vector<Verdict> judge_claims(const Study& study);

}  // namespace lamprey::cli
