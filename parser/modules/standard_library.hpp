// The predicates that a program may use without declaring them. Each file of programs/library is a
// module that stands alone, and joins the program when one of its names is first asked for.
//
// What it offers is found without parsing it: a line that begins `exportdef` or `kind`, below one
// line of comment.
#pragma once

#include <memory>

#include "parser/modules/prelude.hpp"

namespace lamprey::front {

struct LibraryFile {
  std::string_view name;
  std::string_view text;
};

std::span<const LibraryFile> library_files();

class StandardLibrary final : public Provider {
 public:
  struct Offer {
    std::string_view name;
    std::string_view type;
    std::string_view help;
    const LibraryFile* file;
    bool is_kind;
  };

  StandardLibrary(Program& program, Arena& arena, const Scope& primitives)
      : symbols_{program, arena}, primitives_(primitives) {}

  const ConstantEntry* constant(std::string_view name) override;
  const KindEntry* kind(std::string_view name) override;
  std::vector<std::string_view> constant_names() override;

  // In the order of the source.
  const std::vector<Offer>& offers();
  // For queries: from now on, a name that the program keeps private is not offered.
  void respect_private_names() { respects_private_names_ = true; }

 private:
  const Scope* scope_with(std::string_view name, bool is_kind);
  Scope load(const LibraryFile& file);

  SymbolTable symbols_;
  const Scope& primitives_;
  std::vector<Offer> offers_;
  std::unordered_map<const LibraryFile*, Scope> loaded_;
  std::vector<std::unique_ptr<Unit>> units_;
  bool respects_private_names_ = false;
};

}  // namespace lamprey::front
