#include "cli/repl/editor.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "platform/processes.hpp"

namespace lamprey::cli {

// The variable may hold flags, so the shell splits it; the name of the file is passed untouched.
void edit_file(const std::string& file) {
  flush_output();
  platform::Shell editor(R"(eval "exec ${VISUAL:-${EDITOR:-vi}} \"\$1\"")", std::nullopt,
                         {"sh", file.starts_with('-') ? "./" + file : file});
  if (editor.wait() != 0)
    throw UsageError(fmt::format("the editor failed on '{}'; VISUAL or EDITOR names it", file));
}

}  // namespace lamprey::cli
