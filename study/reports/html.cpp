// One page that needs no other file and runs no script.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "study/reports/svg.hpp"

namespace lamprey::study {
namespace {

constexpr std::string_view kStyle = R"(
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --rule: #d8dee4; --ground: #fff;
  --card: #f6f8fa; --good: #116329; --bad: #a40e26; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --faint: #9198a1; --rule: #3d444d;
  --ground: #0d1117; --card: #161b22; --good: #56d364; --bad: #ff7b72; } }
body { margin: 0 auto; padding: 1.5rem 1rem 4rem; max-width: 52rem; background: var(--ground);
  color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
h1 { font-size: 1.7rem; line-height: 1.2; }
h2 { margin-top: 2.5rem; padding-bottom: .3rem; border-bottom: 1px solid var(--rule); font-size: 1.25rem; }
h1, h2, p { overflow-wrap: anywhere; }
details { margin: .5rem 0; }
summary { padding: .3rem 0; font-weight: 600; cursor: pointer; }
pre { overflow-x: auto; padding: .6rem .9rem; border-radius: 8px; background: var(--card); font-size: .88rem; }
dl { display: grid; grid-template-columns: auto 1fr; gap: .1rem .8rem; font-size: .88rem; }
dt { font-weight: 600; white-space: nowrap; }
dd { margin: 0; }
.scroll { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: .25rem .7rem; text-align: right; }
th { border-bottom: 2px solid var(--rule); color: var(--faint); font-weight: 600;
  vertical-align: bottom; }
.word { text-align: left; }
td[colspan] { white-space: normal; }
tr.group td { border-top: 1px solid var(--rule); font-weight: 600; }
tr > :first-child { position: sticky; left: 0; padding-left: 0; background: var(--ground); }
@media (max-width: 40rem) {
  body { padding: .5rem .7rem 3rem; font-size: 15px; }
  h1 { font-size: 1.25rem; }
  table { font-size: .72rem; }
  th, td { padding: .2rem .25rem; }
  th { white-space: normal; }
  td.bar { display: none; }
}
td.bar { width: 9rem; min-width: 6rem; }
td.bar div { height: .7rem; min-width: 1px; background: var(--faint); }
.charts { display: grid; gap: 1rem; margin: 1rem 0;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 21rem), 1fr)); }
.charts svg { box-sizing: border-box; width: 100%; padding: .8rem; border-radius: 8px; background: var(--card); }
.wide { grid-template-columns: minmax(0, 32rem); }
.legend span { margin-right: 1rem; white-space: nowrap; font-size: .88rem; }
.legend i { display: inline-block; width: .75rem; height: .75rem; margin-right: .35rem; }
.verdict { display: flex; flex-wrap: wrap; gap: .2rem 1rem; margin: .6rem 0; padding: .7rem .9rem;
  border-radius: 8px; background: var(--card); }
.verdict b { flex: 0 0 5.5rem; color: var(--faint); }
.verdict div { flex: 1 1 20rem; }
.verdict .yes { color: var(--good); }
.verdict .no { color: var(--bad); }
.verdict small { display: block; color: var(--faint); }
)";

std::string row_html(const Table& table, const Table::Row& row, std::string_view tag) {
  std::string cells;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::size_t span = i + 1 == row.cells.size() ? table.columns.size() - i : 1;
    std::vector<std::string> lines = split(row.cells[i], "\n");
    std::ranges::transform(lines, lines.begin(), xml_escaped);
    cells += fmt::format(
        "<{0}{1}{2}>{3}</{0}>", tag, i < table.word_columns || span > 1 ? R"( class="word")" : "",
        span > 1 ? fmt::format(R"( colspan="{}")", span) : "", fmt::join(lines, "<br>"));
  }
  if (row.bar)
    cells +=
        fmt::format(R"(<td class="bar"><div style="width:{:.1f}%"></div></td>)", 100 * *row.bar);
  return fmt::format("<tr{}>{}</tr>\n", row.cells.size() == 1 ? R"( class="group")" : "", cells);
}

std::string html(const Table& table) {
  std::string rows;
  for (const Table::Row& row : table.rows) rows += row_html(table, row, "td");
  return fmt::format(
      "<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>{}</tbody></table></div>\n",
      row_html(table, {table.columns}, "th"), rows);
}

std::string html(const Heading& heading) {
  return fmt::format("<h2>{}</h2>\n", xml_escaped(heading.text));
}

std::string html(const Paragraph& paragraph) {
  return fmt::format("<p>{}</p>\n", xml_escaped(paragraph.text));
}

std::string html(const Fold& fold) {
  return fmt::format("<details><summary>{}</summary>\n", xml_escaped(fold.text));
}

std::string html(const Listing& listing) {
  constexpr std::size_t kLongestLine = 2000;
  std::string text;
  for (const std::string& line : listing.lines)
    text +=
        xml_escaped(line.substr(0, kLongestLine)) + (line.size() > kLongestLine ? "...\n" : "\n");
  return fmt::format("<pre>{}</pre>\n", text);
}

std::string html(const Definitions& definitions) {
  std::string entries;
  for (const auto& [term, meaning] : definitions.entries)
    entries += fmt::format("<dt>{}</dt><dd>{}</dd>\n", xml_escaped(term), xml_escaped(meaning));
  return fmt::format("<dl>\n{}</dl>\n", entries);
}

std::string html(const Verdict& verdict) {
  const std::string_view colour = verdict.held.value_or(false) ? "yes" : "no";
  return fmt::format(
      "<div class=\"verdict\"><b class=\"{}\">{}</b><div>{}<small>{}</small></div></div>\n",
      verdict.held ? colour : "", verdict_word(verdict), xml_escaped(verdict.claim),
      xml_escaped(verdict.evidence));
}

std::string html(const BarCharts& group) {
  std::string legend;
  for (const auto& [name, colour] : group.series) {
    legend += fmt::format(R"(<span><i style="background:{}"></i>{}</span> )", css_colour(colour),
                          xml_escaped(name));
  }
  std::string charts;
  for (const BarChart& chart : group.charts) charts += to_svg(chart, group.series);
  return fmt::format("<div class=\"legend\">{}</div>\n<div class=\"charts\">\n{}</div>\n", legend,
                     charts);
}

template <typename Chart>
std::string html(const Chart& chart) {
  return fmt::format("<div class=\"charts wide\">{}</div>\n", to_svg(chart));
}

}  // namespace

std::string to_html(const Document& document) {
  std::string body;
  bool in_fold = false;
  for (const Document::Block& block : document.blocks) {
    const bool is_fold = std::holds_alternative<Fold>(block);
    if ((is_fold || std::holds_alternative<Heading>(block)) && std::exchange(in_fold, is_fold))
      body += "</details>\n";
    body += std::visit([](const auto& part) { return html(part); }, block);
  }
  if (in_fold) body += "</details>\n";
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                     xml_escaped(document.title), kStyle, body);
}

}  // namespace lamprey::study
