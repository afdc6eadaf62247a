// What was ground before a choice point is still ground after the failure. Its marks were trailed,
// though, and so are undone; this class sets them again where they still hold.
//
// Doing so at each of many choice points in a row would be quadratic. So it is paid for out of what
// the marks cost in the first place, and a run that this did not cover is tried again only once
// twice as much has been saved.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

class GroundKeeper {
 public:
  // Fewer marks are quickly made again.
  static constexpr std::ptrdiff_t kFewest = 128;

  explicit GroundKeeper(Store& store) : store_(store) {}

  // As Heap::undo(). The mark moves up over the entries for what is kept.
  void undo(Heap::Mark& mark);

 private:
  bool can_afford(std::size_t marks);
  bool mark_if_ground(Term* node);

  Store& store_;
  // All in marks: those kept last time, what may be spent, what was spent on the present run, and
  // what must be saved before the next.
  std::size_t kept_ = 0;
  std::size_t credit_ = 0;
  std::size_t spent_ = 0;
  std::size_t reserve_ = 0;
};

}  // namespace lamprey
