#include "runtime/builtins/functions.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <functional>

#include "runtime/builtins/term_order.hpp"

namespace lamprey {

using front::ConstantId;
using front::function_arity;

namespace {

// Why a function has no value for its operands.
struct Undefined : std::exception {
  explicit Undefined(const char* reason) : reason(reason) {}
  const char* what() const noexcept override { return reason; }

  const char* reason;
};

void require(bool condition, const char* reason) {
  if (!condition) throw Undefined(reason);
}

constexpr const char* kOverflow = "the result does not fit in 64 bits";
constexpr const char* kWrongType = "an operand has the wrong type";

bool is_value(Term term) { return term.is_small() || term.is_box(); }

bool is_constant(Term term) { return term.is(AtomKind::Constant) || term.is(AtomKind::Local); }

// The operands of one call, all of them values, and the heap for its result.
struct Operands {
  std::int64_t integer(std::size_t i) const {
    require(is_integer(values[i]), kWrongType);
    return integer_of(values[i]);
  }
  double real(std::size_t i) const {
    require(is_box(values[i], BoxKind::Real), kWrongType);
    return number_in<double>(values[i]);
  }
  std::string_view string(std::size_t i) const {
    require(is_box(values[i], BoxKind::String), kWrongType);
    return bytes_of(values[i]);
  }
  bool are_integers() const { return is_integer(values[0]); }

  void require_for_real(bool is_finite, const char* reason) const {
    require(is_finite || conventions.reals_are_unbounded, reason);
  }
  Term real_result(double value) const {
    require_for_real(std::isfinite(value), "the result is too large for a real");
    return heap.real(value);
  }
  Term whole_result(double value) const {
    require(value >= -0x1p63 && value < 0x1p63, kOverflow);
    return heap.integer(static_cast<std::int64_t>(value));
  }
  // Integers are computed in twice their width.
  Term integer_result(__int128_t value) const {
    if (conventions.integers_wrap)
      value = static_cast<std::int64_t>(static_cast<std::uint64_t>(value) << 1U) >> 1;
    require(value >= INT64_MIN && value <= INT64_MAX, kOverflow);
    return heap.integer(static_cast<std::int64_t>(value));
  }
  __int128_t wide(std::size_t i) const { return integer(i); }

