#include "platform/signals.hpp"

#include <csignal>

namespace lamprey::platform {
namespace {

// A signal handler can reach nothing but a global.
// NOLINTBEGIN(*-avoid-non-const-global-variables)
std::atomic<bool> interrupted;
std::atomic<int> final_signal;
// NOLINTEND(*-avoid-non-const-global-variables)

extern "C" void note_interrupt(int /*signal*/) { interrupted = true; }

extern "C" void note_end(int signal) {
  final_signal = signal;
  interrupted = true;
}

// A handler, unlike SIG_IGN, is not passed on to the commands that the process runs.
extern "C" void let_the_write_fail(int /*signal*/) {}

// A signal that was ignored, as in a job that a script runs in the background, stays so.
void handle(int signal, void (*handler)(int), unsigned flags) {
  struct sigaction action {};
  if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) return;
  action.sa_handler = handler;
  action.sa_flags = static_cast<int>(flags);
  sigaction(signal, &action, nullptr);
}

}  // namespace

std::atomic<bool>& interrupt_flag() { return interrupted; }

void survive_failed_writes() {
  for (const int signal : {SIGPIPE, SIGXFSZ})
    static_cast<void>(std::signal(signal, let_the_write_fail));
}

void stop_at_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    handle(signal, note_end, SA_RESTART | SA_RESETHAND);
}

void stop_at_signals_interactively() {
  handle(SIGINT, note_interrupt, 0);
  for (const int signal : {SIGTERM, SIGHUP}) handle(signal, note_end, SA_RESETHAND);
}

bool must_end() { return final_signal != 0; }

void end_by_signal() {
  if (!must_end()) return;
  static_cast<void>(std::signal(final_signal, SIG_DFL));
  static_cast<void>(std::raise(final_signal));
}

}  // namespace lamprey::platform
