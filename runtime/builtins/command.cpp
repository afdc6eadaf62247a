// std::system would ignore Ctrl-C while it waits, and could not be ended by a time limit.
#include "runtime/builtins/command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <thread>
#include <vector>

#include "runtime/builtins/streams.hpp"

namespace lamprey {
namespace {

// The command shares our process group, so that it can use the terminal. Its own processes are
// therefore found by their parents.
std::vector<pid_t> with_descendants(pid_t ancestor) {
  std::multimap<pid_t, pid_t> children;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry("/proc", failure), end; !failure && entry != end;
       entry.increment(failure)) {
    // PID (NAME) STATE PARENT ...
    std::stringstream line;
    line << std::ifstream(entry->path() / "stat").rdbuf();
    const std::string text = line.str();
    pid_t process = 0;
    pid_t parent = 0;
    char state = 0;
    if (line >> process &&
        line.seekg(static_cast<std::streamoff>(text.rfind(')') + 1)) >> state >> parent)
      children.emplace(parent, process);
  }
  std::vector<pid_t> found{ancestor};
  for (std::size_t i = 0; i < found.size(); ++i) {
    while (const auto child = children.extract(found[i])) found.push_back(child.mapped());
  }
  return found;
}

class Shell {
 public:
  Shell(std::string command, std::optional<int> output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (output) posix_spawn_file_actions_adddup2(&actions, *output, STDOUT_FILENO);
    std::string name = "sh";
    std::string flag = "-c";
    const std::array<char*, 4> arguments{name.data(), flag.data(), command.data(), nullptr};
    const int failure =
        posix_spawn(&process_, "/bin/sh", &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) fail_with(failure);
  }
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  // If it is still running, it is asked to end, and soon made to.
  ~Shell() {
    if (has_ended()) return;
    kill(process_, SIGSTOP);
    std::vector<pid_t> processes;
    try {
      processes = with_descendants(process_);
    } catch (const std::exception&) {  // NOLINT(*-empty-catch): the shell itself is still ended
    }
    for (const pid_t process : processes) kill(process, SIGTERM);
    kill(process_, SIGCONT);
    std::this_thread::sleep_for(5 * kPatience);
    for (const pid_t process : processes) kill(process, SIGKILL);
    kill(process_, SIGKILL);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  // Most commands are short, so the first naps are too.
  int wait(Watchdog& watchdog) {
    for (std::chrono::microseconds nap{50}; !has_ended(); watchdog.check()) {
      std::this_thread::sleep_for(nap);
      if (nap < kPatience) nap += nap / 8;
    }
    return *status_;
  }

 private:
  // If the process ignores SIGCHLD, there is no status to be had.
  bool has_ended() {
    int status = -1;
    if (!status_ && waitpid(process_, &status, WNOHANG) != 0) status_ = status;
    return status_.has_value();
  }

  pid_t process_ = 0;
  std::optional<int> status_;
};

void copy_all(int descriptor, std::ostream& sink, Watchdog& watchdog) {
  DescriptorInput source(descriptor);
  std::array<char, 4096> block{};
  for (;; watchdog.check()) {
    if (!source.is_ready(kPatience)) continue;
    if (source.sgetc() == std::char_traits<char>::eof()) return;
    const std::streamsize count =
        source.sgetn(block.data(), std::min<std::streamsize>(source.in_avail(), block.size()));
    write_bytes(sink, {block.data(), static_cast<std::size_t>(count)});
  }
}

}  // namespace

std::int64_t run_shell_command(const std::string& command, std::ostream* sink, Watchdog& watchdog) {
  if (sink == nullptr) return Shell(command, std::nullopt).wait(watchdog);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_with(errno);
  const Descriptor reading(ends[0]);
  std::optional<Descriptor> writing(std::in_place, ends[1]);
  Shell shell(command, ends[1]);
  writing.reset();
  copy_all(reading.number(), *sink, watchdog);
  return shell.wait(watchdog);
}

}  // namespace lamprey