  Heap& heap;
  std::span<const Term> values;
  const front::Conventions& conventions;
};

template <typename Operation>
Term on_numbers(const Operands& x) {
  return x.are_integers() ? x.integer_result(Operation()(x.wide(0), x.wide(1)))
                          : x.real_result(Operation()(x.real(0), x.real(1)));
}

template <typename Operation>
Term dividing(const Operands& x) {
  require(x.integer(1) != 0, "division by zero");
  return x.integer_result(Operation()(x.wide(0), x.wide(1)));
}

// The functions that the table of built-ins names.
namespace function {

Term sum(const Operands& x) { return on_numbers<std::plus<>>(x); }
Term difference(const Operands& x) { return on_numbers<std::minus<>>(x); }
Term product(const Operands& x) { return on_numbers<std::multiplies<>>(x); }
Term quotient(const Operands& x) { return dividing<std::divides<>>(x); }
Term modulus(const Operands& x) { return dividing<std::modulus<>>(x); }

Term opposite(const Operands& x) {
  return x.are_integers() ? x.integer_result(-x.wide(0)) : x.real_result(-x.real(0));
}

Term magnitude(const Operands& x) {
  const bool is_negative = x.are_integers() ? x.integer(0) < 0 : x.real(0) < 0;
  return is_negative ? opposite(x) : x.values[0];
}

Term real_quotient(const Operands& x) {
  x.require_for_real(x.real(1) != 0, "division by zero");
  return x.real_result(x.real(0) / x.real(1));
}

Term square_root(const Operands& x) {
  x.require_for_real(x.real(0) >= 0, "the operand is negative");
  return x.real_result(std::sqrt(x.real(0)));
}

Term logarithm(const Operands& x) {
  x.require_for_real(x.real(0) > 0, "the operand is not positive");
  return x.real_result(std::log(x.real(0)));
}

Term sine(const Operands& x) { return x.real_result(std::sin(x.real(0))); }
Term cosine(const Operands& x) { return x.real_result(std::cos(x.real(0))); }
Term arctangent(const Operands& x) { return x.real_result(std::atan(x.real(0))); }
Term rounded_down(const Operands& x) { return x.whole_result(std::floor(x.real(0))); }
Term rounded_up(const Operands& x) { return x.whole_result(std::ceil(x.real(0))); }
Term truncated(const Operands& x) { return x.whole_result(std::trunc(x.real(0))); }
Term as_real(const Operands& x) { return x.heap.real(static_cast<double>(x.integer(0))); }

Term joined(const Operands& x) { return x.heap.string(x.string(0), x.string(1)); }
Term length(const Operands& x) { return x.integer_result(x.string(0).size()); }
Term one_byte(const Operands& x) {
  return x.heap.string(std::string(1, static_cast<char>(x.integer(0))));
}
Term integer_text(const Operands& x) { return x.heap.string(fmt::format_int(x.integer(0)).str()); }
Term text_of_real(const Operands& x) { return x.heap.string(real_text(x.real(0))); }

Term first_byte(const Operands& x) {
  return Term::small(x.string(0).empty() ? 0 : static_cast<unsigned char>(x.string(0)[0]));
}

Term substring(const Operands& x) {
  const std::string_view text = x.string(0);
  require(x.integer(1) >= 0 && x.integer(2) >= 0 &&
              x.wide(1) + x.wide(2) <= static_cast<__int128_t>(text.size()),
          "it lies outside the string");
  return x.heap.string(
      text.substr(static_cast<std::size_t>(x.integer(1)), static_cast<std::size_t>(x.integer(2))));
}

bool ascends(const Operands& x) {
  return x.are_integers() ? x.integer(0) < x.integer(1) : x.real(0) < x.real(1);
}
Term least(const Operands& x) { return x.values[ascends(x) ? 0 : 1]; }
Term greatest(const Operands& x) { return x.values[ascends(x) ? 1 : 0]; }

// As in OCaml: a sign, a prefix for the base, and digits with underscores among them.
Term numeral_value(const Operands& x) {
  std::string_view text = x.string(0);
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  constexpr std::array kBases{16, 16, 8, 8, 2, 2, 10, 10};
  const std::size_t prefix = text.size() > 2 && text[0] == '0'
                                 ? std::string_view("xXoObBuU").find(text[1])
                                 : std::string_view::npos;
  const bool has_prefix = prefix != std::string_view::npos;
  std::string digits(text.substr(has_prefix ? 2 : 0));
  require(!digits.starts_with('_'), "the string is no numeral");
  std::erase(digits, '_');
  std::uint64_t value = 0;
  const char* end = digits.data() + digits.size();
  const std::from_chars_result read =
      std::from_chars(digits.data(), end, value, has_prefix ? kBases.at(prefix) : 10);
  require(read.ec == std::errc{} && read.ptr == end && value <= INT64_MAX,
          "the string is no numeral");
  return x.integer_result(is_negative ? -__int128_t{value} : __int128_t{value});
}

Term short_real(const Operands& x) {
  const std::string text = fmt::format("{:.12g}", x.real(0));
  return x.heap.string(text, text.find_first_of(".en") == std::string::npos ? "." : "");
}

}  // namespace function

constexpr auto kFunctions = [] {
  std::array<Term (*)(const Operands&), front::kBuiltins.size()> functions{};
#define LAMPREY_ENTER(id, name, type, implementation, ...) \
  functions[raw(ConstantId::id)] = function::implementation;
  LAMPREY_BUILTIN_FUNCTIONS(LAMPREY_ENTER)
#undef LAMPREY_ENTER
  return functions;
}();

}  // namespace

Term Evaluator::evaluate(Term term, ConstantId origin) {
  term = deref(term);
  if (is_value(term)) return term;
  // An error leaves them as they were.
  tasks_.clear();
  values_.clear();
  tasks_.push({term, false});
  while (!tasks_.empty()) {
    store_.heap.watchdog().tick();
    const Task task = tasks_.pop();
    term = store_.reducer.head_normalize(task.term);
    const Spine spine = spine_of(term);
    const bool is_function =
        term.is_structure() && function_arity(id_of(spine.head)) == spine.size();
    if (task.is_ready) {
      const std::size_t first = values_.size() - spine.size();
      const Term value = is_function ? compute(id_of(spine.head), values_.from(first), origin)
                                     : store_.heap.apply(spine.head, values_.from(first), true);
      values_.truncate(first);
      values_.push(value);
    } else if (is_value(term) ||
               (image_.program.conventions.constants_are_values && is_constant(term))) {
      values_.push(term);
    } else if (is_function ||
               (image_.program.conventions.constants_are_values && is_constant(spine.head))) {
      tasks_.push({term, true});
      for (std::size_t i = spine.size(); i-- > 0;) tasks_.push({spine[i], false});
    } else {
      refuse(term,
             is_variable(spine.head)
                 ? "it has an unbound variable in place of a value"
                 : "it is not a number, a string or a built-in function of them",
             origin);
    }
  }
  return values_.pop();
}

Term Evaluator::apply(ConstantId function, Term first, Term second, ConstantId origin) {
  const std::size_t arity = function_arity(function);
  first = evaluate(first, origin);
  const std::array operands{first, arity == 1 ? first : evaluate(second, origin)};
  return compute(function, std::span(operands).first(arity), origin);
}

std::weak_ordering Evaluator::compare(Term left, Term right, ConstantId origin) {
  left = evaluate(left, origin);
  right = evaluate(right, origin);
  if (is_integer(left) && is_integer(right)) return integer_of(left) <=> integer_of(right);
  if (is_box(left, BoxKind::String) && is_box(right, BoxKind::String))
    return bytes_of(left) <=> bytes_of(right);
  if (is_constant(left) && is_constant(right))
    return TermOrder(store_, image_).compare(left, right);
  if (!is_box(left, BoxKind::Real) || !is_box(right, BoxKind::Real))
    refuse(right, kWrongType, origin);
  return std::weak_order(number_in<double>(left), number_in<double>(right));
}

Term Evaluator::compute(ConstantId function, std::span<const Term> operands, ConstantId origin) {
  try {
    return kFunctions[raw(function)]({store_.heap, operands, image_.program.conventions});
  } catch (const Undefined& undefined) {
    refuse(store_.heap.apply(Term::constant(symbol_of(function)), operands, true), undefined.reason,
           origin);
  }
}

void Evaluator::refuse(Term term, std::string_view reason, ConstantId origin) {
  throw RuntimeError(fmt::format("'{}' cannot evaluate {}: {}", image_.program[origin].name,
                                 printer_.mention(term), reason));
}

}  // namespace lamprey
