#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parser/syntax/token.hpp"
#include "parser/text/allowance.hpp"

namespace lamprey::front {

// The account pays for the tokens. With `one_sentence`, nothing after the first full stop is read.
std::vector<Token> tokenize(const Source& source, Account& account, Diagnostics& diagnostics,
                            bool one_sentence = false);

// The first token at or after the offset.
Token token_at(const Source& source, std::uint32_t offset, Diagnostics& diagnostics);

// The bytes of a String token.
std::string string_value(const Token& token);

// Finds the end of the first full stop in text that arrives a line at a time. `scanned` is where to
// start, and is moved to where the next call can.
std::optional<std::size_t> find_full_stop(std::string_view text, std::size_t& scanned);

}  // namespace lamprey::front
