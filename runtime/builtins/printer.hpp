// Writes terms in β-normal form, so that they read back, but for the digits of a real.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "runtime/code/image.hpp"
#include "unify/store.hpp"

namespace lamprey {

// Between quotes, with escapes for all that is not printable UTF-8.
std::string string_literal(std::string_view bytes, bool escape_backslashes = true);
// With six decimals, or with an exponent if those would all be 0.
std::string real_text(double value);

class Printer {
 public:
  struct Extent {
    std::size_t offset;
    std::size_t length;
  };
  // Lets the collector run between two head normalisations. It is given the parts of the term that
  // are not yet written, and updates them.
  struct Collection {
    std::function<bool()> is_due;
    std::function<void(std::span<Term>)> collect;
  };
  struct Style {
    // Names an unbound variable. By default it gets a label, `_1`, `_2`, ..., that stays with it.
    std::function<std::string(Term* variable)> variable;
    // Names that a bound variable must not take.
    const std::unordered_set<std::string>* taken = nullptr;
    // A `pi` constant is followed by its universe, so that it has one name in every term.
    bool number_locals = false;
    // Longer text is cut short.
    std::size_t most_bytes = SIZE_MAX;
    // [1, 2] for 1 :: 2 :: nil.
    bool bracket_lists = false;
    // For people to read, as Elpi's `print` writes: a string has no quotes, variables are X0, X1,
    // and `pi` constants and then bound names c0, c1. It holds the newest universe.
    std::optional<Universe> plainly{};
    // If not null, it is told where in the text the name of each unbound variable stands.
    std::vector<Extent>* variable_extents = nullptr;
    // An abstraction is written "λx1. t".
    bool with_lambdas = false;
    // Only for a term without private or `pi` constants, which is never written twice.
    const Collection* collection = nullptr;
  };
  using Names = std::vector<std::pair<Term, std::string_view>>;
  using StreamNamer = std::function<std::string(Term)>;

  Printer(Store& store, const Image& image, StreamNamer stream_namer)
      : store_(store), image_(image), stream_namer_(std::move(stream_namer)) {}

  std::string print(Term term, const Style& style);
  std::string print(Term term) { return print(term, Style{}); }
  // Short and in quotes, for a message.
  std::string mention(Term term);
  // For a message that is not shown after all: the labels that it gave will be given again.
  void take_back_mention() {
    if (last_mention_) labels_ = std::exchange(last_mention_, std::nullopt)->labels_before;
  }
  // The message with its last mention written again, now that these variables have names.
  std::string with_names(std::string message, const Names& names);
  // Gives mention() the name of a variable, or an empty one if it has none.
  void name_variables_by(std::function<std::string(const Term*)> namer) {
    variable_namer_ = std::move(namer);
  }
  // That name, or else its label.
  std::string name_or_label(Term* variable);

 private:
  class Writer;

  struct Mention {
    Term term;
    std::string text;
    std::int64_t labels_before;
  };

  std::string quote(Term term, const Names& names);
  std::int64_t label_number(Term* variable);
  std::string label(Term* variable) { return "_" + std::to_string(label_number(variable)); }

  Store& store_;
  const Image& image_;
  StreamNamer stream_namer_;
  std::function<std::string(const Term*)> variable_namer_;
  std::int64_t labels_ = 0;
  std::optional<Mention> last_mention_;
};

}  // namespace lamprey
