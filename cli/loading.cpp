#include "cli/loading.hpp"

#include <iostream>
#include <iterator>

namespace lamprey::cli {

bool load_program(Engine& engine, const std::string& file, Warnings warnings) {
  const auto show = [warnings](const std::vector<Diagnostic>& diagnostics) {
    if (warnings == Warnings::Usual) return report(diagnostics);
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
  if (file != "-") return TermFile::read(file);
  return {std::string(std::istreambuf_iterator<char>(std::cin), {}), "<stdin>"};
}

std::filesystem::path program_path(const std::string& file) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(file, ignored)) return file;
  for (const char* extension : {".mod", ".elpi"}) {
    if (std::filesystem::exists(file + extension, ignored)) return file + extension;
  }
  return file;
}

}  // namespace lamprey::cli
