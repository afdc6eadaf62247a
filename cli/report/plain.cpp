// The formats that are read as they stand: text, Markdown and CSV.
#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cmath>

#include "cli/report/document.hpp"
#include "cli/settings.hpp"
#include "lamprey/engine.hpp"

namespace lamprey::cli {
namespace {

constexpr std::size_t kPageWidth = 100;

std::size_t width_of(std::string_view text) {
  const auto begins_character = [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U;
  };
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), begins_character));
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

std::string bar_text(double fraction) {
  constexpr std::array kEighths = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
  constexpr double kWidth = 16;
  const auto eighths =
      static_cast<std::size_t>(std::ceil(std::clamp(fraction, 0.0, 1.0) * kWidth * 8));
  std::string bar;
  for (std::size_t i = 0; i < eighths / 8; ++i) bar += "█";
  return bar + kEighths.at(eighths % 8);
}

std::string table_text(const Table& table) {
  std::vector<Table::Row> rows{{table.columns}};
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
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
    std::string line;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const std::string padding(spans(row, i) ? 0 : widths[i] - width_of(row.cells[i]), ' ');
      line += (i < table.word_columns ? row.cells[i] + padding : padding + row.cells[i]) + "  ";
    }
    text += boost::trim_right_copy(line + bar_text(row.bar.value_or(0))) + "\n";
  }
  return text;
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

std::string table_markdown(const Table& table) {
  const auto line = [&](std::vector<std::string> cells) {
    cells.resize(table.columns.size());
    std::transform(cells.begin(), cells.end(), cells.begin(), markdown_escaped);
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
  if (first != std::string::npos &&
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
  const auto heading = [](const std::string& title, char rule) {
    return title.empty() ? ""
                         : fmt::format("{}\n{}\n", printable(title),
                                       std::string(std::min(width_of(title), kPageWidth), rule));
  };
  return join_blocks(heading(document.title, '='), document,
                     Overloaded{[&](const Heading& block) { return heading(block.text, '-'); },
                                [](const Paragraph& block) { return wrapped(block.text, 0); },
                                [](const Table& block) { return table_text(block); },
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
          [](const Paragraph& block) { return markdown_escaped(block.text) + "\n"; },
          [](const Table& block) { return table_markdown(block); },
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

std::string count_text(std::uint64_t count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string size_text(std::uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size < 1e3) return fmt::format("{} B", bytes);
  return size < 1e6 ? fmt::format("{:.1f} kB", size / 1e3) : fmt::format("{:.1f} MB", size / 1e6);
}

std::string duration_text(double seconds) {
  if (seconds >= 1) return fmt::format("{:.2f} s", seconds);
  return fmt::format("{:.{}f} ms", seconds * 1e3, seconds < 1e-3 ? 2 : 1);
}

std::string_view verdict_word(const Verdict& verdict) {
  if (!verdict.held) return "not tested";
  return *verdict.held ? "held" : "not held";
}

}  // namespace lamprey::cli
