#include "cli/repl/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <system_error>

#include <cerrno>
#include "cli/console.hpp"
#include "platform/descriptors.hpp"
#include "platform/processes.hpp"

namespace lamprey::cli {
namespace {

std::string history_file() {
  if (const auto chosen = platform::environment_variable("LAMPREY_HISTORY")) return *chosen;
  const std::optional<std::string> home = platform::environment_variable("HOME");
  return home ? *home + "/.lamprey_history" : "";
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
  const platform::FileHandle file = platform::open_memory_file();
  if (!file) platform::fail_with(errno);
  HistEvent event{};
  history(single.get(), &event, H_ENTER, entry.c_str());
  history(single.get(), &event, H_SAVE_FP, file.get());
  std::string text(static_cast<std::size_t>(std::max(0L, std::ftell(file.get()))), '\0');
  if (std::fseek(file.get(), 0, SEEK_SET) != 0) platform::fail_with(errno);
  text.resize(std::fread(text.data(), 1, text.size(), file.get()));
  return text;
}

// Returns what is wrong, or nothing.
std::string add_to(const std::string& path, const std::string& entry) {
  try {
    std::string text = as_file(entry);
    const platform::LockedFile file(path);
    if (const std::size_t size = file.size(); size > 0) {
      const std::string mark = text.substr(0, text.find('\n') + 1);
      if (file.read_at(0, mark.size()) != mark) return "it is not a history file";
      text.replace(0, mark.size(), file.read_at(size - 1, 1) == "\n" ? "" : "\n");
    }
    file.append(text);
    return "";
  } catch (const std::system_error& error) {
    return error.code().message();
  }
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
  const std::string problem = add_to(file_, entry);
  if (problem.empty()) return;
  report_warning(fmt::format("the history is not saved in '{}': {}", file_, problem));
  file_.clear();
}

}  // namespace lamprey::cli
