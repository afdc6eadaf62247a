// The kinds and constants that every program starts with. One row says all that there is to say of
// a built-in: its table is its class, and its last columns set fields of Builtin.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "parser/syntax/operator.hpp"

// clang-format off
// name in C++, name in λProlog, arity, fields
#define LAMPREY_BUILTIN_KINDS(X) \
  X(Arrow,     "->", 2) \
  X(O,         "o", 0) \
  X(Int,       "int", 0) \
  X(Real,      "real", 0) \
  X(String,    "string", 0) \
  X(InStream,  "in_stream", 0) \
  X(OutStream, "out_stream", 0) \
  X(List,      "list", 1) \
  /* It agrees with every type, and is what an erased type becomes. */ \
  X(Any,       "any", 0, .is_primitive = true) \
  /* Any number of arguments of the first type, and then the second. */ \
  X(Variadic,  "variadic", 2, .is_primitive = true)

// Connectives, relations and data, which the compiler deals with itself.
// name in C++, name in λProlog, type, fields
#define LAMPREY_BUILTIN_FORMS(X) \
  X(If,           ":-", "o -> o -> o", .op = {InfixLeft, 0}, .is_core = true, \
    .help = "D :- G: the clause D holds if G does; as a goal, G :- D is D => G.") \
  X(Or,           ";", "o -> o -> o", .op = {InfixLeft, 100}, .is_core = true, \
    .help = "G ; H: G, or else H. A cut in a branch acts only on that branch.") \
  X(And,          ",", "o -> o -> o", .op = {InfixLeft, 110}, .is_core = true, .is_variadic = true, \
    .help = "G , H: G and then H.") \
  X(Ampersand,    "&", "o -> o -> o", .op = {InfixRight, 120}, .is_core = true, \
    .help = "G & H: as G , H.") \
  X(Implies,      "=>", "o -> o -> o", .op = {InfixRight, 130}, .is_core = true, \
    .help = "D => G: solves G with the clauses D before all others.") \
  X(Pi,           "pi", "(A -> o) -> o", .is_core = true, .needs_type = true, \
    .help = "pi x\\ G: solves G for a new constant x.") \
  X(Sigma,        "sigma", "(A -> o) -> o", .is_core = true, .needs_type = true, \
    .help = "sigma X\\ G: solves G for a new variable X.") \
  X(Cut,          "!", "o", .is_core = true, \
    .help = "Drops the choices made since the predicate was called.") \
  X(True,         "true", "o", .is_core = true, \
    .help = "Succeeds.") \
  X(Fail,         "fail", "o", .is_core = true, \
    .help = "Fails.") \
  X(Not,          "not", "o -> o", .is_core = true, \
    .help = "not G: G has no answer.") \
  X(Solve,        "solve", "o -> o", .is_core = true, \
    .help = "solve G: calls G; a cut in it stays inside.") \
  X(Equal,        "=", "A -> A -> o", .op = {Infix, 130}, .is_core = true, \
    .help = "X = Y: unifies X and Y.") \
  X(Is,           "is", "A -> A -> o", .op = {Infix, 130}, .is_core = true, \
    .help = "X is E: unifies X with the value of E.") \
  X(Less,         "<", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true, \
    .help = "Compares the values of two integers, reals or strings.") \
  X(LessEqual,    "<=", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true, .alias = "=<", \
    .help = "As <, or equal. It is also written =<.") \
  X(Greater,      ">", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true, \
    .help = "As <, the other way.") \
  X(GreaterEqual, ">=", "A -> A -> o", .op = {Infix, 130}, .overload = Ordered, .is_core = true, \
    .help = "As >, or equal.") \
  X(Nil,          "nil", "list A", .is_core = true, \
    .help = "The empty list, also written [].") \
  X(Cons,         "::", "A -> list A -> list A", .op = {InfixRight, 140}, .is_core = true, \
    .help = "X :: L: the list of X and then L, also written [X | L].") \
  X(StdIn,        "std_in", "in_stream", .stream = kStdIn, \
    .help = "Standard input.") \
  X(StdOut,       "std_out", "out_stream", .stream = kStdOut, \
    .help = "Standard output.") \
  X(StdErr,       "std_err", "out_stream", .stream = kStdErr, \
    .help = "Standard error.") \
  /* As ';', but a cut in the first branch also drops the second. */ \
  X(Either,       "either", "o -> o -> o", .is_core = true, .is_primitive = true) \
  /* Patterns: one that is both of its arguments, and one that matches only a flexible term. */ \
  X(Both,         "both", "A -> A -> A", .is_primitive = true) \
  X(Unbound,      "unbound", "A", .is_primitive = true) \
  /* The head of a wildcard: see unify/wildcards.hpp. */ \
  X(Wildcard,     "wildcard", "A", .is_primitive = true) \
  /* The nodes of runtime/builtins/trie_nodes.hpp. */ \
  X(TrieLeaf,     "trie_leaf", "A", .is_primitive = true) \
  X(TrieBranch,   "trie_branch", "A", .is_primitive = true) \
  /* What holds a whole tree, and the value of a set's leaves: see runtime/builtins/trie_text.hpp. */ \
  X(TrieRoot,     "trie_root", "A", .is_primitive = true) \
  X(TrieMember,   "trie_member", "A", .is_primitive = true) \
  /* Goals that wait, and their rules: see runtime/machine/constraints. */ \
  X(StoreGoal,    "store_goal", "list o -> o", .is_primitive = true, .is_variadic = true) \
  X(PrintStore,   "print_store", "o", .is_primitive = true) \
  X(FireRule,     "fire_rule", "list o -> o", .is_primitive = true, .is_variadic = true) \
  X(Frozen,       "frozen", "A", .is_primitive = true)

