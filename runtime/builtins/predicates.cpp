#include "runtime/builtins/predicates.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <iostream>

#include "runtime/compiler/encoder.hpp"

namespace lamprey {

using enum front::ConstantId;

Builtins::Builtins(const Host& host, Image& image, Unifier& unifier)
    : host_(host),
      image_(image),
      unifier_(unifier),
      streams_(host.streams, image.heap.budget()),
      printer_(unifier.store(), image, [this](Term stream) { return streams_.describe(stream); }) {}

bool Builtins::run(front::ConstantId id, std::span<const Term> arguments, Universe universe) {
  if (id >= FirstDeclared) return host_.foreign(raw(id) - raw(FirstDeclared), arguments);
  id_ = id;
  arguments_ = arguments;
  universe_ = universe;
  try {
    return dispatch();
  } catch (const std::system_error& error) {
    const bool is_implied = id == Print || id == Read;
    raise(fmt::format(
        "failed on {}: {}",
        is_implied ? (id == Print ? "std_out" : "std_in") : printer_.mention(arguments[0]),
        error.code().message()));
  }
}

bool Builtins::dispatch() {
  switch (id_) {
    case Halt:
    case Stop: throw Stopped(id_ == Halt);
    case OpenIn:
    case OpenString:
    case OpenOut:
    case OpenAppend: return open();
    case OpenSocket: raise("is not supported");
    case CloseOut:
    case Flush:
    case Print:
    case Output:
    case PrintTerm: return write_output();
    case TermToString: return give(1, printer_.print(arguments_[0]));
    case StringToTerm: return parse(string_at(0), arguments_[1], arguments_[2]);
    case Getenv: {
      refuse_in_sandbox();
      const char* found =
          std::getenv(std::string(string_at(0)).c_str());  // NOLINT(concurrency-mt-unsafe)
      if (found == nullptr)
        raise(fmt::format("finds no variable {}", printer_.mention(arguments_[0])));
      return give(1, found);
    }
    case System: return run_command();
    case Time: {
      const auto now = std::chrono::system_clock::now().time_since_epoch();
      const std::int64_t micro = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
      return give(0, micro / 1'000'000) && give(1, micro % 1'000'000);
    }
    default: return read_input();
  }
}

bool Builtins::open() {
  constexpr std::size_t kCellsPerStream = 1024;
  if (id_ != OpenString) refuse_in_sandbox();
  const std::string name(string_at(0));
  if (!is_variable(value(1))) wrong(1, "an unbound variable for the stream");
  stream_cells_ += kCellsPerStream + name.size() / 4;
  if (id_ == OpenString) return unifier_.unify(arguments_[1], streams_.open_string(name));
  return unifier_.unify(arguments_[1], id_ == OpenIn
                                           ? streams_.open_input(name)
                                           : streams_.open_output(name, id_ == OpenAppend));
}

bool Builtins::read_input() {
  const bool is_implied = id_ == Read;
  std::optional<InputStream> standard = is_implied ? streams_.input(Term::stream(0)) : std::nullopt;
  if (is_implied && !standard) raise("needs std_in, which is closed");
  InputStream stream = is_implied ? *standard : input_at(0);
  if (id_ == CloseIn) {
    streams_.close(value(0));
    return true;
  }
  if (id_ == Input && integer_at(1) <= 0) {
    if (integer_at(1) < 0) wrong(1, "a count that is not negative");
    return give(2, "");
  }
  const std::optional<char> next = stream.peek();
  if (id_ == Eof) return !next;
  if (!next)
    raise(fmt::format("is at the end of {}",
                      is_implied ? "std_in" : printer_.mention(arguments_[0])));
  switch (id_) {
    case Input: return give(2, stream.read(static_cast<std::size_t>(integer_at(1))));
    case InputLine: return give(1, stream.read_line());
    case Lookahead: return give(1, std::string(1, *next));
    default:
      return parse(stream.read_sentence(), arguments_[is_implied ? 0 : 1], arguments_.back());
  }
}

bool Builtins::write_output() {
  std::ostream* sink = id_ == Print ? streams_.output(Term::stream(1)) : &output_at(0);
  if (sink == nullptr) raise("needs std_out, which is closed");
  switch (id_) {
    case CloseOut: streams_.close(value(0)); break;
    case Flush: flush_bytes(*sink); break;
    case PrintTerm: write_bytes(*sink, term_text(value(1))); break;
    default: write_bytes(*sink, string_at(id_ == Print ? 0 : 1));
  }
  return true;
}

// Programs written for Teyjus give printterm a lone string in order to quote text whose escapes are
// already spelt out, such as a literal that they compile. Its backslashes must not be doubled.
std::string Builtins::term_text(Term term) {
  return is_box(term, BoxKind::String) ? string_literal(bytes_of(term), false)
                                       : printer_.print(term);
}

// The command writes to the process's own output only if the program does.
bool Builtins::run_command() {
  refuse_in_sandbox();
  const std::string command(string_at(0));
  std::ostream& output = host_.streams.output;
  streams_.flush_files();
  flush_bytes(output);
  // NOLINTBEGIN(cert-env33-c, concurrency-mt-unsafe): running a shell is what `system` is for
  if (&output == &std::cout) return give(1, std::system(command.c_str()));
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> pipe(popen(command.c_str(), "r"), pclose);
  // NOLINTEND(cert-env33-c, concurrency-mt-unsafe)
  if (!pipe) throw std::system_error(errno, std::generic_category());
  std::array<char, 4096> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), pipe.get())) {
    write_bytes(output, {block.data(), count});
    image_.heap.watchdog().check();
  }
  return give(1, pclose(pipe.release()));
}

