#include "cli/repl/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "cli/console.hpp"

namespace lamprey::cli {
namespace {

std::string history_file() {
  // NOLINTBEGIN(concurrency-mt-unsafe)
  if (const char* chosen = std::getenv("LAMPREY_HISTORY")) return chosen;
  const char* home = std::getenv("HOME");
  // NOLINTEND(concurrency-mt-unsafe)
  return home != nullptr ? std::string(home) + "/.lamprey_history" : "";
}

std::unique_ptr<History, void (*)(History*)> new_history() {
  constexpr int kEntriesKept = 1000;
  std::unique_ptr<History, void (*)(History*)> made(history_init(), history_end);
  if (!made) throw std::bad_alloc();
  HistEvent event{};
  history(made.get(), &event, H_SETSIZE, kEntriesKept);
  history(made.get(), &event, H_SETUNIQUE, 1);
  return made;
}

// As libedit would save a history of this entry alone: the line that marks the format, and one
// more.
std::string as_file(const std::string& entry) {
  const auto single = new_history();
  // libedit sets the mode of what it writes to, so this has to be a file.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fdopen(memfd_create("history", MFD_CLOEXEC), "w+"), std::fclose);
  if (!file) return "";
  HistEvent event{};
  history(single.get(), &event, H_ENTER, entry.c_str());
  history(single.get(), &event, H_SAVE_FP, file.get());
  std::string text(static_cast<std::size_t>(std::max(0L, std::ftell(file.get()))), '\0');
  if (std::fseek(file.get(), 0, SEEK_SET) != 0) return "";
  text.resize(std::fread(text.data(), 1, text.size(), file.get()));
  return text;
}

// Returns what is wrong, or nothing.
std::string add_to(int file, std::string text) {
  flock(file, LOCK_EX);
  if (const off_t size = lseek(file, 0, SEEK_END); size > 0) {
    const std::string mark = text.substr(0, text.find('\n') + 1);
    std::string start(mark.size(), '\0');
    char last = 0;
    if (pread(file, start.data(), start.size(), 0) < 0 || start != mark ||
        pread(file, &last, 1, size - 1) < 0)
      return "it is not a history file";
    text.replace(0, mark.size(), last == '\n' ? "" : "\n");
  }
  errno = ENOSPC;
  if (write(file, text.data(), text.size()) == static_cast<ssize_t>(text.size())) return "";
  return std::generic_category().message(errno);
}

}  // namespace

SavedHistory::SavedHistory() : entries_(new_history()), file_(history_file()) {
  std::error_code ignored;
  // Such as /dev/null, which asks for no history.
  if (std::filesystem::is_other(file_, ignored)) file_.clear();
  HistEvent event{};
  history(entries(), &event, H_LOAD, file_.c_str());
}

void SavedHistory::add(const std::string& entry) {
  HistEvent event{};
  const bool is_new = history(entries(), &event, H_ENTER, entry.c_str()) > 0;
  if (is_new && !file_.empty()) append(entry);
}

void SavedHistory::append(const std::string& entry) {
  constexpr mode_t kPrivate = 0600;
  const std::string text = as_file(entry);
  const int file =
      text.empty() ? -1 : open(file_.c_str(), O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, kPrivate);
  const std::string problem =
      file < 0 ? std::generic_category().message(errno) : add_to(file, text);
  if (file >= 0) close(file);
  if (problem.empty()) return;
  report_warning(fmt::format("the history is not saved in '{}': {}", file_, problem));
  file_.clear();
}

}  // namespace lamprey::cli
