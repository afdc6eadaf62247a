// Reads a term by the precedence of its operators. Programs declare those, so no fixed grammar can.
#pragma once

#include <functional>
#include <optional>

#include "parser/syntax/tree.hpp"

namespace lamprey::front {

// All that the grammar needs of the declarations: whether a name has one, and with what fixity. A
// name such as -1 is a number only if it has none.
using FixityOf = std::function<std::optional<Operator>(std::string_view name)>;

// A syntax error that follows an undeclared name, which is the likelier mistake.
struct UndeclaredName : std::exception {
  explicit UndeclaredName(Place place) : place(place) {}
  Place place;
};

// Reads up to a Stop or the End, and leaves `next` there. Throws Refusal or UndeclaredName.
TermSyntax* parse_term(const Token*& next, const FixityOf& fixity_of, Arena& arena);

}  // namespace lamprey::front
