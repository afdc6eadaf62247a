// The grammar of files, declarations and types.
#pragma once

#include <memory>

#include "parser/syntax/tree.hpp"

namespace lamprey::front {

std::unique_ptr<Unit> parse_unit(std::string name, std::string_view bytes, bool is_signature,
                                 const SharedAllowance& allowance, Diagnostics& diagnostics);

// Reads a type and moves past it.
const TypeSyntax* parse_type(const Token*& next, Arena& arena);

}  // namespace lamprey::front
