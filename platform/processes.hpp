// Commands in the system's shell, and the environment that they share with this process.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace lamprey::platform {

std::optional<std::string> environment_variable(const std::string& name);

// A running command. Unlike std::system, it leaves the caller free to heed Ctrl-C and a time limit.
class Shell {
 public:
  // The command sees `parameters` as $0, $1 and so on. It writes to the descriptor `output`, or
  // else to this process's standard output. Throws std::system_error.
  explicit Shell(const std::string& command, std::optional<int> output = std::nullopt,
                 const std::vector<std::string>& parameters = {});
  // A command that still runs is asked to end, and soon made to, with all that it has started.
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  // Both give the wait status: the first only if the command has ended, the second once it has.
  std::optional<int> status();
  int wait();

 private:
  int process_ = 0;
  std::optional<int> status_;
};

}  // namespace lamprey::platform
