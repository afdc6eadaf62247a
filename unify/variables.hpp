// Most variables are one cell. One that needs more moves to a larger node, and is then "watched".
//
// Of two variables the older is the one that was made first. The collector keeps the order of
// cells, so the address of a variable's first cell tells its age. Variables that are unified become
// one, which has the age of the oldest.
#pragma once

#include "lamprey/heap.hpp"

namespace lamprey {

// The fields of a watched variable. Those that it does not need hold nothing.
enum WatchedField : std::uint8_t {
  kWatchers = 1,  // the pairs that wait on it: see waiting.hpp
  kLabel,         // the number by which it was printed
  kRunTimeType,   // see typing.hpp
  kBirthplace,    // a reference to the first cell of the oldest variable that is now this one
  kSeat,          // a reference to the cell that it left, if it moved only to take another's age
  kGoals,         // the goals that wait on it: see runtime/machine/constraints
};
static_assert(kGoals + 1 == Term::kWatchedCells);

inline const Term* birthplace_of(const Term* variable) {
  return variable->is_watched() ? variable[kBirthplace].target() : variable;
}

// Whether it has moved for the sake of pairs, goals, a label or a type.
inline bool has_attachments(const Term* variable) {
  return variable->is_watched() && variable[kSeat].is_nothing();
}

inline bool has_goals(const Term* variable) {
  return variable->is_watched() && !variable[kGoals].is_nothing();
}

// Seats decide which of two variables is bound to the other, and so which name an answer shows. A
// seat is the variable's address, except that taking another's age does not change it.
inline const Term* seat_of(const Term* variable) {
  return !variable->is_watched() || has_attachments(variable) ? variable : variable[kSeat].target();
}

// Makes room for pairs, goals, a label or a type. Returns the variable, which may have moved.
Term* make_watched(Heap& heap, Term* variable);
// Gives the variable the age of `elder`. Returns the variable, which may have moved.
Term* inherit_age(Heap& heap, Term* variable, const Term* elder);

}  // namespace lamprey
