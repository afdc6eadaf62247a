// Elpi's tokens. An operator is Reserved; a keyword is a Name, since most are one only in some
// places or versions.
#pragma once

#include <string>
#include <vector>

#include "parser/syntax/token.hpp"
#include "parser/text/allowance.hpp"

namespace lamprey::front::elpi {

// The account pays for the tokens. With `one_sentence`, nothing after the first full stop is read.
std::vector<Token> tokenize(const Source& source, Account& account, Diagnostics& diagnostics,
                            bool one_sentence = false);

// The bytes of a String token.
std::string string_value(const Token& token);

bool has_full_stop(std::string_view text);

}  // namespace lamprey::front::elpi
