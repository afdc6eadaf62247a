// The kinds and constants that every program starts with. One row says all that there is to say of
// a built-in: its table is its class, and its last columns set fields of Builtin.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "parser/operator.hpp"

// name in C++, name in λProlog, arity
#define LAMPREY_BUILTIN_KINDS(X) \
  X(Arrow, "->", 2)              \
  X(O, "o", 0)                   \
  X(Int, "int", 0)               \
  X(Real, "real", 0)             \
  X(String, "string", 0)         \
  X(InStream, "in_stream", 0)    \
  X(OutStream, "out_stream", 0)  \
  X(List, "list", 1)

// clang-format off
// Connectives, relations and data, which the compiler deals with itself.
// name in C++, name in λProlog, type, fields
#define LAMPREY_BUILTIN_FORMS(X) \
  X(If,           ":-", "o -> o -> o", .op = {InfixLeft, 0}, .is_core = true) \
  X(Or,           ";", "o -> o -> o", .op = {InfixLeft, 100}, .is_core = true) \
  X(And,          ",", "o -> o -> o", .op = {InfixLeft, 110}, .is_core = true) \
  X(Ampersand,    "&", "o -> o -> o", .op = {InfixRight, 120}, .is_core = true) \
  X(Implies,      "=>", "o -> o -> o", .op = {InfixRight, 130}, .is_core = true) \
  X(Pi,           "pi", "(A -> o) -> o", .is_core = true, .needs_type = true) \
  X(Sigma,        "sigma", "(A -> o) -> o", .is_core = true, .needs_type = true) \
  X(Cut,          "!", "o", .is_core = true) \
  X(True,         "true", "o", .is_core = true) \
  X(Fail,         "fail", "o", .is_core = true) \
  X(Not,          "not", "o -> o", .is_core = true) \
  X(Solve,        "solve", "o -> o", .is_core = true) \
  X(Equal,        "=", "A -> A -> o", .op = {Infix, 130}, .is_core = true) \
  X(Is,           "is", "A -> A -> o", .op = {Infix, 130}, .is_core = true) \
  X(Less,         "<", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true) \
  X(LessEqual,    "<=", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true, .alias = "=<") \
  X(Greater,      ">", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true) \
  X(GreaterEqual, ">=", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true) \
  X(Nil,          "nil", "list A", .is_core = true) \
  X(Cons,         "::", "A -> list A -> list A", .op = {InfixRight, 140}, .is_core = true) \
  X(StdIn,        "std_in", "in_stream", .stream = kStdIn) \
  X(StdOut,       "std_out", "out_stream", .stream = kStdOut) \
  X(StdErr,       "std_err", "out_stream", .stream = kStdErr)

// What `is` and the comparisons compute.
// name in C++, name in λProlog, type, function in runtime/builtins/functions.cpp, fields
#define LAMPREY_BUILTIN_FUNCTIONS(X) \
  X(Add,          "+", "A -> A -> A", sum, .op = {InfixLeft, 150}, .overload = Numeric, .is_core = true) \
  X(Subtract,     "-", "A -> A -> A", difference, .op = {InfixLeft, 150}, .overload = Numeric, .is_core = true) \
  X(Multiply,     "*", "A -> A -> A", product, .op = {InfixLeft, 160}, .overload = Numeric, .is_core = true) \
  X(Divide,       "/", "real -> real -> real", real_quotient, .op = {InfixLeft, 160}, .is_core = true) \
  X(Negate,       "~", "A -> A", opposite, .op = {Prefix, 256}, .overload = Numeric, .is_core = true) \
  X(Div,          "div", "int -> int -> int", quotient, .op = {InfixLeft, 160}, .is_core = true) \
  X(Mod,          "mod", "int -> int -> int", modulus, .op = {InfixLeft, 160}) \
  X(Abs,          "abs", "A -> A", magnitude, .overload = Numeric) \
  X(Sqrt,         "sqrt", "real -> real", square_root) \
  X(Ln,           "ln", "real -> real", logarithm) \
  X(Sin,          "sin", "real -> real", sine) \
  X(Cos,          "cos", "real -> real", cosine) \
  X(Arctan,       "arctan", "real -> real", arctangent) \
  X(Floor,        "floor", "real -> int", rounded_down) \
  X(Ceil,         "ceil", "real -> int", rounded_up) \
  X(Truncate,     "truncate", "real -> int", truncated) \
  X(IntToReal,    "int_to_real", "int -> real", as_real) \
  X(Concatenate,  "^", "string -> string -> string", joined, .op = {InfixLeft, 150}) \
  X(Size,         "size", "string -> int", length) \
  X(Substring,    "substring", "string -> int -> int -> string", substring) \
  X(StringToInt,  "string_to_int", "string -> int", first_byte) \
  X(Chr,          "chr", "int -> string", one_byte) \
  X(IntToString,  "int_to_string", "int -> string", integer_text) \
  X(RealToString, "real_to_string", "real -> string", text_of_real)