// What `is` and the comparisons compute.
// name in C++, name in λProlog, type, function in runtime/builtins/functions.cpp, fields
#define LAMPREY_BUILTIN_FUNCTIONS(X) \
  X(Add,          "+", "A -> A -> A", sum, .op = {InfixLeft, 150}, .overload = Numeric, .is_core = true, \
    .help = "The sum of two integers or reals.") \
  X(Subtract,     "-", "A -> A -> A", difference, .op = {InfixLeft, 150}, .overload = Numeric, .is_core = true, \
    .help = "The difference of two integers or reals.") \
  X(Multiply,     "*", "A -> A -> A", product, .op = {InfixLeft, 160}, .overload = Numeric, .is_core = true, \
    .help = "The product of two integers or reals.") \
  X(Divide,       "/", "real -> real -> real", real_quotient, .op = {InfixLeft, 160}, .is_core = true, \
    .help = "The quotient of two reals; for integers there is div.") \
  X(Negate,       "~", "A -> A", opposite, .op = {Prefix, 256}, .overload = Numeric, .is_core = true, \
    .help = "Minus an integer or a real.") \
  X(Div,          "div", "int -> int -> int", quotient, .op = {InfixLeft, 160}, .is_core = true, \
    .help = "The quotient of two integers, rounded towards zero.") \
  X(Mod,          "mod", "int -> int -> int", modulus, .op = {InfixLeft, 160}, \
    .help = "The remainder that div leaves.") \
  X(Abs,          "abs", "A -> A", magnitude, .overload = Numeric, \
    .help = "The magnitude of an integer or a real.") \
  X(Sqrt,         "sqrt", "real -> real", square_root, \
    .help = "The square root.") \
  X(Ln,           "ln", "real -> real", logarithm, \
    .help = "The natural logarithm.") \
  X(Sin,          "sin", "real -> real", sine, \
    .help = "The sine, of radians.") \
  X(Cos,          "cos", "real -> real", cosine, \
    .help = "The cosine, of radians.") \
  X(Arctan,       "arctan", "real -> real", arctangent, \
    .help = "The arc tangent, in radians.") \
  X(Floor,        "floor", "real -> int", rounded_down, \
    .help = "Rounds down.") \
  X(Ceil,         "ceil", "real -> int", rounded_up, \
    .help = "Rounds up.") \
  X(Truncate,     "truncate", "real -> int", truncated, \
    .help = "Rounds towards zero.") \
  X(IntToReal,    "int_to_real", "int -> real", as_real, \
    .help = "The same number as a real.") \
  X(Concatenate,  "^", "string -> string -> string", joined, .op = {InfixLeft, 150}, \
    .help = "One string after the other.") \
  X(Size,         "size", "string -> int", length, \
    .help = "The number of bytes.") \
  X(Substring,    "substring", "string -> int -> int -> string", substring, \
    .help = "substring S I N: N bytes of S from position I, which counts from 0.") \
  X(StringToInt,  "string_to_int", "string -> int", first_byte, \
    .help = "The code of the first byte; parse_int reads a numeral.") \
  X(Chr,          "chr", "int -> string", one_byte, \
    .help = "The byte with that code.") \
  X(IntToString,  "int_to_string", "int -> string", integer_text, \
    .help = "The integer as it is printed.") \
  X(RealToString, "real_to_string", "real -> string", text_of_real, \
    .help = "The real as it is printed.") \
  X(Least,        "least", "A -> A -> A", least, .is_primitive = true) \
  X(Greatest,     "greatest", "A -> A -> A", greatest, .is_primitive = true) \
  X(NumeralValue, "numeral_value", "string -> int", numeral_value, .is_primitive = true) \
  X(ShortReal,    "short_real", "real -> string", short_real, .is_primitive = true)

