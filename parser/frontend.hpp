// The way into this library: from source text to a checked program, and to phrases in its scope.
#pragma once

#include <filesystem>
#include <memory>

#include "parser/check/scope.hpp"
#include "parser/modules/standard_library.hpp"

namespace lamprey::front {

struct LoadRequest {
  // The top module's file or, if `text` is given, its name in messages.
  std::filesystem::path path;
  std::optional<std::string_view> text;
  std::vector<std::filesystem::path> folders;
  std::span<const ForeignPredicate> foreign;
  // No module is read from outside the folder of `path` and those of `folders`.
  bool is_confined = false;
};

enum class PhraseKind : std::uint8_t {
  Query,    // the full stop is optional
  Term,     // the same
  Input,    // a term that a program reads: it ends at a full stop, and the rest is ignored
  Untyped,  // a λ-term in which any name that is not bound is a new constant
};

// A phrase with the memory that it points to.
struct OwnedPhrase {
  OwnedPhrase(std::string name, std::string_view text) : source(std::move(name), text) {}

  Source source;
  Arena arena;
  Phrase phrase;
};

class Frontend {
 public:
  // The program is only of use if no error was reported.
  Frontend(const LoadRequest& request, Diagnostics& diagnostics);
  Frontend(const Frontend&) = delete;
  Frontend& operator=(const Frontend&) = delete;

  const Program& program() const { return program_; }
  // The constants that a query can name.
  std::vector<std::string> visible_names();
  // These two leave out the standard library, since a running program cannot grow.
  std::optional<ConstantId> find(std::string_view name) const;
  const Scope& query_scope() const { return query_scope_; }
  StandardLibrary& library() { return library_; }
  // Null if an error was reported.
  std::unique_ptr<OwnedPhrase> read(std::string name, std::string_view text, PhraseKind kind,
                                    Diagnostics& diagnostics);

 private:
  Scope untyped_scope(std::span<const Token> tokens);
  void read_phrase(OwnedPhrase& result, std::span<const Token> tokens, PhraseKind kind,
                   Diagnostics& diagnostics);

  Arena arena_;
  Program program_;
  std::vector<std::unique_ptr<Unit>> units_;
  Scope primitives_;
  Scope prelude_;
  StandardLibrary library_;
  Scope query_scope_;
};

}  // namespace lamprey::front
