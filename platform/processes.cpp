#include "platform/processes.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <thread>

#include "platform/descriptors.hpp"

#ifdef __APPLE__
extern "C" char** environ;
#endif

namespace lamprey::platform {
namespace {

// The command shares our process group, so that it can use the terminal. Its own processes are
// therefore found by their parents. Without /proc, only the shell itself is found.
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

}  // namespace

std::optional<std::string> environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());  // NOLINT(concurrency-mt-unsafe)
  return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

Shell::Shell(const std::string& command, std::optional<int> output,
             const std::vector<std::string>& parameters) {
  std::vector<std::string> words{"sh", "-c", command};
  words.insert(words.end(), parameters.begin(), parameters.end());
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output) posix_spawn_file_actions_adddup2(&actions, *output, STDOUT_FILENO);
  const int failure =
      posix_spawn(&process_, "/bin/sh", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) fail_with(failure);
}

Shell::~Shell() {
  constexpr std::chrono::milliseconds kTimeToEnd{100};
  if (status()) return;
  kill(process_, SIGSTOP);
  std::vector<pid_t> processes;
  try {
    processes = with_descendants(process_);
  } catch (const std::exception&) {  // NOLINT(*-empty-catch): the shell itself is still ended
  }
  for (const pid_t process : processes) kill(process, SIGTERM);
  kill(process_, SIGCONT);
  std::this_thread::sleep_for(kTimeToEnd);
  for (const pid_t process : processes) kill(process, SIGKILL);
  kill(process_, SIGKILL);
  wait();
}

// If this process ignores SIGCHLD, there is no status to be had, and it is -1.
std::optional<int> Shell::status() {
  int status = -1;
  if (!status_ && waitpid(process_, &status, WNOHANG) != 0) status_ = status;
  return status_;
}

int Shell::wait() {
  int status = -1;
  while (!status_) {
    if (waitpid(process_, &status, 0) >= 0 || errno != EINTR) status_ = status;
  }
  return *status_;
}

}  // namespace lamprey::platform
