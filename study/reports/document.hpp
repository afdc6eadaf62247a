// A report, apart from its format. All strings are plain text; each format escapes them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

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
    // From 0 to 1.
    std::optional<double> bar{};
  };

  // A title may have one line break.
  std::vector<std::string> columns;
  // So many columns hold words; the rest hold numbers.
  std::size_t word_columns = 0;
  std::vector<Row> rows{};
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

// Both axes are logarithmic.
struct LineChart {
  struct Line {
    Series series;
    std::vector<std::pair<double, double>> points{};
  };

  std::string title;
  std::string x_label;
  std::vector<Line> lines;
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
                             BarCharts, LineChart, RatioChart>;

  template <typename... Blocks>
  void add(Blocks... more) {
    (blocks.emplace_back(std::move(more)), ...);
  }

  std::string title;
  std::vector<Block> blocks{};
};

// Text fits 80 columns. Only HTML shows bar charts and line charts.
std::string to_text(const Document& document);
std::string to_markdown(const Document& document);
std::string to_html(const Document& document);
std::string to_csv(const Table& table);

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace lamprey::study
