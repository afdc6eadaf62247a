#include "lamprey/value.hpp"

#include <fmt/format.h>

#include <cmath>

#include "runtime/api/session.hpp"

namespace lamprey {

using front::ConstantId;

Value::Value(const std::shared_ptr<Session>& session, Term term, bool closed)
    : session_(session), epoch_(session->epoch()), term_(term), closed_(closed) {}

std::shared_ptr<Session> Value::session() const {
  std::shared_ptr<Session> session = session_.lock();
  if (!session || session->epoch() != epoch_)
    throw std::logic_error("a Value was used after its query went on");
  return session;
}

Term Value::normal_form() const { return session()->normalize(term_); }

Value::Kind Value::kind() const {
  const Term head = spine_of(normal_form()).head;
  if (head.is_abstraction()) return Kind::Abstraction;
  if (is_integer(head)) return Kind::Integer;
  if (head.is_box()) return is_box(head, BoxKind::Real) ? Kind::Real : Kind::String;
  if (is_variable(head)) return Kind::Variable;
  if (head.is(AtomKind::Index)) return Kind::Bound;
  return head.is(AtomKind::Stream) ? Kind::Stream : Kind::Constant;
}

Term Value::expect(Kind kind, std::string_view what) const {
  if (this->kind() != kind) {
    throw RuntimeError(fmt::format("expected {}, found {}", what, front::in_quotes(text())));
  }
  return normal_form();
}

std::int64_t Value::integer() const { return integer_of(expect(Kind::Integer, "an integer")); }
double Value::real() const { return number_in<double>(expect(Kind::Real, "a real")); }
std::string Value::string() const {
  return std::string(bytes_of(expect(Kind::String, "a string")));
}
std::uint32_t Value::index() const {
  return raw(spine_of(expect(Kind::Bound, "a bound name")).head.index());
}
std::uint32_t Value::binders() const {
  return raw(strip_binders(expect(Kind::Abstraction, "an abstraction")).binders);
}
Value Value::body() const {
  return session()->wrap(strip_binders(expect(Kind::Abstraction, "an abstraction")).body, false);
}
std::string Value::text() const { return session()->print(term_); }

std::string Value::name() const {
  const Term head =
      spine_of(kind() == Kind::Variable ? normal_form() : expect(Kind::Constant, "a name")).head;
  return head.is(AtomKind::Constant) ? std::string(session()->image().constant(head.symbol()).name)
                                     : session()->print(head);
}

std::vector<Value> Value::arguments() const {
  const Spine spine = spine_of(normal_form());
  std::vector<Value> result;
  for (std::size_t i = session()->image().signature.hidden_arguments(spine.head); i < spine.size();
       ++i) {
    result.push_back(session()->wrap(spine[i], closed_));
  }
  return result;
}

std::vector<Value> Value::list() const {
  std::vector<Value> elements;
  Spine rest = spine_of(normal_form());
  for (; rest.head == Term::constant(symbol_of(ConstantId::Cons)) && rest.size() == 2;
       rest = spine_of(session()->normalize(rest[1]))) {
    elements.push_back(session()->wrap(rest[0], closed_));
  }
  if (rest.head != Term::constant(symbol_of(ConstantId::Nil))) {
    throw RuntimeError(fmt::format("expected a list, found {}", front::in_quotes(text())));
  }
  return elements;
}

Term Call::term_of(const Value& value) const {
  if (value.session().get() != &session_ || !value.closed_) {
    throw std::logic_error(
        "a Value from another query, or from below a binder, cannot be used here");
  }
  return value.term_;
}

Value Call::operator[](std::size_t i) const {
  if (i >= size()) throw std::out_of_range("the built-in has no such argument");
  return session_.wrap(arguments_[i]);
}

bool Call::unify(std::size_t i, const Value& value) {
  return session_.machine().unifier().unify(term_of((*this)[i]), term_of(value));
}

Value Call::integer(std::int64_t value) {
  return session_.wrap(session_.image().heap.integer(value));
}
Value Call::string(std::string_view bytes) {
  return session_.wrap(session_.image().heap.string(bytes));
}

Value Call::real(double value) {
  if (!std::isfinite(value)) throw RuntimeError("a real must be finite");
  return session_.wrap(session_.image().heap.real(value));
}

Value Call::list(const std::vector<Value>& elements) {
  Value rest = constant("nil");
  for (std::size_t i = elements.size(); i-- > 0;) rest = constant("::", {elements[i], rest});
  return rest;
}

Value Call::constant(std::string_view name, const std::vector<Value>& arguments) {
  const std::optional<ConstantId> id = session_.frontend().find(name);
  if (!id) throw RuntimeError(fmt::format("there is no constant {}", front::in_quotes(name)));
  const Image& image = session_.image();
  std::vector<Term> fields;
  for (std::uint32_t i = 0; i < image.program[*id].hidden; ++i)
    fields.push_back(image.heap.variable(Universe{0}));
  for (const Value& argument : arguments) fields.push_back(term_of(argument));
  return session_.wrap(image.heap.apply(TermBuilder(image).constant(*id), fields, true));
}

}  // namespace lamprey
