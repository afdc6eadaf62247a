// Ctrl-C, and the signals that ask the process to end. The first of them only stops the query, so
// that what was found is still written; the process then ends by that signal.
#pragma once

#include <atomic>

namespace lamprey::platform {

// For Options::interrupt.
std::atomic<bool>& interrupt_flag();

// A write to a closed pipe, or beyond the limit on the size of files, then fails with an error.
void survive_failed_writes();
// A second signal ends the process at once.
void stop_at_signals();
// For the top level: Ctrl-C never ends it, and any signal also breaks off a read that is waiting.
void stop_at_signals_interactively();
// A signal has come that ends the process.
bool must_end();
// If so, this does not return.
void end_by_signal();

}  // namespace lamprey::platform
