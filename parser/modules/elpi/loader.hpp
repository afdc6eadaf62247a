// Builds a program from text in Elpi's dialect. Types are checked, and then erased.
#pragma once

#include <array>
#include <set>

#include "parser/check/draft.hpp"
#include "parser/dialects/elpi/reader.hpp"
#include "parser/dialects/elpi/rewriting.hpp"
#include "parser/modules/elpi/names.hpp"
#include "parser/modules/files.hpp"

namespace lamprey::front {

class ElpiLoader {
 public:
  ElpiLoader(SymbolTable symbols, const Scope& primitives);

  // If there is text, the path only names it. `flags` are the names that `:if` finds set.
  void load(const std::filesystem::path& path, std::optional<std::string_view> text, Files& files,
            std::span<const std::string> flags, Diagnostics& diagnostics);
  // Fills the draft, and returns the type that was erased; null after an error. A name that is new
  // joins the program, unless that is running and reads this as its input.
  Type* read_phrase(const Source& source, elpi::Reading reading, bool is_input, Draft& draft,
                    Diagnostics& diagnostics);

  const Scope& scope() const { return names_.scope(); }
  const elpi::Text& library_text() const { return texts_[0]; }

 private:
  std::vector<const Source*> open(const std::filesystem::path& path, const Place& place,
                                  const std::string& name_space, Files& files);
  void open_comparisons(elpi::Text& text, Diagnostics& diagnostics);
  void add_text(const elpi::Text& text, std::vector<Sentence>& sentences, Diagnostics& diagnostics);
  Type* check(const TermSyntax& term, elpi::Reading reading, Draft& draft, Diagnostics& diagnostics,
              bool is_untyped = false);

  Program& program_;
  Arena& arena_;
  std::deque<Source> sources_;
  // Each file with the namespace in which it was read.
  std::set<std::pair<std::filesystem::path, std::string>> opened_;
  elpi::Reader reader_;
  // The library's, and the program's.
  std::array<elpi::Text, 2> texts_;
  elpi::Shapes shapes_;
  ElpiNames names_;
};

}  // namespace lamprey::front
