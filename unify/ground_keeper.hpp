// Ground marks are trailed, so a failure takes them away, even from a term that was ground before
// the choice point. A large term would then be walked anew after each failure. This class sets the
// marks again where they still hold.
//
// To do that at each of many choice points in a row would itself be quadratic. So the work is paid
// for with credit, which is earned when marks are first made. If the credit runs out in the middle
// of a run of failures, no marks are kept until twice what that run spent has been saved.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

class GroundKeeper {
 public:
  // With fewer marks than this to lose, it is quicker to let a later walk make them again.
  static constexpr std::ptrdiff_t kFewest = 128;

  explicit GroundKeeper(Store& store) : store_(store) {}

  // As Heap::undo(). Marks that are set again are trailed, for older choice points; `mark` moves up
  // past those entries, so that the next failure to it leaves them alone.
  void undo(Heap::Mark& mark);

 private:
  bool can_afford(std::size_t marks);
  bool mark_if_ground(Term* node);

  Store& store_;
  // These all count marks.
  std::size_t kept_ = 0;     // at the last failure
  std::size_t credit_ = 0;   // may still be set again
  std::size_t spent_ = 0;    // in the present run of failures
  std::size_t reserve_ = 0;  // must be in credit before a new run begins
};

}  // namespace lamprey
