// The kinds and constants that every program starts with. Their order is their ConstantId.
#pragma once

#include <cstdint>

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

// name in C++, name in λProlog, type, fixity, precedence
// In the types, N stands for int or real, and T for those or string.
#define LAMPREY_BUILTIN_CONSTANTS(X)                                                     \
  X(If, ":-", "o -> o -> o", InfixLeft, 0)                                               \
  X(Or, ";", "o -> o -> o", InfixLeft, 100)                                              \
  X(And, ",", "o -> o -> o", InfixLeft, 110)                                             \
  X(Ampersand, "&", "o -> o -> o", InfixRight, 120)                                      \
  X(Implies, "=>", "o -> o -> o", InfixRight, 130)                                       \
  X(Pi, "pi", "(A -> o) -> o", None, 0)                                                  \
  X(Sigma, "sigma", "(A -> o) -> o", None, 0)                                            \
  X(Cut, "!", "o", None, 0)                                                              \
  X(Equal, "=", "A -> A -> o", Infix, 130)                                               \
  X(Less, "<", "T -> T -> o", Infix, 130)                                                \
  X(Greater, ">", "T -> T -> o", Infix, 130)                                             \
  X(GreaterEqual, ">=", "T -> T -> o", Infix, 130)                                       \
  X(Nil, "nil", "list A", None, 0)                                                       \
  X(Cons, "::", "A -> list A -> list A", InfixRight, 140)                                \
  X(Add, "+", "N -> N -> N", InfixLeft, 150)                                             \
  X(Subtract, "-", "N -> N -> N", InfixLeft, 150)                                        \
  X(Multiply, "*", "N -> N -> N", InfixLeft, 160)                                        \
  X(Divide, "/", "real -> real -> real", InfixLeft, 160)                                 \
  X(Negate, "~", "N -> N", Prefix, 256)                                                  \
  X(True, "true", "o", None, 0)                                                          \
  X(Fail, "fail", "o", None, 0)                                                          \
  X(Halt, "halt", "o", None, 0)                                                          \
  X(Stop, "stop", "o", None, 0)                                                          \
  X(Not, "not", "o -> o", None, 0)                                                       \
  X(Solve, "solve", "o -> o", None, 0)                                                   \
  X(Is, "is", "A -> A -> o", Infix, 130)                                                 \
  X(LessEqual, "<=", "T -> T -> o", Infix, 130)                                          \
  X(Div, "div", "int -> int -> int", InfixLeft, 160)                                     \
  X(Mod, "mod", "int -> int -> int", InfixLeft, 160)                                     \
  X(Abs, "abs", "N -> N", None, 0)                                                       \
  X(Sqrt, "sqrt", "real -> real", None, 0)                                               \
  X(Ln, "ln", "real -> real", None, 0)                                                   \
  X(Sin, "sin", "real -> real", None, 0)                                                 \
  X(Cos, "cos", "real -> real", None, 0)                                                 \
  X(Arctan, "arctan", "real -> real", None, 0)                                           \
  X(Floor, "floor", "real -> int", None, 0)                                              \
  X(Ceil, "ceil", "real -> int", None, 0)                                                \
  X(Truncate, "truncate", "real -> int", None, 0)                                        \
  X(IntToReal, "int_to_real", "int -> real", None, 0)                                    \
  X(Concatenate, "^", "string -> string -> string", InfixLeft, 150)                      \
  X(Size, "size", "string -> int", None, 0)                                              \
  X(Substring, "substring", "string -> int -> int -> string", None, 0)                   \
  X(StringToInt, "string_to_int", "string -> int", None, 0)                              \
  X(Chr, "chr", "int -> string", None, 0)                                                \
  X(IntToString, "int_to_string", "int -> string", None, 0)                              \
  X(RealToString, "real_to_string", "real -> string", None, 0)                           \
  X(StdIn, "std_in", "in_stream", None, 0)                                               \
  X(StdOut, "std_out", "out_stream", None, 0)                                            \
  X(StdErr, "std_err", "out_stream", None, 0)                                            \
  X(OpenIn, "open_in", "string -> in_stream -> o", None, 0)                              \
  X(OpenString, "open_string", "string -> in_stream -> o", None, 0)                      \
  X(OpenOut, "open_out", "string -> out_stream -> o", None, 0)                           \
  X(OpenAppend, "open_append", "string -> out_stream -> o", None, 0)                     \
  X(OpenSocket, "open_socket", "string -> int -> in_stream -> out_stream -> o", None, 0) \
  X(CloseIn, "close_in", "in_stream -> o", None, 0)                                      \
  X(CloseOut, "close_out", "out_stream -> o", None, 0)                                   \
  X(Flush, "flush", "out_stream -> o", None, 0)                                          \
  X(Print, "print", "string -> o", None, 0)                                              \
  X(Output, "output", "out_stream -> string -> o", None, 0)                              \
  X(Input, "input", "in_stream -> int -> string -> o", None, 0)                          \
  X(InputLine, "input_line", "in_stream -> string -> o", None, 0)                        \
  X(Lookahead, "lookahead", "in_stream -> string -> o", None, 0)                         \
  X(Eof, "eof", "in_stream -> o", None, 0)                                               \
  X(PrintTerm, "printterm", "out_stream -> A -> o", None, 0)                             \
  X(TermToString, "term_to_string", "A -> string -> o", None, 0)                         \
  X(StringToTerm, "string_to_term", "string -> A -> o", None, 0)                         \
  X(ReadTerm, "readterm", "in_stream -> A -> o", None, 0)                                \
  X(Read, "read", "A -> o", None, 0)                                                     \
  X(Getenv, "getenv", "string -> string -> o", None, 0)                                  \
  X(System, "system", "string -> int -> o", None, 0)                                     \
  X(Time, "time", "int -> int -> o", None, 0)

namespace lamprey::front {

// Kinds and constants share one numbering, since types are terms at run time.
enum class ConstantId : std::uint32_t {
#define LAMPREY_ENUMERATE(id, ...) id,
  LAMPREY_BUILTIN_KINDS(LAMPREY_ENUMERATE) LAMPREY_BUILTIN_CONSTANTS(LAMPREY_ENUMERATE)
#undef LAMPREY_ENUMERATE
      FirstDeclared
};

// No signature may declare these names again.
constexpr bool is_core(ConstantId id) { return id <= ConstantId::Div; }
// What `is` and the comparisons can compute.
constexpr bool is_function(ConstantId id) {
  return (id >= ConstantId::Add && id <= ConstantId::Negate) ||
         (id >= ConstantId::Div && id <= ConstantId::RealToString);
}
constexpr bool reads_terms(ConstantId id) {
  return id >= ConstantId::StringToTerm && id <= ConstantId::Read;
}

}  // namespace lamprey::front
