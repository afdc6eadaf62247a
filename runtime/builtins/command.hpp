// The commands that one query runs with `system`.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>

#include "lamprey/limits.hpp"
#include "platform/descriptors.hpp"

namespace lamprey {

class Commands {
 public:
  explicit Commands(Watchdog& watchdog) : watchdog_(watchdog) {}

  // Runs the command in the shell, and returns its wait status as soon as the shell has ended. Its
  // output goes to `sink`, or if that is null to the process's own. A limit or an interrupt ends
  // it, and the processes that it has started.
  std::int64_t run(const std::string& command, std::ostream* sink);

 private:
  bool copy_waiting_output(std::ostream* sink);

  Watchdog& watchdog_;
  // It lasts as long as the query, since a command in the background may go on writing to it.
  std::optional<platform::Pipe> output_;
};

}  // namespace lamprey
