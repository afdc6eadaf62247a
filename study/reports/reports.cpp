#include "lamprey/reports.hpp"

#include "study/reports/comparison_report.hpp"
#include "study/reports/csv.hpp"
#include "study/reports/growth_report.hpp"
#include "study/reports/json.hpp"
#include "study/reports/study_report.hpp"
#include "study/reports/svg.hpp"

namespace lamprey::study {
namespace {

// `document` is only made for a format that people read.
template <typename Result, typename MakeDocument>
std::string in_format(const Result& result, Format format, const MakeDocument& document) {
  switch (format) {
    case Format::Json: return to_json(result);
    case Format::Csv: return to_csv(result);
    case Format::Html: return to_html(document());
    case Format::Markdown: return to_markdown(document());
    default: return to_text(document());
  }
}

}  // namespace

std::string write_up(const Comparison& comparison, Format format, std::string_view program) {
  return in_format(comparison, format, [&] { return comparison_report(comparison, program); });
}

std::string write_up(const Growth& growth, Format format, std::string_view program) {
  return in_format(growth, format, [&] { return growth_report(growth, program); });
}

std::string write_up(const Study& study, Format format, bool in_full) {
  if (format == Format::Svg) return to_svg_file(study_chart(study));
  return in_format(study, format, [&] { return study_report(study, in_full); });
}

}  // namespace lamprey::study