// name in C++, name in λProlog, type, function in runtime/builtins/predicates.cpp, fields
#define LAMPREY_BUILTIN_PREDICATES(X) \
  X(Halt,         "halt", "o", halt, .is_core = true) \
  X(Stop,         "stop", "o", stop, .is_core = true) \
  X(OpenIn,       "open_in", "string -> in_stream -> o", open_in, .leaves_sandbox = true) \
  X(OpenString,   "open_string", "string -> in_stream -> o", open_string) \
  X(OpenOut,      "open_out", "string -> out_stream -> o", open_out, .leaves_sandbox = true) \
  X(OpenAppend,   "open_append", "string -> out_stream -> o", open_append, .leaves_sandbox = true) \
  X(OpenSocket,   "open_socket", "string -> int -> in_stream -> out_stream -> o", unsupported) \
  X(CloseIn,      "close_in", "in_stream -> o", close_in) \
  X(CloseOut,     "close_out", "out_stream -> o", close_out) \
  X(Flush,        "flush", "out_stream -> o", flush) \
  X(Print,        "print", "string -> o", print) \
  X(Output,       "output", "out_stream -> string -> o", output) \
  X(Input,        "input", "in_stream -> int -> string -> o", input) \
  X(InputLine,    "input_line", "in_stream -> string -> o", input_line) \
  X(Lookahead,    "lookahead", "in_stream -> string -> o", lookahead) \
  X(Eof,          "eof", "in_stream -> o", eof) \
  X(PrintTerm,    "printterm", "out_stream -> A -> o", print_term) \
  X(TermToString, "term_to_string", "A -> string -> o", term_to_string) \
  X(StringToTerm, "string_to_term", "string -> A -> o", string_to_term, .needs_type = true, .reads_term = true) \
  X(ReadTerm,     "readterm", "in_stream -> A -> o", read_term, .needs_type = true, .reads_term = true) \
  X(Read,         "read", "A -> o", read, .needs_type = true, .reads_term = true) \
  X(Getenv,       "getenv", "string -> string -> o", environment_variable, .leaves_sandbox = true) \
  X(System,       "system", "string -> int -> o", shell, .leaves_sandbox = true) \
  X(Time,         "time", "int -> int -> o", clock_time)
// clang-format on

namespace lamprey::front {

// Kinds and constants share one numbering, since types are terms at run time.
enum class ConstantId : std::uint32_t {
#define LAMPREY_ENUMERATE(id, ...) id,
  LAMPREY_BUILTIN_KINDS(LAMPREY_ENUMERATE) LAMPREY_BUILTIN_FORMS(LAMPREY_ENUMERATE)
      LAMPREY_BUILTIN_FUNCTIONS(LAMPREY_ENUMERATE) LAMPREY_BUILTIN_PREDICATES(LAMPREY_ENUMERATE)
#undef LAMPREY_ENUMERATE
          FirstDeclared
};

// What the one type variable of a constant may be: anything; int or real; those or string.
enum class Overload : std::uint8_t { None, Numeric, Ordered };

// The numbers of the streams that are open from the start.
constexpr std::uint64_t kStdIn = 0;
constexpr std::uint64_t kStdOut = 1;
constexpr std::uint64_t kStdErr = 2;

struct Builtin {
  enum class Class : std::uint8_t { Kind, Form, Function, Predicate };

  // Of a function or a predicate, whose arguments are never functions.
  constexpr std::size_t arity() const {
    std::size_t arrows = 0;
    for (const char c : type) arrows += c == '>' ? 1 : 0;
    return arrows;
  }

  Class sort;
  std::string_view name;
  std::string_view type{};
  // Of a kind.
  std::uint32_t parameters = 0;
  Operator op{};
  Overload overload = Overload::None;
  // No signature may declare its name again.
  bool is_core = false;
  std::string_view alias{};
  std::optional<std::uint64_t> stream{};
  // The instance of its type variable follows its arguments.
  bool needs_type = false;
  // It can make any term of the program's global constants.
  bool reads_term = false;
  // It touches files, the environment or the shell, which --sandbox forbids.
  bool leaves_sandbox = false;
};

// By ConstantId.
inline constexpr auto kBuiltins = [] {
  using enum Fixity;
  constexpr Overload Numeric = Overload::Numeric;
  constexpr Overload Ordered = Overload::Ordered;
#define LAMPREY_ROW(class_, name_, ...) \
  Builtin{.sort = Builtin::Class::class_, .name = name_, __VA_ARGS__},
#define LAMPREY_KIND(id, name, arity) LAMPREY_ROW(Kind, name, .parameters = arity)
#define LAMPREY_FORM(id, name, type_, ...) LAMPREY_ROW(Form, name, .type = type_, __VA_ARGS__)
#define LAMPREY_FUNCTION(id, name, type_, function, ...) \
  LAMPREY_ROW(Function, name, .type = type_, __VA_ARGS__)
#define LAMPREY_PREDICATE(id, name, type_, function, ...) \
  LAMPREY_ROW(Predicate, name, .type = type_, __VA_ARGS__)
  return std::array{LAMPREY_BUILTIN_KINDS(LAMPREY_KIND) LAMPREY_BUILTIN_FORMS(LAMPREY_FORM)
                        LAMPREY_BUILTIN_FUNCTIONS(LAMPREY_FUNCTION)
                            LAMPREY_BUILTIN_PREDICATES(LAMPREY_PREDICATE)};
#undef LAMPREY_PREDICATE
#undef LAMPREY_FUNCTION
#undef LAMPREY_FORM
#undef LAMPREY_KIND
#undef LAMPREY_ROW
}();

inline constexpr Builtin kNoBuiltin{Builtin::Class::Form, ""};

// For a constant that is no built-in, a row that says nothing.
constexpr const Builtin& builtin_of(ConstantId id) {
  const auto row = static_cast<std::size_t>(id);
  return row < kBuiltins.size() ? kBuiltins[row] : kNoBuiltin;
}

// 0 for a constant that is not a function.
inline std::size_t function_arity(ConstantId id) {
  static constexpr auto kArities = [] {
    std::array<std::uint8_t, kBuiltins.size()> arities{};
    for (std::size_t i = 0; i < arities.size(); ++i) {
      if (kBuiltins[i].sort == Builtin::Class::Function)
        arities[i] = static_cast<std::uint8_t>(kBuiltins[i].arity());
    }
    return arities;
  }();
  const auto row = static_cast<std::size_t>(id);
  return row < kArities.size() ? kArities[row] : 0;
}

}  // namespace lamprey::front
