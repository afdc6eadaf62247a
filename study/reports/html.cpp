// One page that needs no other file and runs no script.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>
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
h3 { margin: 2rem 0 0; font-size: 1rem; }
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
tr.code td { padding-top: .5rem; font: .8rem ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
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
td.bar div.cut { background: linear-gradient(to right, var(--faint) 70%, transparent); }
.source { font: .76rem/1.45 ui-monospace, monospace; }
.source th, .source td { padding: 0 .4rem; }
.source th { font-family: system-ui, sans-serif; }
.source tr > :first-child { position: static; padding-left: .4rem; }
.source .line { color: var(--faint); border-left: 1px solid var(--rule); user-select: none; }
.source td { vertical-align: top; }
.source .word { min-width: 22rem; white-space: pre-wrap; overflow-wrap: anywhere; }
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

std::string place_attribute(std::string_view place) {
  return place.empty() ? "" : fmt::format(R"( data-place="{}")", xml_escaped(place));
}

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
  if (row.bar && row.stack.empty())
    cells += fmt::format(R"(<td class="bar"><div{} style="width:{:.1f}%"></div></td>)",
                         *row.bar > 1 ? R"( class="cut")" : "", 100 * std::min(*row.bar, 1.0));
  return fmt::format("<tr{}{}>{}</tr>\n", place_attribute(row.place),
                     row.is_source           ? R"( class="group code")"
                     : row.cells.size() == 1 ? R"( class="group")"
                                             : "",
                     cells);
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

std::string html(const LineCharts& group) {
  std::string charts;
  for (const LineChart& chart : group.charts) charts += to_svg(chart);
  return fmt::format("<div class=\"charts{}\">\n{}</div>\n",
                     group.charts.size() == 1 ? " wide" : "", charts);
}

std::string html(const Sparklines& /*lines*/) { return ""; }

// The more cells, the warmer the ground.
std::string margin_html(const AnnotatedSource& source, std::uint32_t line, std::uint64_t most) {
  const auto found = source.figures.find(line);
  if (found == source.figures.end())
    return fmt::format(R"(<td colspan="{}"></td>)", source.columns.size());
  std::string cells;
  for (const std::uint64_t figure : found->second) {
    cells += fmt::format(R"css(<td style="background:rgba(213,94,0,{:.2f})">{}</td>)css",
                         0.6 * static_cast<double>(figure) / static_cast<double>(most),
                         count_text(figure));
  }
  return cells;
}

// Of a long file, only the lines near to a figure are shown.
std::string html(const AnnotatedSource& source) {
  constexpr std::size_t kMostLines = 2000;
  constexpr std::uint32_t kContext = 8;
  constexpr std::size_t kLongestLine = 400;
  std::vector<std::string> lines;
  boost::split(lines, source.file.text, [](char c) { return c == '\n'; });
  if (lines.back().empty()) lines.pop_back();
  std::uint64_t most = 1;
  for (const auto& [line, figures] : source.figures)
    most = std::max(most, std::ranges::max(figures));
  std::string rows;
  for (const std::string& column : source.columns)
    rows += fmt::format("<th>{}</th>", xml_escaped(column));
  rows = fmt::format("<tr>{}<th></th><th class=\"word\">{}</th></tr>\n", rows,
                     xml_escaped(source.file.name));
  for (std::uint32_t number = 1; number <= lines.size(); ++number) {
    const auto near = source.figures.lower_bound(number - std::min(number, kContext));
    if (lines.size() > kMostLines &&
        (near == source.figures.end() || near->first > number + kContext))
      continue;
    const std::string& line = lines[number - 1];
    rows += fmt::format(
        "<tr{}>{}<td class=\"line\">{}</td><td class=\"word\">{}{}</td></tr>\n",
        place_attribute(source.figures.contains(number)
                            ? fmt::format("{}:{}:1", source.file.name, number)
                            : ""),
        margin_html(source, number, most), number,
        xml_escaped(boost::replace_all_copy(line.substr(0, kLongestLine), "\t", "    ")),
        line.size() > kLongestLine ? "..." : "");
  }
  return fmt::format(
      "<h3>{}</h3>\n<div class=\"scroll\"><table class=\"source\">\n{}</table></div>\n",
      xml_escaped(source.title), rows);
}

std::string html(const RatioChart& chart) {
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
