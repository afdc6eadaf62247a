// A report, apart from its format. All strings are plain text; each format escapes them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace lamprey::cli {

struct Heading {
  std::string text;
};

struct Paragraph {
  std::string text;
};

struct Table {
  struct Row {
    // If there are fewer than columns, the last one spans the rest.
    std::vector<std::string> cells;
    // From 0 to 1.
    std::optional<double> bar{};
  };

  std::vector<std::string> columns;
  // So many columns hold words; the rest hold numbers.
  std::size_t word_columns = 0;
  std::vector<Row> rows{};
};

struct Verdict {
  std::string claim;
  // Empty if the run lacks the data.
  std::optional<bool> held;
  std::string evidence;
};

struct BarChart {
  struct Bar {
    std::string label;
    // One for each series, stacked.
    std::vector<double> values;
    std::string text;
  };

  std::string title;
  std::vector<Bar> bars{};
};

// Charts side by side, with one legend.
struct ChartGroup {
  std::vector<std::string> series;
  std::vector<BarChart> charts{};
};

// Both axes are logarithmic.
struct LineChart {
  struct Line {
    std::string name;
    std::size_t colour = 0;
    std::vector<std::pair<double, double>> points{};
    bool is_dashed = false;
  };

  std::string title;
  std::string x_label;
  std::vector<Line> lines{};
};

struct Document {
  using Block = std::variant<Heading, Paragraph, Table, Verdict, ChartGroup, LineChart>;

  std::string title;
  std::vector<Block> blocks{};
};

// Only HTML shows the charts.
std::string to_text(const Document& document);
std::string to_markdown(const Document& document);
std::string to_html(const Document& document);
std::string to_csv(const Table& table);

// 1,234,567; 1.2 MB; 12.3 ms.
std::string count_text(std::uint64_t count);
std::string size_text(std::uint64_t bytes);
std::string duration_text(double seconds);
std::string_view verdict_word(const Verdict& verdict);

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace lamprey::cli
