// The built-in predicates that are not instructions: input, output, and the system.
#pragma once

#include "lamprey/options.hpp"
#include "parser/frontend.hpp"
#include "runtime/builtins/printer.hpp"
#include "runtime/builtins/streams.hpp"
#include "unify/unifier.hpp"

namespace lamprey {

// `stop` or `halt` was called.
struct Stopped : std::exception {
  explicit Stopped(bool halts) : halts(halts) {}
  bool halts;
};

// What a query has of the world around it.
struct Host {
  const Options& options;
  front::Frontend& frontend;
  StandardStreams streams;
  // Runs the embedding program's predicate of that number.
  std::function<bool(std::size_t, std::span<const Term>)> foreign;
  RuleObserver* rule_observer;
};

class Builtins {
 public:
  Builtins(const Host& host, Image& image, Unifier& unifier);

  // The arguments are followed by the type, for those that read a term.
  bool run(front::ConstantId id, std::span<const Term> arguments, Universe universe);

  Printer& printer() { return printer_; }
  Streams& streams() { return streams_; }
  // The memory that streams have taken since the last call, which the heap's growth does not show.
  std::size_t take_stream_cells() { return std::exchange(stream_cells_, 0); }

 private:
  bool dispatch();
  bool open();
  bool read_input();
  bool write_output();
  std::string term_text(Term term);
  bool run_command();
  bool parse(std::string_view text, Term result, Term type);

  Term value(std::size_t i) { return unifier_.store().reducer.head_normalize(arguments_[i]); }
  std::string_view string_at(std::size_t i);
  std::int64_t integer_at(std::size_t i);
  InputStream input_at(std::size_t i);
  std::ostream& output_at(std::size_t i);
  bool give(std::size_t i, std::string_view text) {
    return unifier_.unify(arguments_[i], image_.heap.string(text));
  }
  bool give(std::size_t i, std::int64_t number) {
    return unifier_.unify(arguments_[i], image_.heap.integer(number));
  }
  void refuse_in_sandbox();
  [[noreturn]] void wrong(std::size_t i, std::string_view wanted);
  [[noreturn]] void raise(std::string_view problem) const;

  const Host& host_;
  Image& image_;
  Unifier& unifier_;
  Streams streams_;
  Printer printer_;
  std::size_t stream_cells_ = 0;
  // The call that is running.
  front::ConstantId id_{};
  std::span<const Term> arguments_;
  Universe universe_{};
};

}  // namespace lamprey
