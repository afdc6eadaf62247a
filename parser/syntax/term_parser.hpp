// Reads a term by the precedence of its operators. Programs declare those, so no fixed grammar can.
#pragma once

#include "parser/check/draft.hpp"

namespace lamprey::front {

// Reads up to a Stop or the End, and leaves `next` there.
void parse_term(const Token*& next, const Scope& scope, Draft& draft);

// Whether a name looks like an expression without its spaces, such as X=a or N-1.
bool looks_like_expression(std::string_view name);

}  // namespace lamprey::front
