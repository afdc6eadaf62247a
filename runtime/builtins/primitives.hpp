// The predicates that the table of built-ins names for the libraries alone.
#pragma once

#include "runtime/builtins/builtins.hpp"

namespace lamprey::primitive {

using Function = bool(BuiltinCall& call);

Function is_flexible, is_ground, order_of, sort_of_head, take_apart, pi_constants;
Function begin_answers, begin_sharing, share_ground, keep_answer, take_answers;
Function new_shelf, shelve, shelved;
Function is_closed, display, display_line, display_error;
Function next_integer, seed_random, random_below;
Function regex_match, regex_split, regex_replace;

}  // namespace lamprey::primitive
