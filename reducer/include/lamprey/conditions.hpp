// Three habits of the machine on which the thesis measured. Each changes what the reducer is asked
// to build, and none changes an answer.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lamprey {

struct Conditions {
  static constexpr Conditions thesis() { return {true, true, true}; }
  // Takes names joined by commas; `thesis` is all and `none` is none. Throws std::invalid_argument.
  static Conditions parse(std::string_view list);
  // Of those that are set.
  std::vector<std::string> names() const;
  // As parse() takes it.
  std::string text() const;

  friend bool operator==(Conditions, Conditions) = default;

  // The rigid parts of a term are normalised before a variable takes it: unify/occurs_check.cpp.
  bool normal_binding = false;
  // `combined` suspends no constant, logic variable or index: reducer/strategies/combined.cpp.
  bool read_atoms = false;
  // A pattern too is solved by imitation and projection: unify/stepwise.cpp.
  bool huet_only = false;
};

}  // namespace lamprey
