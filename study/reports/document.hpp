// A report, apart from its format. All strings are plain text; each format escapes them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lamprey/statistics.hpp"
#include "study/experiments/wording.hpp"

namespace lamprey::study {

struct Heading {
  std::string text;
};

// A lesser heading. In HTML, all up to the next heading of either sort is folded away under it.
struct Fold {
  std::string text;
};

struct Paragraph {
  std::string text;
};

// Lines that stand as they are, but are cut at the margin.
struct Listing {
  std::vector<std::string> lines;
};

struct Definitions {
  std::vector<std::pair<std::string, std::string>> entries;
};

struct Table {
  struct Row {
    // If there are fewer than columns, the last one spans the rest. A lone one heads a group.
    std::vector<std::string> cells;
    // From 0 to 1. One that is longer is shown as cut off.
    std::optional<double> bar{};
    // In text, the bar is divided in these proportions.
    std::vector<std::uint64_t> stack{};
    // Its lone cell is a line of a program.
    bool is_source = false;
    // FILE:LINE:COLUMN of the clause that it is about, or empty. HTML has it as `data-place`.
    std::string place{};
  };

  // A title may have one line break.
  std::vector<std::string> columns;
  // So many columns hold words; the rest hold numbers.
  std::size_t word_columns = 0;
  std::vector<Row> rows{};
  // What the parts of a stack are; at most four.
  std::vector<std::string> stack_names{};
};

// A file, with figures in the margin of some lines.
struct AnnotatedSource {
  std::string title;
  SourceFile file;
  std::vector<std::string> columns;
  // By the number of the line, one for each column.
  std::map<std::uint32_t, std::vector<std::uint64_t>> figures{};
};

// Each line is a sequence, drawn with a character for each few values. Each has its own scale.
struct Sparklines {
  struct Line {
    std::string label;
    std::vector<std::uint64_t> values;
    std::string text;
  };

  std::string title;
  std::vector<Line> lines{};
};

// One colour means one thing, in every chart.
enum class Colour : std::uint8_t {
  Application,
  Abstraction,
  Suspension,
  Environment,
  Thesis,      // a published figure
  Reproduced,  // ours, under the thesis's conditions
  Modern,      // ours, with no condition
  Head,
  Ahead,
  Deferred,
  Passing,
  Implicit,
  Explicit,
  Combined,
  Eager,
  Adaptive,
  Guest,  // a strategy that was plugged in
  SecondGuest,
};

struct Series {
  std::string name;
  Colour colour;
};

struct BarChart {
  struct Bar {
    std::string label;
    // One for each series, stacked.
    std::vector<std::uint64_t> values;
    std::string text;
  };

  std::string title;
  std::vector<Bar> bars{};
};

// Side by side, with one legend.
struct BarCharts {
  std::vector<Series> series;
  std::vector<BarChart> charts;
};

struct LineChart {
  struct Line {
    Series series;
    std::vector<std::pair<double, double>> points{};
  };

  std::string title;
  std::string x_label;
  std::vector<Line> lines;
  // Of both axes. Linear ones begin at 0, and their lines have no dots.
  bool is_logarithmic = true;
  // The vertical axis takes it in.
  std::optional<double> reference{};
};

// Side by side.
struct LineCharts {
  std::vector<LineChart> charts;
  // Text and Markdown draw them too, with characters. Only for logarithmic ones.
  bool is_in_text = false;
};

// Two ratios in each row, as dots on one logarithmic axis.
struct RatioChart {
  struct Row {
    // Empty if it is that of the row before.
    std::string group;
    std::string label;
    std::optional<double> ours;
    std::optional<double> theirs;
  };

  std::string title;
  Series ours;
  Series theirs;
  std::vector<Row> rows{};
};

struct Document {
  using Block = std::variant<Heading, Fold, Paragraph, Listing, Definitions, Table, Verdict,
                             BarCharts, LineCharts, RatioChart, AnnotatedSource, Sparklines>;

  template <typename... Blocks>
  void add(Blocks... more) {
    (blocks.emplace_back(std::move(more)), ...);
  }

  std::string title;
  std::vector<Block> blocks{};
};

// Text fits 80 columns. Only HTML shows bar charts and sources, and it has no sparklines.
std::string to_text(const Document& document);
std::string to_markdown(const Document& document);
std::string to_html(const Document& document);
std::string to_csv(const Table& table);

// The value for which a bar has its full length: the largest, unless that is so far above the rest
// that it would flatten their bars.
double full_bar(std::vector<double> values);

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace lamprey::study
