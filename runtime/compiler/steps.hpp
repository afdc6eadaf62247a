// A body as the sequence in which it runs, with the ends of its scopes made explicit.
#pragma once

#include <vector>

#include "parser/program/program.hpp"

namespace lamprey {

struct Step {
  enum class Kind : std::uint8_t {
    Unify,
    Evaluate,
    Compare,
    NegatedCompare,
    Differ,
    Cut,
    // The end of a negated goal: cuts the negation's other clause, and fails.
    Refute,
    Fail,
    EnterPi,
    LeavePi,
    Assume,
    Retract,
    // These two enclose a goal that is given wildcards.
    AllowWildcards,
    RestoreReach,
    Builtin,
    Call,
    CallTerm,
    Branch,
  };

  // It needs no frame and leaves no choice.
  bool is_inline() const { return kind == Kind::Unify || kind == Kind::Evaluate || is_test(); }
  bool is_test() const {
    return kind == Kind::Compare || kind == Kind::NegatedCompare || kind == Kind::Differ;
  }
  bool leaves_scope() const { return kind == Kind::LeavePi || kind == Kind::Retract; }
  // A built-in is never a last call, so that its errors can name the clause.
  bool can_be_last_call() const {
    return kind == Kind::Call || kind == Kind::CallTerm || kind == Kind::Branch;
  }

  Kind kind;
  const front::Goal* goal;
};

// Nothing follows a Fail.
std::vector<Step> linearise(const front::Goal& body, const front::Program& program);

}  // namespace lamprey
