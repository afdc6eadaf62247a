// Questions about whole terms, up to β and η. The types that constants carry play no part.
#pragma once

#include <compare>

#include "runtime/code/image.hpp"
#include "unify/store.hpp"

namespace lamprey {

// Programs see these numbers.
enum class HeadSort : std::uint8_t { Variable, Integer, Real, String, Constant, Local, Other };
HeadSort sort_of(Term head);

bool holds_no_variable(Store& store, Term term);

// A total order: by the heads, then by the arguments from the left. Variables come first, by age;
// then numbers by value, strings by bytes, constants by name, `pi` constants and bound names.
std::strong_ordering compare_terms(Store& store, const Image& image, Term left, Term right);

}  // namespace lamprey
