// A view of a term of a running query.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lamprey/term.hpp"

namespace lamprey {

class Session;

// It is valid until its query goes on: until the next Query::next(), or the end of the built-in
// that was given it. Later use throws std::logic_error. Looking at a term reduces it, which is
// metered.
class Value {
 public:
  enum class Kind : std::uint8_t {
    Integer,
    Real,
    String,
    Stream,
    Constant,  // with or without arguments; also one made by `pi`
    Variable,  // unbound, with or without arguments
    Bound,     // by an abstraction around it, with or without arguments
    Abstraction,
  };

  Kind kind() const;

  // These throw RuntimeError if the value is of another kind.
  std::int64_t integer() const;
  double real() const;
  std::string string() const;
  // The elements of a list that ends in nil.
  std::vector<Value> list() const;
  // Of a constant or a variable, without its arguments.
  std::string name() const;
  // The de Bruijn index of a bound name, from 1.
  std::uint32_t index() const;
  // Of an abstraction: how many binders it has, and what lies below them all.
  std::uint32_t binders() const;
  Value body() const;

  std::vector<Value> arguments() const;
  // As an answer shows it.
  std::string text() const;

 private:
  friend class Session;
  friend class Call;

  Value(const std::shared_ptr<Session>& session, Term term, bool closed);
  std::shared_ptr<Session> session() const;
  Term normal_form() const;
  Term expect(Kind kind, std::string_view what) const;

  std::weak_ptr<Session> session_;
  std::uint64_t epoch_;
  Term term_;
  bool closed_;
};

// One call of a built-in that the embedding program has defined. Types are not checked here: what
// is unified with an argument must have its type.
class Call {
 public:
  Value operator[](std::size_t i) const;
  std::size_t size() const { return arguments_.size(); }
  bool unify(std::size_t i, const Value& value);

  Value integer(std::int64_t value);
  Value real(double value);
  Value string(std::string_view bytes);
  Value list(const std::vector<Value>& elements);
  // A constant that a query could name, applied to the arguments.
  Value constant(std::string_view name, const std::vector<Value>& arguments = {});

 private:
  friend class Session;

  Call(Session& session, std::span<const Term> arguments)
      : session_(session), arguments_(arguments) {}
  Term term_of(const Value& value) const;

  Session& session_;
  std::span<const Term> arguments_;
};

}  // namespace lamprey