bool Builtins::parse(std::string_view text, Term result, Term type) {
  front::Diagnostics diagnostics;
  const auto read = host_.frontend.read(fmt::format("<{}>", image_.program[id_].name), text,
                                        front::PhraseKind::Input, diagnostics);
  if (!read) {
    for (const front::Diagnostic& diagnostic : diagnostics.all())
      host_.streams.errors << diagnostic.text();
    return false;
  }
  const BuiltPhrase built = build_phrase(image_, read->phrase, universe_);
  return unifier_.unify(type, built.type) && unifier_.unify(result, built.term);
}

std::string_view Builtins::string_at(std::size_t i) {
  if (!is_box(value(i), BoxKind::String)) wrong(i, "a string");
  return bytes_of(value(i));
}

std::int64_t Builtins::integer_at(std::size_t i) {
  if (!is_integer(value(i))) wrong(i, "an integer");
  return integer_of(value(i));
}

InputStream Builtins::input_at(std::size_t i) {
  std::optional<InputStream> stream =
      value(i).is(AtomKind::Stream) ? streams_.input(value(i)) : std::nullopt;
  if (!stream) wrong(i, "an open input stream");
  return *stream;
}

std::ostream& Builtins::output_at(std::size_t i) {
  std::ostream* sink = value(i).is(AtomKind::Stream) ? streams_.output(value(i)) : nullptr;
  if (sink == nullptr) wrong(i, "an open output stream");
  return *sink;
}

void Builtins::refuse_in_sandbox() {
  if (host_.options.sandbox)
    raise(fmt::format("is not allowed with --sandbox; it was given {}",
                      printer_.mention(arguments_[0])));
}

void Builtins::wrong(std::size_t i, std::string_view wanted) {
  raise(fmt::format("needs {}, but argument {} is {}{}", wanted, i + 1,
                    is_variable(value(i)) ? "the unbound variable " : "",
                    printer_.mention(arguments_[i])));
}

void Builtins::raise(std::string_view problem) const {
  throw RuntimeError(fmt::format("'{}' {}", image_.program[id_].name, problem));
}

}  // namespace lamprey
