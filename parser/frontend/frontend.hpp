// The way into this library: from source text to a checked program, and to phrases in its scope.
#pragma once

#include <filesystem>
#include <memory>

#include "parser/check/draft.hpp"
#include "parser/modules/hidden_names.hpp"
#include "parser/modules/standard_library.hpp"

namespace lamprey::front {

class ElpiLoader;

struct LoadRequest {
  // The top module's file or, if `text` is given, its name in messages.
  std::filesystem::path path;
  std::optional<std::string_view> text;
  std::vector<std::filesystem::path> folders;
  std::span<const ForeignPredicate> foreign;
  // No module is read from outside the folder of `path` and those of `folders`.
  bool is_confined = false;
  bool is_elpi = false;
  // The names that Elpi's `:if` finds set.
  std::span<const std::string> flags{};
  Allowance::Limit memory{};
};

enum class PhraseKind : std::uint8_t {
  Query,    // the full stop is optional
  Term,     // the same
  Input,    // a term that a program reads: it ends at a full stop, and the rest is ignored
  Untyped,  // a λ-term in which any name that is not bound is a constant
};

// A constant or a kind that a program need not declare.
struct Offer {
  bool is_builtin;
  std::string_view name;
  std::string type;
  std::string_view help;
};

// A phrase with the memory that it points to.
struct OwnedPhrase {
  OwnedPhrase(std::string name, std::string_view text, SharedAllowance allowance)
      : source(std::move(name), text), arena(std::move(allowance)) {}

  Source source;
  Arena arena;
  Phrase phrase;
};

// Whatever reads text throws AllowanceSpent at the limit on memory.
class Frontend {
 public:
  // The program is only of use if no error was reported.
  Frontend(const LoadRequest& request, Diagnostics& diagnostics);
  Frontend(const Frontend&) = delete;
  Frontend& operator=(const Frontend&) = delete;
  ~Frontend();

  const Program& program() const { return program_; }
  // The constants that a query can name.
  std::vector<std::string> visible_names();
  // These two leave out the standard library, since a running program cannot grow.
  std::optional<ConstantId> find(std::string_view name) const;
  const Scope& query_scope() const;
  // Null if the library has no such constant, or a query cannot name it.
  const ConstantEntry* library_constant(std::string_view name);
  // Of the built-ins and the library that a query can name, in the order of the source.
  std::vector<Offer> offers();
  // Whether the text reaches the full stop of a query.
  bool is_complete(std::string_view text) const;
  // Null if an error was reported.
  std::unique_ptr<OwnedPhrase> read(std::string name, std::string_view text, PhraseKind kind,
                                    Diagnostics& diagnostics);
  // The untyped term of a file that begins at the offset. The phrase points into the file.
  std::unique_ptr<OwnedPhrase> read_from(const Source& file, std::uint32_t offset,
                                         Diagnostics& diagnostics);
  // The query, with `value` written wherever it has that free variable. An error if it has none.
  std::string with_value(std::string name, std::string_view query, std::string_view variable,
                         std::string_view value, Diagnostics& diagnostics);

 private:
  TermSyntax* parse_untyped(const std::vector<Token>& tokens, Arena& arena);
  TermSyntax* parse_as_prolog(const Source& source, Arena& arena);
  Type* read_untyped(const Source& source, std::optional<std::uint32_t> offset, Draft& draft,
                     Diagnostics& diagnostics);
  Type* read_typed(const Source& source, PhraseKind kind, Draft& draft, Diagnostics& diagnostics);
  void elaborate(Draft& draft, Type* type, PhraseKind kind, OwnedPhrase& result,
                 Diagnostics& diagnostics);

  Program program_;
  Arena arena_{program_.allowance};
  std::vector<std::unique_ptr<Unit>> units_;
  HiddenNames hidden_names_;
  Scope primitives_;
  Scope prelude_;
  StandardLibrary library_;
  Scope query_scope_;
  // The constants of all the untyped terms so far.
  Scope untyped_scope_;
  // Null unless the program is in that dialect.
  std::unique_ptr<ElpiLoader> elpi_;
};

}  // namespace lamprey::front
