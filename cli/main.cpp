#include <malloc.h>

#include <csignal>
#include <iostream>

#include "cli/console.hpp"
#include "cli/signals.hpp"

namespace {

using lamprey::cli::Exit;

// A handler, unlike SIG_IGN, is not passed on to the commands that `system` runs.
extern "C" void let_the_write_fail(int /*signal*/) {}

Exit run(int argc, char** argv) {
  const lamprey::cli::Invocation invocation =
      lamprey::cli::read_arguments({argv + std::min(argc, 1), argv + argc});
  const Exit exit =
      invocation.command != nullptr ? invocation.command(invocation.settings) : invocation.exit;
  // A write that failed has been reported where it failed.
  if (exit != Exit::Error || std::cout) lamprey::cli::flush_output();
  return exit;
}

}  // namespace

int main(int argc, char** argv) {
#ifdef M_ARENA_MAX
  // Deep source text is read on several threads in turn; each would reserve an arena of its own.
  mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe)
#endif
  for (const int signal : {SIGPIPE, SIGXFSZ})
    static_cast<void>(std::signal(signal, let_the_write_fail));
  lamprey::cli::occupy_closed_descriptors();
  const lamprey::cli::LineTracker tracker;
  lamprey::cli::StandardInput input;
  Exit exit = Exit::Success;
  try {
    exit = run(argc, argv);
  } catch (...) {
    exit = lamprey::cli::report_exception();
  }
  std::cout.flush();
  lamprey::cli::end_by_signal();
  return static_cast<int>(exit);
}
