// The formats that are read as they stand: text, Markdown and CSV.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>

#include "lamprey/engine.hpp"
#include "study/reports/axes.hpp"
#include "study/reports/text_charts.hpp"

namespace lamprey::study {
namespace {

constexpr std::size_t kPageWidth = 80;

bool begins_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }

std::size_t width_of(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, begins_character));
}

std::string shortened(std::string text, std::size_t width) {
  if (width_of(text) <= width) return text;
  std::size_t end = 0;
  for (std::size_t kept = 0; kept + 3 < width || !begins_character(text[end]); ++end)
    kept += begins_character(text[end]) ? 1 : 0;
  return text.substr(0, end) + "...";
}

std::string wrapped(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t column = indent;
  for (const std::string& word : split(printable(text), " ")) {
    if (column > indent) {
      const bool fits = column + 1 + width_of(word) <= kPageWidth;
      lines += fits ? " " : "\n" + std::string(indent, ' ');
      column = fits ? column + 1 : indent;
    }
    lines += word;
    column += width_of(word);
  }
  return lines + "\n";
}

// The titles of the columns, on one line or two.
std::vector<Table::Row> title_rows(const Table& table) {
  std::vector<Table::Row> rows(2);
  for (const std::string& title : table.columns) {
    const std::size_t line_break = title.find('\n');
    rows[0].cells.push_back(line_break == std::string::npos ? "" : title.substr(0, line_break));
    rows[1].cells.push_back(title.substr(line_break + 1));
  }
  if (std::ranges::all_of(rows[0].cells, &std::string::empty)) rows.erase(rows.begin());
  return rows;
}

std::string table_text(const Table& table) {
  constexpr std::size_t kLongestBar = 17;
  std::vector<Table::Row> rows = title_rows(table);
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  const auto heads_group = [](const Table::Row& row) { return row.cells.size() == 1; };
  const std::string margin = std::ranges::any_of(rows, heads_group) ? "  " : "";
  std::vector<std::size_t> widths(table.columns.size());
  const auto spans = [&](const Table::Row& row, std::size_t i) {
    return i + 1 == row.cells.size() && i + 1 < widths.size();
  };
  for (Table::Row& row : rows) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      row.cells[i] = printable(row.cells[i]);
      if (!spans(row, i)) widths[i] = std::max(widths[i], width_of(row.cells[i]));
    }
  }
  std::string text;
  for (const Table::Row& row : rows) {
    std::string line = heads_group(row) ? "" : margin;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string padding(spans(row, i) ? 0 : widths[i] - width_of(row.cells[i]), ' ');
      line += heads_group(row)         ? shortened(row.cells[i], kPageWidth)
              : spans(row, i)          ? wrapped(row.cells[i], width_of(line))
              : i < table.word_columns ? row.cells[i] + padding + "  "
                                       : padding + row.cells[i] + "  ";
    }
    const std::size_t room = kPageWidth - std::min(kPageWidth, width_of(line));
    line += bar_text(row, row.stack.empty() ? std::min(room, kLongestBar) : room);
    text += boost::trim_right_copy(line) + "\n";
  }
  return table.stack_names.empty()
             ? text
             : fmt::format("{}{:>{}}\n", text, stack_legend(table), kPageWidth - 1);
}

std::string sparklines_text(const Sparklines& block) {
  constexpr std::size_t kColumns = 40;
  Table table{{"", "", ""}, 2};
  for (const auto& [label, values, text] : block.lines)
    table.rows.push_back({{label, sparkline(values, kColumns), text}});
  // The table's first line would be that of its titles.
  return printable(block.title) + table_text(table);
}

std::string plots_text(const LineCharts& group) {
  std::vector<std::string> plots;
  if (group.is_in_text) std::ranges::transform(group.charts, std::back_inserter(plots), plot_text);
  return fmt::format("{}", fmt::join(plots, "\n"));
}

std::string listing_text(const Listing& listing) {
  std::string text;
  for (const std::string& line : listing.lines)
    text += "    " + shortened(printable(line), kPageWidth - 4) + "\n";
  return text;
}

std::string definitions_text(const Definitions& definitions) {
  std::size_t indent = 0;
  for (const auto& [term, meaning] : definitions.entries)
    indent = std::max(indent, width_of(term) + 2);
  std::string text;
  for (const auto& [term, meaning] : definitions.entries)
    text += fmt::format("{:{}}{}", term, indent, wrapped(meaning, indent));
  return text;
}

// Our dot is full, theirs is hollow, and where both fall in one column there is a dot in a ring.
std::string chart_text(const RatioChart& chart) {
  constexpr std::size_t kPlotWidth = 42;
  const LogAxis axis(0, kPlotWidth - 1, chart);
  const auto column = [&](double value) {
    return static_cast<std::size_t>(std::lround(axis.position(value)));
  };
  std::string scale(kPlotWidth, ' ');
  for (const double tick : axis.ticks()) {
    const std::string label = fmt::format("{:g}", tick);
    scale.replace(std::min(column(tick), kPlotWidth - label.size()), label.size(), label);
  }
  Table table{
      {"", "", chart.title + "\n" + scale, "●\n" + chart.ours.name, "○\n" + chart.theirs.name}, 3};
  for (const RatioChart::Row& row : chart.rows) {
    std::vector<std::string_view> plot(kPlotWidth, " ");
    const bool has_both = row.ours.value_or(0) > 0 && row.theirs.value_or(0) > 0;
    for (std::size_t i = 0; has_both && i < plot.size(); ++i) {
      if ((i < column(*row.ours)) != (i < column(*row.theirs))) plot[i] = "─";
    }
    plot[column(1)] = plot[column(1)] == " " ? "│" : "┼";
    if (row.theirs.value_or(0) > 0) plot[column(*row.theirs)] = "○";
    if (row.ours.value_or(0) > 0)
      plot[column(*row.ours)] = plot[column(*row.ours)] == "○" ? "◉" : "●";
    table.rows.push_back({{row.group, row.label, fmt::format("{}", fmt::join(plot, "")),
                           ratio_text(row.ours), ratio_text(row.theirs)}});
  }
  return table_text(table);
}

