// The tables and charts of one comparison, which `compare` and `study` both show.
#pragma once

#include "cli/study/comparison.hpp"

namespace lamprey::cli {

// Empty if either is missing, or the second is 0.
std::optional<double> ratio(const Meter* meter, const Meter* baseline,
                            std::uint64_t (*measure)(const Meter&));
std::uint64_t nodes_of(const Meter& meter);
std::uint64_t cells_of(const Meter& meter);
std::string ratio_text(std::optional<double> ratio);

std::string agreement_text(const Comparison& comparison);
Table heap_table(const Comparison& comparison);
Table detail_table(const Comparison& comparison);

// An empty group, with the kinds of node as its series.
ChartGroup kinds_of_node();
BarChart nodes_by_kind(const Comparison& comparison, bool annotations, std::string title);
// Its series are annotations off and on.
BarChart cells_by_setting(const Comparison& comparison, std::string title);

// One row for each run, with plain numbers; `labels` fill the leading columns.
Table csv_table(std::vector<std::string> label_columns);
void add_csv_rows(Table& table, const std::vector<std::string>& labels,
                  const Comparison& comparison);

Document comparison_report(const Comparison& comparison, std::string_view file);
// For the formats that a Document has.
std::string render(const Document& document, Format format);

}  // namespace lamprey::cli
