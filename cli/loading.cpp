#include "cli/loading.hpp"

#include <fmt/format.h>

#include <iostream>
#include <iterator>

#include "cli/warnings.hpp"

namespace lamprey::cli {

bool load_program(Engine& engine, const std::string& file, Warnings warnings) {
  const bool is_strict = engine.options().strict;
  const auto show = [=](const std::vector<Diagnostic>& diagnostics) {
    if (warnings == Warnings::Usual || is_strict)
      return report_few_of_a_kind(diagnostics, is_strict);
    report_briefly(diagnostics, warnings == Warnings::Advice);
  };
  engine.options().all_warnings = warnings == Warnings::Advice;
  try {
    show(engine.load_file(program_path(file)));
    return true;
  } catch (const SourceError& error) {
    show(error.diagnostics());
    return false;
  }
}

TermFile load_terms(const std::string& file) {
  const std::string name = file == "-" ? "<stdin>" : file;
  TermFile terms = file == "-"
                       ? TermFile(std::string(std::istreambuf_iterator<char>(std::cin), {}), name)
                       : TermFile::read(file);
  if (terms.size() == 0) report_warning(fmt::format("'{}' holds no term", name));
  return terms;
}

std::filesystem::path program_path(const std::string& file) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(file, ignored)) return file;
  for (const char* extension : {".mod", ".elpi", ".MOD", ".ELPI"}) {
    if (std::filesystem::exists(file + extension, ignored)) return file + extension;
  }
  return file;
}

}  // namespace lamprey::cli
