// What the top level says about names, and about entries that are no queries.
#pragma once

#include "lamprey/engine.hpp"

namespace lamprey::cli {

// The topic is a constant, `builtins` or `library`. Throws UsageError if there is no such thing.
std::string help_on(Engine& engine, const std::string& topic);

// A reply to `quit.` and the like, unless the program has that name, or to a declaration. Empty for
// any other entry.
std::string_view reply_to(Engine& engine, const std::string& entry);

}  // namespace lamprey::cli
