// Says what each name of a sentence stands for.
#pragma once

#include "parser/check/draft.hpp"

namespace lamprey::front {

// Fills the draft.
void resolve_names(const TermSyntax& term, const Scope& scope, Draft& draft);
// Parses up to a Stop or the End, where it leaves `next`.
TermSyntax* parse_in_scope(const Token*& next, const Scope& scope, Arena& arena);
// Both, one after the other.
void read_draft(const Token*& next, const Scope& scope, Draft& draft, bool is_query);

// Whether a name looks like an expression without its spaces, such as X=a or N-1.
bool looks_like_expression(std::string_view name);

}  // namespace lamprey::front
