// Errors and warnings about source text.
#pragma once

#include <exception>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "parser/text/source.hpp"

namespace lamprey::front {

// Advice is a warning that is shown only when it is asked for.
enum class Severity : std::uint8_t { Error, Warning, Advice };

// Ends the work on one declaration or clause; the next one is still read.
struct Refusal : std::exception {
  Refusal(Place place, std::string message, std::string hint = "")
      : place(place), message(std::move(message)), hint(std::move(hint)) {}
  const char* what() const noexcept override { return message.c_str(); }

  Place place;
  std::string message;
  std::string hint;
};

// Holds no reference to its source.
struct Diagnostic {
  // As a compiler would write it.
  std::string text() const;

  Severity severity;
  // FILE:LINE:COLUMN, or empty.
  std::string place;
  std::string message;
  // The source line with a caret below it, and the hint. Each line ends in LF.
  std::string detail;
  // Of the place, in characters.
  std::size_t length = 0;
};

class Diagnostics {
 public:
  explicit Diagnostics(bool with_advice = false) : with_advice_(with_advice) {}

  void add(Severity severity, Place place, const std::string& message,
           const std::string& hint = "");
  void add(const Refusal& refusal) {
    add(Severity::Error, refusal.place, refusal.message, refusal.hint);
  }

  // Runs one piece of work and records its refusal, if any.
  template <typename Work>
  void attempt(Work&& work) {
    if (errors_ > kMostErrors) return;
    try {
      work();
    } catch (const Refusal& refusal) {
      add(refusal);
    }
  }

  bool wants_advice() const { return with_advice_; }
  bool wants_warnings() const { return warnings_ < kMostWarnings; }
  bool has_errors() const { return errors_ > 0; }
  // Counts repeats too, which all() leaves out.
  std::size_t errors() const { return refusals_; }
  const std::vector<Diagnostic>& all() const { return all_; }

 private:
  static constexpr std::size_t kMostErrors = 30;
  static constexpr std::size_t kMostWarnings = 500;

  bool with_advice_;
  std::size_t refusals_ = 0;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  std::vector<Diagnostic> all_;
  // A module that is accumulated twice is checked twice.
  std::set<std::tuple<const Source*, std::uint32_t, std::string>> reported_;
};

// The source line with a caret below the place. Each line ends in LF.
std::string excerpt(const Place& place);

// The length of the character that begins the text, or 0 if it is a control or malformed.
std::size_t printable_length(std::string_view text);
// Text that is safe to show on a terminal: control bytes and malformed UTF-8 become `?`.
std::string printable(std::string_view text);
// The same, on one line, in quotes, and cut short if it is long.
std::string in_quotes(std::string_view text);

// "did you mean 'x'?" for the candidate nearest to `name`, or empty if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates);

}  // namespace lamprey::front
