// What a person may ask about the names of a program.
#pragma once

#include "parser/frontend/frontend.hpp"

namespace lamprey::front {

// The type of one of the program's own constants that a query can name.
std::optional<std::string> declared_type(const Frontend& frontend, std::string_view name);

// The sentences that have a clause for a predicate of that name, private or the library's, as they
// are written. Nothing if there is no such predicate.
std::optional<std::string> listing(Frontend& frontend, std::string_view name);

// The clauses, outside the library, of every predicate of that name.
std::vector<const Clause*> own_clauses(const Program& program, std::string_view name);

// Whether a trace could show a goal with that head.
bool is_predicate_name(Frontend& frontend, std::string_view name);
// "did you mean 'x'?", or empty.
std::string similar_name(Frontend& frontend, std::string_view name);

}  // namespace lamprey::front
