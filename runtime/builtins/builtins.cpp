#include "runtime/builtins/builtins.hpp"

#include <fmt/format.h>

#include <ostream>

#include "runtime/builtins/term_parts.hpp"
#include "runtime/compiler/encoder.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

Builtins::Builtins(const Host& host, const Image& image, Unifier& unifier)
    : host_(host),
      image_(image),
      unifier_(unifier),
      streams_(host.streams, image.heap),
      printer_(unifier.store(), image, [this](Term stream) { return streams_.describe(stream); }),
      answers_(unifier.store(), streams_),
      shelves_(image.heap, answers_),
      order_(unifier.store(), image),
      commands_(image.heap.watchdog()) {}

bool Builtins::run(front::ConstantId id, std::span<const Term> arguments, Universe universe) {
  constexpr front::ConstantId kFirstForeign = front::ConstantId::FirstDeclared;
  if (id >= kFirstForeign) {
    std::vector<Term> plain(arguments.begin(), arguments.end());
    for (Term& argument : plain) {
      if (image_.program.has_wildcards) argument = without_wildcards(unifier_, argument, universe);
    }
    return host_.foreign(raw(id) - raw(kFirstForeign), plain);
  }
  BuiltinCall call(*this, id, arguments, universe);
  if (host_.options.sandbox && front::builtin_of(id).leaves_sandbox)
    call.raise(fmt::format("is not allowed with --sandbox; it was given {}", call.subject()));
  try {
    return run_predicate(id, call);
  } catch (const std::system_error& error) {
    // A signal that breaks off a write is the real cause.
    image_.heap.watchdog().check();
    call.raise(fmt::format("failed on {}: {}", call.subject(), error.code().message()));
  }
}

LAMPREY_FLATTEN Term BuiltinCall::value(std::size_t i) const {
  const Term term = store().reducer.head_normalize(arguments_[i]);
  return store().program_has_wildcards() && is_marked(term) ? open_marked(store(), term, universe_)
                                                            : term;
}

Term BuiltinCall::plain(std::size_t i) const {
  const bool may_have_some = store().program_has_wildcards() && store().may_meet_wildcards();
  return may_have_some ? without_wildcards(builtins_.unifier_, arguments_[i], universe_) : value(i);
}

std::string_view BuiltinCall::string(std::size_t i) const {
  if (!is_box(value(i), BoxKind::String)) wrong(i, "a string");
  return bytes_of(value(i));
}

std::string BuiltinCall::c_string(std::size_t i) const {
  if (string(i).find('\0') != std::string_view::npos) wrong(i, "a string without a zero byte");
  return std::string(string(i));
}

std::int64_t BuiltinCall::integer(std::size_t i) const {
  if (!is_integer(value(i))) wrong(i, "an integer");
  return integer_of(value(i));
}

InputStream BuiltinCall::input(std::size_t i) const {
  const std::optional<InputStream> stream =
      value(i).is(AtomKind::Stream) ? streams().input(value(i)) : std::nullopt;
  if (!stream) wrong(i, "an open input stream");
  return *stream;
}

std::ostream& BuiltinCall::output(std::size_t i) const {
  std::ostream* sink = value(i).is(AtomKind::Stream) ? streams().output(value(i)) : nullptr;
  if (sink == nullptr) wrong(i, "an open output stream");
  return *sink;
}

InputStream BuiltinCall::standard_input() {
  implied_stream_ = "std_in";
  const std::optional<InputStream> stream = streams().input(Term::stream(front::kStdIn));
  if (!stream) raise("needs std_in, which is closed");
  return *stream;
}

std::ostream& BuiltinCall::standard_output() {
  implied_stream_ = "std_out";
  std::ostream* sink = streams().output(Term::stream(front::kStdOut));
  if (sink == nullptr) raise("needs std_out, which is closed");
  return *sink;
}

bool BuiltinCall::give_parsed(std::size_t i, std::string_view text) const {
  front::Diagnostics diagnostics;
  const auto read = builtins_.host_.frontend.read(fmt::format("<{}>", front::builtin_of(id_).name),
                                                  text, front::PhraseKind::Input, diagnostics);
  if (!read) {
    for (const front::Diagnostic& diagnostic : diagnostics.all())
      standard().errors << diagnostic.text();
    return false;
  }
  const BuiltPhrase built = build_phrase(builtins_.image_, read->phrase, universe_);
  return give(arguments_.size() - 1, built.type) && give(i, built.term);
}

void BuiltinCall::wrong(std::size_t i, std::string_view wanted) const {
  raise(fmt::format("needs {}, but argument {} is {}{}", wanted, i + 1,
                    is_variable(value(i)) ? "the unbound variable " : "", mention(i)));
}

void BuiltinCall::raise(std::string_view problem) const {
  throw RuntimeError(fmt::format("'{}' {}", image().program[id_].name, problem));
}

}  // namespace lamprey
