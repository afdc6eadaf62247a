// An assumed clause: its code, and the record on the heap that says it is assumed.
#pragma once

#include "runtime/code/predicate.hpp"

namespace lamprey {

// A clause left of `=>`, compiled once. Assuming it pairs the code with what it captures.
struct AssumedClause {
  static constexpr std::size_t kKeys = 3;

  // A word that is known now, or else taken from a captured value.
  struct Source {
    Term fixed = kNoKey;
    std::optional<std::uint32_t> captured;
  };

  const Routine* routine = nullptr;
  // Null if the head is a `pi` constant.
  const Predicate* predicate = nullptr;
  Source head;
  std::array<Source, kKeys> keys;
  // The head, with a placeholder for each captured value, and nothing for any other variable.
  Term outline = Term::nothing();
  // For the tracer: the clause as written, and the variables that it captures.
  const front::Clause* source = nullptr;
  std::vector<front::VariableId> captured{};
};

using AssumptionKeys = std::array<Term, AssumedClause::kKeys>;

// A tuple: the captured values, and then the fields below.
class Assumption {
 public:
  enum Field : std::uint8_t {
    kParent,
    kDepth,
    kSerial,
    kHead,
    kCode,
    // An outline, or for a clause that is a term its head as it stands.
    kOutline,
    kPredicate,
    // Of the predicate's views, when the keys were taken: see key_views.hpp.
    kVersion,
    kFirstKey,
    kFields = kFirstKey + AssumedClause::kKeys
  };

  explicit Assumption(Term record) : record_(record.target()) {}
  static Term header(std::size_t captured) {
    return Term::node_header(NodeKind::Tuple, captured + kFields);
  }

  std::span<Term> captured() const { return {record_ + 1, record_->count() - kFields}; }
  Term& operator[](std::size_t field) const {
    return record_[1 + record_->count() - kFields + field];
  }
  std::uint32_t number(Field field) const {
    return static_cast<std::uint32_t>((*this)[field].small_value());
  }
  Term term() const { return Term::pointer(record_); }

 private:
  Term* record_;
};

}  // namespace lamprey
