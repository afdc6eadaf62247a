// Profiles for people: where the cells went, what for, and when.
#pragma once

#include "study/reports/run_tables.hpp"

namespace lamprey::study {

// Of one run. A bare term has only its kinds.
std::string profile_text(const Statistics& run);
std::string kinds_text(const Statistics& run);

// The strategies side by side. False, with nothing added, if the runs have no profiles.
bool add_profiles(Document& report, const Comparison& comparison);

// The parts that the study shows too. The row has no label yet.
Table::Row kinds_row(const CellKinds& kinds, double full_bar);
std::vector<std::string> kind_names();
BarChart kinds_chart(std::string title, const std::vector<const Outcome*>& runs);
BarCharts with_legend_of_kinds(std::vector<BarChart> charts);
Definitions kind_definitions();

}  // namespace lamprey::study
