#include "cli/repl/editor.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "cli/console.hpp"

namespace lamprey::cli {

// The variable may hold flags, so the shell splits it; the name of the file is passed untouched.
void edit_file(const std::string& file) {
  std::array<std::string, 5> words{"sh", "-c", R"(eval "exec ${VISUAL:-${EDITOR:-vi}} \"\$1\"")",
                                   "sh", file.starts_with('-') ? "./" + file : file};
  std::array<char*, words.size() + 1> arguments{};
  for (std::size_t i = 0; i < words.size(); ++i) arguments.at(i) = words.at(i).data();
  flush_output();
  pid_t editor = 0;
  int status = -1;
  if (posix_spawn(&editor, "/bin/sh", nullptr, nullptr, arguments.data(), environ) == 0) {
    while (waitpid(editor, &status, 0) < 0 && errno == EINTR) {
    }
  }
  if (status != 0)
    throw UsageError(fmt::format("the editor failed on '{}'; VISUAL or EDITOR names it", file));
}

}  // namespace lamprey::cli