// name in C++, name in λProlog, type, function in runtime/builtins/predicates.cpp, fields
#define LAMPREY_BUILTIN_PREDICATES(X) \
  X(Halt,         "halt", "o", halt, .is_core = true, \
    .help = "Ends the process, with status 1.") \
  X(Stop,         "stop", "o", stop, .is_core = true, \
    .help = "Ends the query.") \
  X(OpenIn,       "open_in", "string -> in_stream -> o", open_in, .leaves_sandbox = true, \
    .help = "open_in File S: S is a new stream that reads the file.") \
  X(OpenString,   "open_string", "string -> in_stream -> o", open_string, \
    .help = "open_string Text S: S is a new stream that reads the text.") \
  X(OpenOut,      "open_out", "string -> out_stream -> o", open_out, .leaves_sandbox = true, \
    .help = "open_out File S: S is a new stream that replaces the file.") \
  X(OpenAppend,   "open_append", "string -> out_stream -> o", open_append, .leaves_sandbox = true, \
    .help = "open_append File S: S is a new stream that adds to the file.") \
  X(OpenSocket,   "open_socket", "string -> int -> in_stream -> out_stream -> o", unsupported, \
    .help = "An error: it is not supported.") \
  X(CloseIn,      "close_in", "in_stream -> o", close_in, \
    .help = "Closes the stream; any later use of it is an error.") \
  X(CloseOut,     "close_out", "out_stream -> o", close_out, \
    .help = "Writes out the stream and closes it.") \
  X(Flush,        "flush", "out_stream -> o", flush, \
    .help = "Writes out what the stream holds.") \
  X(Print,        "print", "string -> o", print, \
    .help = "Writes the string to std_out.") \
  X(Output,       "output", "out_stream -> string -> o", output, \
    .help = "Writes the string to the stream.") \
  X(Input,        "input", "in_stream -> int -> string -> o", input, \
    .help = "input S N T: T is the next N bytes. An error at the end.") \
  X(InputLine,    "input_line", "in_stream -> string -> o", input_line, \
    .help = "input_line S T: T is the next line, with its line break. An error at the end.") \
  X(Lookahead,    "lookahead", "in_stream -> string -> o", lookahead, \
    .help = "lookahead S T: T is the next byte, which is left unread. An error at the end.") \
  X(Eof,          "eof", "in_stream -> o", eof, \
    .help = "The stream is at its end.") \
  X(PrintTerm,    "printterm", "out_stream -> A -> o", print_term, \
    .help = "Writes the term to the stream.") \
  X(TermToString, "term_to_string", "A -> string -> o", term_to_string, \
    .help = "term_to_string X T: T is X as it is printed.") \
  X(StringToTerm, "string_to_term", "string -> A -> o", string_to_term, .needs_type = true, .reads_term = true, \
    .help = "string_to_term T X: as readterm, from the string T.") \
  X(ReadTerm,     "readterm", "in_stream -> A -> o", read_term, .needs_type = true, .reads_term = true, \
    .help = "readterm S X: X is the term up to the next full stop. Bad text gives a message and failure.") \
  X(Read,         "read", "A -> o", read, .needs_type = true, .reads_term = true, \
    .help = "As readterm, from std_in.") \
  X(Getenv,       "getenv", "string -> string -> o", environment_variable, .leaves_sandbox = true, \
    .help = "getenv Name V: V is the value of that environment variable. An error if there is none.") \
  X(System,       "system", "string -> int -> o", shell, .leaves_sandbox = true, \
    .help = "system Command N: runs the command in the shell; N is its wait status.") \
  X(Time,         "time", "int -> int -> o", clock_time, \
    .help = "time Seconds Microseconds: the time since 1970.") \
  /* What the libraries cannot say in λProlog. */ \
  X(IsFlexible,   "is_flexible", "A -> o", is_flexible, .is_primitive = true) \
  X(IsGround,     "is_ground", "A -> o", is_ground, .is_primitive = true) \
  X(OrderOf,      "order_of", "A -> A -> int -> o", order_of, .is_primitive = true) \
  X(BeginAnswers, "begin_answers", "o", begin_answers, .is_primitive = true) \
  X(BeginSharing, "begin_sharing", "o", begin_sharing, .is_primitive = true) \
  X(ShareGround,  "share_ground", "A -> o", share_ground, .is_primitive = true) \
  X(KeepAnswer,   "keep_answer", "A -> o", keep_answer, .is_primitive = true, .takes_answer = true) \
  X(TakeAnswers,  "take_answers", "list A -> o", take_answers, .is_primitive = true) \
  X(DisplayLine,  "display_line", "list o -> o", display_line, .is_primitive = true, .is_variadic = true) \
  X(DisplayError, "display_error", "list o -> o", display_error, .is_primitive = true, .is_variadic = true) \
  X(Display,      "display", "A -> string -> o", display, .is_primitive = true) \
  X(SortOf,       "sort_of", "A -> int -> o", sort_of_head, .is_primitive = true) \
  X(TakeApart,    "take_apart", "A -> A -> list A -> o", take_apart, .is_primitive = true) \
  X(PiConstants,  "pi_constants", "list A -> o", pi_constants, .is_primitive = true) \
  X(NextInteger,  "next_integer", "int -> o", next_integer, .is_primitive = true) \
  X(SeedRandom,   "seed_random", "int -> o", seed_random, .is_primitive = true) \
  X(RandomBelow,  "random_below", "int -> int -> o", random_below, .is_primitive = true) \
  X(NewShelf,     "new_shelf", "int -> o", new_shelf, .is_primitive = true) \
  X(Shelve,       "shelve", "int -> A -> o", shelve, .is_primitive = true) \
  X(Shelved,      "shelved", "int -> list A -> o", shelved, .is_primitive = true) \
  X(RegexMatch,   "regex_match", "string -> string -> o", regex_match, .is_primitive = true) \
  X(RegexSplit,   "regex_split", "string -> string -> list string -> o", regex_split, .is_primitive = true) \
  X(RegexReplace, "regex_replace", "string -> string -> string -> string -> o", regex_replace, \
    .is_primitive = true) \
  X(TrieFind,     "trie_find", "A -> B -> C -> o", trie_find, .is_primitive = true) \
  X(TrieAdd,      "trie_add", "A -> B -> C -> C -> o", trie_add, .is_primitive = true) \
  X(TrieRemove,   "trie_remove", "A -> B -> B -> o", trie_remove, .is_primitive = true) \
  X(TrieSize,     "trie_size", "A -> int -> o", trie_size, .is_primitive = true) \
  X(TrieLeaves,   "trie_leaves", "A -> list B -> list C -> o", trie_leaves, .is_primitive = true) \
  X(TrieUnion,    "trie_union", "A -> A -> A -> o", trie_union, .is_primitive = true) \
  X(TrieInter,    "trie_inter", "A -> A -> A -> o", trie_inter, .is_primitive = true) \
  X(TrieDiff,     "trie_diff", "A -> A -> A -> o", trie_diff, .is_primitive = true) \
  X(TrieSubset,   "trie_subset", "A -> A -> o", trie_subset, .is_primitive = true) \
  X(IsClosed,     "is_closed", "A -> o", is_closed, .is_primitive = true) \
  X(IsSet,        "is_set", "string -> o", is_set, .leaves_sandbox = true, .is_primitive = true)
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
  // Only a library can name it.
  bool is_primitive = false;
  // A goal may give it any number of arguments. It gets them as one list.
  bool is_variadic = false;
  // A search that was put off until an answer is due comes before it.
  bool takes_answer = false;
  std::string_view help{};
};

// By ConstantId.
inline constexpr auto kBuiltins = [] {
  using enum Fixity;
  constexpr Overload Numeric = Overload::Numeric;
  constexpr Overload Ordered = Overload::Ordered;
#define LAMPREY_ROW(class_, name_, ...) \
  Builtin{.sort = Builtin::Class::class_, .name = name_, __VA_ARGS__},
#define LAMPREY_KIND(id, name, ...) LAMPREY_ROW(Kind, name, .parameters = __VA_ARGS__)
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
