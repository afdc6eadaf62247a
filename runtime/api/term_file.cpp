#include "runtime/api/term_file.hpp"

#include "parser/dialects/lambda/scanner.hpp"
#include "parser/modules/files.hpp"
#include "runtime/api/loaded_program.hpp"

namespace lamprey {

TermFile::Contents::Contents(std::string_view bytes, std::string name)
    : source(std::move(name), bytes), starts(front::lambda::find_terms(source)) {}

TermFile::TermFile(std::string_view bytes, std::string name)
    : contents_(std::make_shared<Contents>(bytes, std::move(name))) {}

TermFile TermFile::read(const std::filesystem::path& path) {
  try {
    return {front::read_named(path, {}), path.string()};
  } catch (const front::Refusal& refusal) {
    front::Diagnostics diagnostics;
    diagnostics.add(refusal);
    throw SourceError(publish(diagnostics));
  }
}

std::size_t TermFile::size() const { return contents_->starts.size(); }

std::string TermFile::place(std::size_t number) const {
  return front::printable(
      front::Place{&contents_->source, contents_->starts.at(number)}.describe());
}

SourceFile TermFile::source() const {
  return {contents_->source.name(), std::string(contents_->source.text())};
}

}  // namespace lamprey
