// The pieces of text that every dialect reads alike.
#pragma once

#include "parser/syntax/tree.hpp"

namespace lamprey::front {

// Reads from after the opening `/*`. Comments nest. False if the text ends first.
bool skip_comment(const char*& next, const char* end);

// The Integer or Real that is written there. Throws Refusal.
TermSyntax number_at(const Place& place, TermSyntax::Kind kind);

// For a character that begins no token.
Refusal stray_character(const Place& place);

}  // namespace lamprey::front
