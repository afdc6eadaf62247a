// The embedding API. An engine holds one program and runs one query at a time. Engines share
// nothing, so each thread can have its own.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "lamprey/notation.hpp"
#include "lamprey/options.hpp"
#include "lamprey/reducer.hpp"
#include "lamprey/statistics.hpp"
#include "lamprey/value.hpp"

namespace lamprey {

std::string_view version();

// Text that is safe to show on one line of a terminal.
std::string printable(std::string_view text);

// Whether the text reaches the full stop of a query.
bool is_complete(std::string_view text);

struct Diagnostic {
  bool is_error = true;
  // FILE:LINE:COLUMN, or empty.
  std::string place;
  std::string message;
  // The source line with a caret below it, and a hint. Each line ends in a line break.
  std::string detail;
  // How many characters it is about, from the place on.
  std::size_t length = 0;
};

// A program or a query was refused. what() is the first error.
class SourceError : public std::runtime_error {
 public:
  explicit SourceError(std::vector<Diagnostic> diagnostics);
  // Warnings too.
  const std::vector<Diagnostic>& diagnostics() const { return *diagnostics_; }

 private:
  std::shared_ptr<const std::vector<Diagnostic>> diagnostics_;
};

struct Answer {
  struct Binding {
    std::string name;
    // The name itself, if the variable is unbound.
    std::string text;

    friend bool operator==(const Binding&, const Binding&) = default;
  };
  struct Constraint {
    std::string left;
    std::string right;
    bool is_flex_rigid = false;

    friend bool operator==(const Constraint&, const Constraint&) = default;
  };
  // A goal that `declare_constraint` has stored. A `pi` constant has its number, as in `c#1`.
  struct Suspended {
    std::string goal;
    // The variables that it waits on; "_" is the key that is common to all.
    std::vector<std::string> keys;
    // The heads of the clauses that were assumed where it was stored.
    std::vector<std::string> assumed;

    friend bool operator==(const Suspended&, const Suspended&) = default;
  };

  // For each variable of the query whose name does not start with `_`.
  std::vector<Binding> bindings;
  // The pairs that are left unsolved.
  std::vector<Constraint> constraints;
  // Some text ends in " ...", as AnswerStyle::most_bytes asked.
  bool is_abridged = false;
  // With AnswerStyle::with_shape: the same for two answers of one goal just if they differ in
  // nothing but the names of unbound variables. It is not for reading.
  std::string shape{};
  // The goals that still wait, the newest first.
  std::vector<Suspended> suspended{};

  friend bool operator==(const Answer&, const Answer&) = default;
};

struct AnswerStyle {
  // [1, 2] for 1 :: 2 :: nil.
  bool bracket_lists = false;
  // Of each term.
  std::size_t most_bytes = SIZE_MAX;
  bool with_shape = false;
};

// Of a constant, or of a kind of the library.
struct Description {
  enum class Origin : std::uint8_t { Program, Builtin, Library };

  Origin origin;
  std::string name;
  std::string type;
  // A sentence or two; empty for the program's own.
  std::string text;
};

// Where a clause of the program is written.
struct ClauseSite {
  std::string file;
  std::size_t line;
  // Of its head.
  std::size_t arity;
};

// It ends when its engine loads a program, starts another query, or is destroyed. It then has no
// more answers, but still has its statistics.
class Query {
 public:
  // Finds the next answer. Throws RuntimeError, or LimitError; either ends the query.
  bool next();
  // False if no choice is left, so that next() is sure to fail.
  bool may_have_more() const;

  // Of the answer that next() has just found; std::logic_error if there is none.
  Answer answer();
  Answer answer(const AnswerStyle& style);
  // Throws std::out_of_range unless the answer has that name.
  Value value(std::string_view variable);

  // Options::huet_depth has pruned the search, so answers may be missing.
  bool was_cut_short() const;
  // The program called `halt`. What that means for the process is up to the caller.
  bool halted() const;
  const std::vector<Diagnostic>& warnings() const;
  Statistics statistics() const;
  // Once it has ended with no answer or at a limit: what Huet's search may have had to do with
  // that.
  const std::vector<Diagnostic>& notes() const;

 private:
  friend class Engine;

  explicit Query(std::shared_ptr<Session> session) : session_(std::move(session)) {}

  std::shared_ptr<Session> session_;
};

struct Reduction {
  std::string normal_form;
  Statistics statistics;
};

// A file of bare λ-terms. It only knows where each begins: a malformed one is refused when it is
// reduced, and the others are none the worse.
class TermFile {
 public:
  // Takes the bytes as they were saved, and a name for messages.
  TermFile(std::string_view bytes, std::string name);
  // Throws SourceError if the file cannot be read.
  static TermFile read(const std::filesystem::path& path);

  std::size_t size() const;
  // FILE:LINE:COLUMN of a term.
  std::string place(std::size_t number) const;
  SourceFile source() const;

 private:
  friend class Engine;

  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

class Engine {
 public:
  // Returns whether the call succeeds. It is not retried. It may throw RuntimeError.
  using Builtin = std::function<bool(Call&)>;

  // It starts with the empty program.
  explicit Engine(Options options = {});
  ~Engine();
  Engine(Engine&& other) noexcept;
  Engine& operator=(Engine&& other) noexcept;

  // A change holds from the next query or load.
  Options& options();
  StrategyRegistry& strategies();
  // Programs that are loaded from now on can call it. The type is λProlog: "int -> string -> o".
  void define(std::string name, std::string type, Builtin builtin);

  // These replace the program and return its warnings. On SourceError the old program stays.
  std::vector<Diagnostic> load_file(const std::filesystem::path& path);
  std::vector<Diagnostic> load_string(std::string_view text, std::string name = "<program>");

  // Throws SourceError, LimitError, or std::invalid_argument if the strategy is unknown.
  Query query(std::string_view goal);
  std::string type_of(std::string_view term);
  // Normalises an untyped λ-term. `on_step` is told of each rule that is applied.
  Reduction reduce(std::string_view term, const StepWriter::Sink& on_step = {});
  // The same for a term of the file, counted from 0.
  Reduction reduce(const TermFile& file, std::size_t number, const StepWriter::Sink& on_step = {});
  // The goal, with the number in place of a free variable. Throws SourceError if it has no such
  // variable.
  std::string with_value(std::string_view goal, std::string_view variable, std::int64_t value);
  std::string disassemble();
  // The constants that a query can name, in order.
  std::vector<std::string> names();
  // Of all that a query can name: the program's own first, then the built-ins, then the library.
  std::vector<Description> descriptions();
  // The clauses of a predicate as they are written. Throws SourceError if there is none of that
  // name.
  std::string listing(std::string_view predicate);
  // The clauses that the program's own files have for a predicate of that name, even a private one.
  std::vector<ClauseSite> clause_sites(std::string_view predicate);
  // A warning for each name in Options::trace that is no predicate.
  std::vector<Diagnostic> check_trace();
  // Drops what queries have taken from std_in but not used, as when Options::input changes.
  void discard_input();
  // As the function of that name, in the dialect of the program.
  bool is_complete(std::string_view text);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace lamprey
