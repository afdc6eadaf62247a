// The report of `compare`, and the parts of it that `study` shows too.
#pragma once

#include "study/experiments/comparison.hpp"
#include "study/reports/document.hpp"

namespace lamprey::study {

Document comparison_report(const Comparison& comparison, std::string_view file);

std::string agreement_text(const Comparison& comparison);
// Cells, term nodes and time; then nodes by kind and the collector, as tables and charts, of the
// runs that ended.
Table cells_table(const Comparison& comparison);
void add_details(Document& report, Comparison comparison);

Definitions strategy_definitions();
Definitions unit_definitions();

}  // namespace lamprey::study
