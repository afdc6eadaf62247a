#include "runtime/builtins/functions.hpp"

#include <fmt/format.h>

#include <cmath>

namespace lamprey {

using front::ConstantId;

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

std::int64_t as_integer(Term value) {
  require(is_integer(value), kWrongType);
  return integer_of(value);
}

double as_real(Term value) {
  require(is_box(value, BoxKind::Real), kWrongType);
  return number_in<double>(value);
}

std::string_view as_string(Term value) {
  require(is_box(value, BoxKind::String), kWrongType);
  return bytes_of(value);
}

std::int64_t integer_function(ConstantId function, std::int64_t a, std::int64_t b) {
  std::int64_t result = 0;
  switch (function) {
    case ConstantId::Add: require(!__builtin_add_overflow(a, b, &result), kOverflow); return result;
    case ConstantId::Subtract:
      require(!__builtin_sub_overflow(a, b, &result), kOverflow);
      return result;
    case ConstantId::Multiply:
      require(!__builtin_mul_overflow(a, b, &result), kOverflow);
      return result;
    case ConstantId::Negate: return integer_function(ConstantId::Subtract, 0, a);
    case ConstantId::Abs: return a < 0 ? integer_function(ConstantId::Negate, a, a) : a;
    default: break;
  }
  require(b != 0, "division by zero");
  if (function == ConstantId::Mod) return b == -1 ? 0 : a % b;
  return b == -1 ? integer_function(ConstantId::Negate, a, a) : a / b;
}

double real_function(ConstantId function, double a, double b) {
  switch (function) {
    case ConstantId::Add: return a + b;
    case ConstantId::Subtract: return a - b;
    case ConstantId::Multiply: return a * b;
    case ConstantId::Divide: require(b != 0, "division by zero"); return a / b;
    case ConstantId::Negate: return -a;
    case ConstantId::Abs: return std::abs(a);
    case ConstantId::Sqrt: require(a >= 0, "the operand is negative"); return std::sqrt(a);
    case ConstantId::Ln: require(a > 0, "the operand is not positive"); return std::log(a);
    case ConstantId::Sin: return std::sin(a);
    case ConstantId::Cos: return std::cos(a);
    case ConstantId::Arctan: return std::atan(a);
    default: throw Undefined(kWrongType);
  }
}

Term whole_number(Heap& heap, double value) {
  require(value >= -0x1p63 && value < 0x1p63, kOverflow);
  return heap.integer(static_cast<std::int64_t>(value));
}

Term substring(Heap& heap, std::string_view text, std::int64_t start, std::int64_t length) {
  const auto size = static_cast<std::int64_t>(text.size());
  require(start >= 0 && length >= 0 && start <= size && length <= size - start,
          "it lies outside the string");
  return heap.string(
      text.substr(static_cast<std::size_t>(start), static_cast<std::size_t>(length)));
}

Term value_of(Heap& heap, ConstantId function, std::span<const Term> operands) {
  const Term a = operands.front();
  const Term b = operands.back();
  switch (function) {
    case ConstantId::Floor: return whole_number(heap, std::floor(as_real(a)));
    case ConstantId::Ceil: return whole_number(heap, std::ceil(as_real(a)));
    case ConstantId::Truncate: return whole_number(heap, std::trunc(as_real(a)));
    case ConstantId::IntToReal: return heap.real(static_cast<double>(as_integer(a)));
    case ConstantId::Concatenate: return heap.string(as_string(a), as_string(b));
    case ConstantId::Size: return heap.integer(static_cast<std::int64_t>(as_string(a).size()));
    case ConstantId::Substring:
      return substring(heap, as_string(a), as_integer(operands[1]), as_integer(b));
    case ConstantId::StringToInt:
      return Term::small(as_string(a).empty() ? 0 : static_cast<unsigned char>(as_string(a)[0]));
    case ConstantId::Chr: return heap.string(std::string(1, static_cast<char>(as_integer(a))));
    case ConstantId::IntToString: return heap.string(fmt::format_int(as_integer(a)).str());
    case ConstantId::RealToString: return heap.string(real_text(as_real(a)));
    default: break;
  }
  if (is_integer(a) && function != ConstantId::Divide && function <= ConstantId::Abs) {
    return heap.integer(integer_function(function, as_integer(a), as_integer(b)));
  }
  const double result = real_function(function, as_real(a), as_real(b));
  require(std::isfinite(result), "the result is too large for a real");
  return heap.real(result);
}

}  // namespace

Term Evaluator::evaluate(Term term, ConstantId origin) {
  term = deref(term);
  if (is_value(term)) return term;
  tasks_.push({term, false});
  while (!tasks_.empty()) {
    store_.heap.watchdog().tick();
    const Task task = tasks_.pop();
    term = store_.reducer.head_normalize(task.term);
    const Spine spine = spine_of(term);
    if (task.is_ready) {
      const std::size_t first = values_.size() - spine.size();
      const Term value = compute(id_of(spine.head), values_.from(first), origin);
      values_.truncate(first);
      values_.push(value);
    } else if (is_value(term)) {
      values_.push(term);
    } else if (term.is_structure() && function_arity(id_of(spine.head)) == spine.size()) {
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
  if (!is_box(left, BoxKind::Real) || !is_box(right, BoxKind::Real))
    refuse(right, kWrongType, origin);
  return std::weak_order(number_in<double>(left), number_in<double>(right));
}

Term Evaluator::compute(ConstantId function, std::span<const Term> operands, ConstantId origin) {
  try {
    return value_of(store_.heap, function, operands);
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
