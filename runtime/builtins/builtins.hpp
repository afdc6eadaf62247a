// What the built-in predicates work with: the world around a query, and the arguments of one call.
#pragma once

#include <random>

#include "lamprey/options.hpp"
#include "parser/frontend/frontend.hpp"
#include "runtime/builtins/answer_bags.hpp"
#include "runtime/builtins/command.hpp"
#include "runtime/builtins/printer.hpp"
#include "runtime/builtins/regex.hpp"
#include "runtime/builtins/shelves.hpp"
#include "runtime/builtins/streams.hpp"
#include "runtime/builtins/term_order.hpp"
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
  Builtins(const Host& host, const Image& image, Unifier& unifier);

  // The arguments are followed by the type, for those that need it.
  bool run(front::ConstantId id, std::span<const Term> arguments, Universe universe);

  Printer& printer() { return printer_; }
  Streams& streams() { return streams_; }
  AnswerBags& answers() { return answers_; }
  Shelves& shelves() { return shelves_; }

 private:
  friend class BuiltinCall;

  const Host& host_;
  const Image& image_;
  Unifier& unifier_;
  Streams streams_;
  Printer printer_;
  AnswerBags answers_;
  Shelves shelves_;
  TermOrder order_;
  Commands commands_;
  RegexCache regexes_;
  std::int64_t last_integer_ = 0;
  // Every query starts with the same seed, so that its answers and counts repeat.
  std::minstd_rand random_;
};

// Arguments are counted from 0. One of the wrong sort raises an error that names the built-in.
class BuiltinCall {
 public:
  BuiltinCall(Builtins& builtins, front::ConstantId id, std::span<const Term> arguments,
              Universe universe)
      : builtins_(builtins), id_(id), arguments_(arguments), universe_(universe) {}

  Term argument(std::size_t i) const { return arguments_[i]; }
  // Head-normalised, and with no wildcard at its top.
  Term value(std::size_t i) const;
  // With no wildcard anywhere.
  Term plain(std::size_t i) const;
  std::string_view string(std::size_t i) const;
  // For the system, which ends a text at a zero byte.
  std::string c_string(std::size_t i) const;
  std::int64_t integer(std::size_t i) const;
  InputStream input(std::size_t i) const;
  std::ostream& output(std::size_t i) const;
  InputStream standard_input();
  std::ostream& standard_output();

  bool give(std::size_t i, Term term) const {
    return builtins_.unifier_.unify(arguments_[i], term);
  }
  bool give(std::size_t i, std::string_view text) const { return give(i, heap().string(text)); }
  bool give(std::size_t i, std::int64_t number) const { return give(i, heap().integer(number)); }
  // Gives the term that the text spells. If it spells none, this says why and fails.
  bool give_parsed(std::size_t i, std::string_view text) const;

  // How a message refers to an argument, and to the stream, file or command that the call is about.
  std::string mention(std::size_t i) const { return printer().mention(arguments_[i]); }
  std::string subject() const {
    return implied_stream_.empty() ? mention(0) : std::string(implied_stream_);
  }
  [[noreturn]] void wrong(std::size_t i, std::string_view wanted) const;
  [[noreturn]] void raise(std::string_view problem) const;

  Universe universe() const { return universe_; }
  std::int64_t& last_integer() const { return builtins_.last_integer_; }
  std::minstd_rand& random() const { return builtins_.random_; }
  Heap& heap() const { return builtins_.image_.heap; }
  Store& store() const { return builtins_.unifier_.store(); }
  const Image& image() const { return builtins_.image_; }
  AnswerBags& answers() const { return builtins_.answers_; }
  Shelves& shelves() const { return builtins_.shelves_; }
  TermOrder& order() const { return builtins_.order_; }
  OccursCheck& occurs() const { return builtins_.unifier_.occurs(); }
  Commands& commands() const { return builtins_.commands_; }
  RegexCache& regexes() const { return builtins_.regexes_; }
  Streams& streams() const { return builtins_.streams_; }
  Printer& printer() const { return builtins_.printer_; }
  const StandardStreams& standard() const { return builtins_.host_.streams; }

 private:
  Builtins& builtins_;
  front::ConstantId id_;
  std::span<const Term> arguments_;
  Universe universe_;
  std::string_view implied_stream_;
};

// Runs the function that the table of built-ins names for that predicate.
bool run_predicate(front::ConstantId id, BuiltinCall& call);

}  // namespace lamprey
