// The keys that libedit does not know by itself.
#pragma once

#include <histedit.h>

namespace lamprey::cli {

// Gives a meaning, or none at all, to the escape sequences that terminals send for special keys.
// The editor would insert the tail of a sequence that it does not know, as `5D` for Ctrl-Left.
void bind_special_keys(EditLine* editor);

}  // namespace lamprey::cli
