// The predicates that the table of built-ins names for input, output and the system.
#include <fmt/format.h>

#include <chrono>
#include <iostream>

#include "platform/processes.hpp"
#include "runtime/builtins/builtins.hpp"
#include "runtime/builtins/primitives.hpp"
#include "runtime/builtins/tries.hpp"

namespace lamprey {
namespace {

// The name or the text of a stream that is about to be opened.
std::string to_open(const BuiltinCall& call) {
  std::string name(call.string(0));
  if (!is_variable(call.value(1))) call.wrong(1, "an unbound variable for the stream");
  return name;
}

InputStream not_at_end(const BuiltinCall& call, InputStream stream) {
  if (!stream.peek()) call.raise(fmt::format("is at the end of {}", call.subject()));
  return stream;
}

bool write_text(std::ostream& sink, std::string_view text) {
  write_bytes(sink, text);
  return true;
}

namespace predicate {

using namespace primitive;

bool halt(BuiltinCall& /*call*/) { throw Stopped(true); }
bool stop(BuiltinCall& /*call*/) { throw Stopped(false); }
bool unsupported(BuiltinCall& call) { call.raise("is not supported"); }

bool open_in(BuiltinCall& call) { return call.give(1, call.streams().open_input(to_open(call))); }
bool open_string(BuiltinCall& call) {
  return call.give(1, call.streams().open_string(to_open(call)));
}
bool open_out(BuiltinCall& call) {
  return call.give(1, call.streams().open_output(to_open(call), false));
}
bool open_append(BuiltinCall& call) {
  return call.give(1, call.streams().open_output(to_open(call), true));
}

bool close_in(BuiltinCall& call) {
  call.input(0);
  call.streams().close(call.value(0));
  return true;
}

bool close_out(BuiltinCall& call) {
  call.output(0);
  call.streams().close(call.value(0));
  return true;
}

bool flush(BuiltinCall& call) {
  flush_bytes(call.output(0));
  return true;
}

bool print(BuiltinCall& call) {
  std::ostream& sink = call.standard_output();
  return write_text(sink, call.string(0));
}

bool output(BuiltinCall& call) {
  std::ostream& sink = call.output(0);
  return write_text(sink, call.string(1));
}

// Programs written for Teyjus give printterm a lone string in order to quote text whose escapes are
// already spelt out, such as a literal that they compile. Its backslashes must not be doubled.
bool print_term(BuiltinCall& call) {
  std::ostream& sink = call.output(0);
  const Term term = call.value(1);
  return write_text(sink, is_box(term, BoxKind::String) ? string_literal(bytes_of(term), false)
                                                        : call.printer().print(term));
}

bool input(BuiltinCall& call) {
  const InputStream stream = call.input(0);
  const std::int64_t count = call.integer(1);
  if (count < 0) call.wrong(1, "a count that is not negative");
  return call.give(
      2, count == 0 ? "" : not_at_end(call, stream).read(static_cast<std::size_t>(count)));
}

bool input_line(BuiltinCall& call) {
  return call.give(1, not_at_end(call, call.input(0)).read_line());
}
bool lookahead(BuiltinCall& call) {
  return call.give(1, std::string(1, *not_at_end(call, call.input(0)).peek()));
}
bool eof(BuiltinCall& call) { return !call.input(0).peek(); }

bool term_to_string(BuiltinCall& call) { return call.give(1, call.printer().print(call.value(0))); }
bool string_to_term(BuiltinCall& call) { return call.give_parsed(1, call.string(0)); }
bool read_term(BuiltinCall& call) {
  return call.give_parsed(1, not_at_end(call, call.input(0)).read_sentence());
}
bool read(BuiltinCall& call) {
  return call.give_parsed(0, not_at_end(call, call.standard_input()).read_sentence());
}

bool environment_variable(BuiltinCall& call) {
  const std::optional<std::string> found = platform::environment_variable(call.c_string(0));
  if (!found) call.raise(fmt::format("finds no variable {}", call.mention(0)));
  return call.give(1, *found);
}

// The command writes to the process's own output only if the program does.
bool shell(BuiltinCall& call) {
  const std::string command = call.c_string(0);
  std::ostream& sink = call.standard().output;
  call.streams().flush_files();
  flush_bytes(sink);
  return call.give(1, call.commands().run(command, &sink == &std::cout ? nullptr : &sink));
}

bool clock_time(BuiltinCall& call) {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  const std::int64_t micro = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
  return call.give(0, micro / 1'000'000) && call.give(1, micro % 1'000'000);
}

bool is_set(BuiltinCall& call) {
  return platform::environment_variable(call.c_string(0)).has_value();
}

}  // namespace predicate

constexpr auto kPredicates = [] {
  std::array<bool (*)(BuiltinCall&), front::kBuiltins.size()> predicates{};
#define LAMPREY_ENTER(id, name, type, implementation, ...) \
  predicates[raw(front::ConstantId::id)] = predicate::implementation;
  LAMPREY_BUILTIN_PREDICATES(LAMPREY_ENTER)
#undef LAMPREY_ENTER
  return predicates;
}();

}  // namespace

bool run_predicate(front::ConstantId id, BuiltinCall& call) { return kPredicates[raw(id)](call); }

}  // namespace lamprey
