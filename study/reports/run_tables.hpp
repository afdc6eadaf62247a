// What the reports on comparisons share.
#pragma once

#include "study/experiments/comparison.hpp"
#include "study/reports/document.hpp"

namespace lamprey::study {

// Those without a limit or an error; with `annotations`, only those of that setting.
std::vector<const Outcome*> ended_runs(const Comparison& comparison,
                                       std::optional<bool> annotations = {});

// A row for each run, those without annotations first. One that did not end says why in place of
// its numbers.
Table table_of_runs(const Comparison& comparison, std::vector<std::string> columns,
                    const std::function<Table::Row(const Outcome&)>& numbers);
double full_bar_of_cells(const Comparison& comparison);

// Each strategy has the same colour in every chart.
std::vector<Series> series_of(const std::vector<std::string>& strategies);
// One line would hide the others, so it takes all their names.
LineChart with_equal_lines_merged(LineChart chart);

std::string annotations_text(bool annotations);
std::string title_of(std::string_view program, const std::string& goal);
// eval.mod:41 for src/eval.mod:41:1. Another column than the first is kept.
std::string short_place(std::string_view place);
// "1 term", "2 terms".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace lamprey::study
