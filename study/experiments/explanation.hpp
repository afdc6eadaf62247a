// Why one run takes more cells than another, and whether that is the reason which the thesis gives.
#pragma once

#include "study/experiments/study.hpp"
#include "study/experiments/wording.hpp"

namespace lamprey::study {

struct Kind {
  std::string_view name;
  std::uint64_t CellKinds::*cells;
  // It completes "mostly in ...".
  std::string_view phrase;
  std::string_view meaning;
};

constexpr std::array<Kind, 4> kKinds = {{
    {"head", &CellKinds::head, "the heads that were asked for",
     "the binders and the top application of the form that was asked for"},
    {"ahead", &CellKinds::ahead, "arguments built ahead",
     "other applications and abstractions: built before anyone asked"},
    {"deferred", &CellKinds::deferred, "deferred work: suspensions and environments",
     "suspensions and environments that outlive their reduction"},
    {"passing", &CellKinds::passing, "passing cells, which are garbage when their reduction ends",
     "garbage as soon as the reduction that made them has ended"},
}};

// For each kind, the cells that one run has beyond the other's; 0 where it has fewer.
CellKinds excess(const CellKinds& costly, const CellKinds& lean);
const Kind& largest_kind(const CellKinds& kinds);

// Of the thesis's two reasons, under its conditions and then without them.
std::vector<Verdict> judge_explanation(const Study& study);
std::string summarise_explanation(const Study& study);

}  // namespace lamprey::study
