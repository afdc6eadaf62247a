// Questions about whole terms, up to β and η. The types that constants carry play no part.
#pragma once

#include <compare>

#include "runtime/code/image.hpp"
#include "unify/decomposer.hpp"

namespace lamprey {

// Programs see these numbers.
enum class HeadSort : std::uint8_t { Variable, Integer, Real, String, Constant, Local, Other };
HeadSort sort_of(Term head);

class TermOrder {
 public:
  TermOrder(Store& store, const Image& image)
      : store_(store),
        image_(image),
        unvisited_(&store.heap.budget()),
        visited_(store.heap),
        pairs_(&store.heap.budget()),
        parts_(store) {}

  bool holds_no_variable(Term term);

  // A total order: by the heads, then by the arguments from the left. Variables come first, by age;
  // then numbers by value, strings by bytes, constants by name, `pi` constants and bound names.
  std::strong_ordering compare(Term left, Term right);

 private:
  Store& store_;
  const Image& image_;
  WorkStack<Term> unvisited_;
  Visited visited_;
  WorkStack<Pair> pairs_;
  Decomposer parts_;
};

}  // namespace lamprey
