// Stores of terms that last for the rest of the query, whatever backtracks: Elpi's safes.
//
// A term is kept as a copy off the heap, and copied back each time its shelf is read, so that it
// has new variables. A ground term needs no new ones. So once copying ground terms has cost enough,
// their last copies are pinned on the heap, and handed out from then on.
#pragma once

#include <functional>

#include "runtime/builtins/answer_bags.hpp"

namespace lamprey {

class Shelves {
 public:
  Shelves(Heap& heap, AnswerBags& bags)
      : heap_(heap), bags_(bags), shelves_(&heap.budget()), pinned_(&heap.budget()) {}

  // `pin(cells)` makes all that is now on the heap outlive backtracking, and says so; but it does
  // nothing if that would cost more than to copy so many cells.
  void pin_by(std::function<bool(std::size_t)> pin) { pin_ = std::move(pin); }

  std::size_t count() const { return shelves_.size(); }
  // Returns the number of the new shelf.
  std::size_t add();
  void put(std::size_t shelf, Term term);
  // A list, the oldest first.
  Term contents(std::size_t shelf);

  // The collector must keep these up to date.
  std::span<Term> roots() { return pinned_; }

 private:
  struct Item {
    // Empty once the term is pinned.
    AnswerBags::Copy copy;
    bool is_ground;
    bool was_read = false;
    // Its place in `pinned_`.
    std::size_t place = 0;
  };

  Heap& heap_;
  AnswerBags& bags_;
  std::function<bool(std::size_t)> pin_;
  std::pmr::vector<std::pmr::vector<Item>> shelves_;
  std::pmr::vector<Term> pinned_;
  // The cells of ground terms that were copied more than once, since the last pinning.
  std::size_t wasted_ = 0;
};

}  // namespace lamprey
