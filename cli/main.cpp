#include <malloc.h>

#include <csignal>

#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/signals.hpp"

namespace {

// A handler, unlike SIG_IGN, is not passed on to the commands that `system` runs.
extern "C" void let_the_write_fail(int /*signal*/) {}

}  // namespace

int main(int argc, char** argv) {
#ifdef M_ARENA_MAX
  // Deep source text is read on several threads in turn; each would reserve an arena of its own.
  mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe)
#endif
  for (const int signal : {SIGPIPE, SIGXFSZ})
    static_cast<void>(std::signal(signal, let_the_write_fail));
  lamprey::cli::occupy_closed_descriptors();
  const auto exit = lamprey::cli::run_command_line({argv + std::min(argc, 1), argv + argc});
  lamprey::cli::end_by_signal();
  return static_cast<int>(exit);
}