std::string markdown_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (c == '<' || c == '>' || c == '&') {
      escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;";
      continue;
    }
    if (std::string_view("\\`*_[]|#~$").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

std::string fenced(const std::string& text) { return text.empty() ? "" : "```\n" + text + "```\n"; }

std::string table_markdown(const Table& table) {
  const auto line = [&](std::vector<std::string> cells) {
    std::transform(cells.begin(), cells.end(), cells.begin(), markdown_escaped);
    if (cells.size() == 1) cells[0] = "**" + cells[0] + "**";
    cells.resize(table.columns.size());
    return fmt::format("| {} |\n", fmt::join(cells, " | "));
  };
  std::vector<std::string> rules(table.columns.size(), "---:");
  std::fill_n(rules.begin(), table.word_columns, "---");
  std::string text = line(table.columns) + fmt::format("| {} |\n", fmt::join(rules, " | "));
  for (const Table::Row& row : table.rows) text += line(row.cells);
  return text;
}

// A spreadsheet would take text that begins with one of these signs for a formula.
std::string csv_field(std::string_view text) {
  std::string field = printable(text);
  const std::size_t first = field.find_first_not_of(' ');
  const bool is_number = field.find_first_not_of("0123456789.", 1) == std::string::npos &&
                         field.size() > 1 && field[0] == '-';
  if (first != std::string::npos && !is_number &&
      std::string_view("=+-@").find(field[first]) != std::string_view::npos)
    field.insert(0, "'");
  if (field.find_first_of("\",;") == std::string::npos) return field;
  return '"' + boost::replace_all_copy(field, "\"", "\"\"") + '"';
}

template <typename Render>
std::string join_blocks(std::string text, const Document& document, const Render& render) {
  for (const Document::Block& block : document.blocks) {
    const std::string part = std::visit(render, block);
    if (!part.empty()) text += (text.empty() ? "" : "\n") + part;
  }
  return text;
}

}  // namespace

std::string to_text(const Document& document) {
  const auto heading = [](const std::string& text, char rule) {
    const std::string title = shortened(printable(text), kPageWidth);
    return title.empty() ? "" : fmt::format("{}\n{}\n", title, std::string(width_of(title), rule));
  };
  return join_blocks(heading(document.title, '='), document,
                     Overloaded{[&](const Heading& block) { return heading(block.text, '='); },
                                [&](const Fold& block) { return heading(block.text, '-'); },
                                [](const Paragraph& block) { return wrapped(block.text, 0); },
                                [](const Listing& block) { return listing_text(block); },
                                [](const Definitions& block) { return definitions_text(block); },
                                [](const Table& block) { return table_text(block); },
                                [](const RatioChart& block) { return chart_text(block); },
                                [](const LineCharts& block) { return plots_text(block); },
                                [](const Sparklines& block) { return sparklines_text(block); },
                                [](const Verdict& block) {
                                  return fmt::format("{:<12}{}{:12}{}", verdict_word(block),
                                                     wrapped(block.claim, 12), "",
                                                     wrapped(block.evidence, 12));
                                },
                                [](const auto& /*chart*/) { return std::string(); }});
}

std::string to_markdown(const Document& document) {
  return join_blocks(
      fmt::format("# {}\n", markdown_escaped(document.title)), document,
      Overloaded{
          [](const Heading& block) { return fmt::format("## {}\n", markdown_escaped(block.text)); },
          [](const Fold& block) { return fmt::format("### {}\n", markdown_escaped(block.text)); },
          [](const Paragraph& block) { return markdown_escaped(block.text) + "\n"; },
          // Its margin makes it a block of code.
          [](const Listing& block) { return listing_text(block); },
          [](const Definitions& block) {
            std::string text;
            for (const auto& [term, meaning] : block.entries)
              text +=
                  fmt::format("- **{}**: {}\n", markdown_escaped(term), markdown_escaped(meaning));
            return text;
          },
          [](const Table& block) { return table_markdown(block); },
          [](const RatioChart& block) { return fenced(chart_text(block)); },
          [](const LineCharts& block) { return fenced(plots_text(block)); },
          [](const Sparklines& block) { return fenced(sparklines_text(block)); },
          [](const Verdict& block) {
            return fmt::format("- **{}**: {} {}\n", verdict_word(block),
                               markdown_escaped(block.claim), markdown_escaped(block.evidence));
          },
          [](const auto& /*chart*/) { return std::string(); }});
}

std::string to_csv(const Table& table) {
  const auto line = [](std::vector<std::string> cells) {
    std::transform(cells.begin(), cells.end(), cells.begin(), csv_field);
    return fmt::format("{}\n", fmt::join(cells, ","));
  };
  std::string text = line(table.columns);
  for (const Table::Row& row : table.rows) text += line(row.cells);
  return text;
}

}  // namespace lamprey::study
