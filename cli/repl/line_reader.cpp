#include "cli/repl/line_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/trim.hpp>
#include <iostream>
#include <utility>

#include "cli/repl/history.hpp"
#include "cli/repl/keys.hpp"
#include "cli/wrapping.hpp"
#include "platform/descriptors.hpp"
#include "platform/signals.hpp"
#include "platform/terminal.hpp"

namespace lamprey::cli {
namespace {

// How often a wait looks whether a signal has come.
constexpr std::chrono::milliseconds kGlance{100};

// False at the end of the input, or after a signal.
bool read_piped_line(std::string& line) {
  line.clear();
  platform::interrupt_flag() = platform::must_end();
  for (char next = 0; next != '\n'; line += next) {
    while (!StandardInput::is_ready_within(kGlance)) {
      if (platform::interrupt_flag()) return false;
    }
    if (!std::cin.get(next)) return !line.empty();
  }
  line.pop_back();
  return true;
}

class PipeReader final : public LineReader {
 public:
  bool is_interactive() const override { return false; }

  Status read(std::string_view /*prompt*/, std::string& line) override {
    if (!held_ && !read_piped_line(line)) return Status::End;
    if (held_) line = *std::exchange(held_, std::nullopt);
    return Status::Line;
  }

  char ask(std::string_view /*offer*/, std::string_view keys) override {
    std::string line;
    if (read("", line) == Status::End) return 0;
    const std::string word = boost::trim_copy(line);
    if (word.empty()) return '\n';
    if (word.size() == 1 && keys.find(word[0]) != std::string_view::npos) return word[0];
    held_ = line;
    return 0;
  }

 private:
  std::optional<std::string> held_;
};

class TerminalReader final : public LineReader {
 public:
  explicit TerminalReader(Completer completer)
      : completer_(std::move(completer)), editor_(new_editor(), el_end) {
    if (!editor_) throw std::bad_alloc();
    el_set(editor_.get(), EL_CLIENTDATA, this);
    el_set(
        editor_.get(), EL_PROMPT, +[](EditLine* editor) { return self(editor).prompt_.data(); });
    el_set(editor_.get(), EL_EDITOR, "emacs");
    el_set(editor_.get(), EL_SIGNAL, 1);
    el_set(editor_.get(), EL_HIST, history, history_.entries());
    // The narrow form of this call leaks its strings.
    el_wset(
        editor_.get(), EL_ADDFN, L"complete", L"Complete a name",
        +[](EditLine* editor, int /*key*/) { return self(editor).complete(); });
    el_set(editor_.get(), EL_BIND, "^I", "complete", nullptr);
    el_set(editor_.get(), EL_BIND, "^R", "em-inc-search-prev", nullptr);
    bind_special_keys(editor_.get());
  }

  bool is_interactive() const override { return true; }

  Status read(std::string_view prompt, std::string& line) override {
    prompt_ = prompt;
    if (key_ != 0) el_push(editor_.get(), std::string(1, std::exchange(key_, 0)).c_str());
    int count = 0;
    // The editor's search takes Ctrl-C for the end of the input; only the flag tells them apart.
    platform::interrupt_flag() = false;
    const char* text = el_gets(editor_.get(), &count);
    if (text == nullptr) {
      const bool interrupted = platform::interrupt_flag() || (count < 0 && errno == EINTR);
      write_output("\n");
      return interrupted ? Status::Interrupted : Status::End;
    }
    line = boost::trim_right_copy_if(std::string(text), [](char c) { return c == '\n'; });
    return Status::Line;
  }

  char ask(std::string_view offer, std::string_view keys) override {
    const platform::RawMode raw_mode;
    if (holds_pasted_text()) return 0;
    has_asked_ = true;
    write_output(styled(offer, Style::Faint, Channel::Output));
    flush_output();
    const char key = await_one_of(keys);
    write_output(fmt::format("\r{:{}}\r", "", offer.size()));
    LineTracker::note_erased_line();
    // A line break that was sent with the key belongs to it.
    key_ = key != '\n' ? platform::next_key() : '\0';
    if (key_ == '\n' || key_ == '\r') key_ = 0;
    return key;
  }

  void end_query() override {
    if (!std::exchange(has_asked_, false)) return;
    key_ = 0;
    platform::discard_waiting_keys();
  }

  void remember(const std::string& entry) override { history_.add(entry); }

 private:
  static EditLine* new_editor() {
    // In a locale that knows only ASCII, the editor would drop every other byte.
    platform::use_terminal_encoding();
    return el_init("lamprey", stdin, stdout, stderr);
  }

  static TerminalReader& self(EditLine* editor) {
    void* reader = nullptr;
    el_get(editor, EL_CLIENTDATA, &reader);
    return *static_cast<TerminalReader*>(reader);
  }

  // 0 after a signal.
  static char await_key() {
    while (!platform::interrupt_flag() && !platform::can_read(platform::kStandardInput, kGlance)) {
    }
    return platform::interrupt_flag() ? '\0' : platform::next_key();
  }

  // Several queries that were pasted at once are waiting before anything is asked.
  bool holds_pasted_text() {
    constexpr std::size_t kLongestBurstOfKeys = 4;
    if (has_asked_ || platform::bytes_waiting(platform::kStandardInput) <= kLongestBurstOfKeys)
      return false;
    if (key_ == 0) key_ = platform::next_key();
    return key_ != ';';
  }

  // Other keys are passed over, and so is all of an escape sequence.
  char await_one_of(std::string_view keys) {
    constexpr char kEndOfInput = '\x04';
    for (;;) {
      const char key = key_ != 0 ? std::exchange(key_, 0) : await_key();
      if (key == 0 || key == kEndOfInput) return 0;
      if (key == '\n' || key == '\r') return '\n';
      if (keys.find(key) != std::string_view::npos) return key;
      if (key == '\x1b') platform::discard_waiting_keys();
    }
  }

  // No one types the next key so soon after a tab.
  static bool is_amid_paste() {
    constexpr std::chrono::milliseconds kInstant{5};
    return platform::can_read(platform::kStandardInput, kInstant);
  }

  unsigned char complete() noexcept {
    const LineInfo& info = *el_line(editor_.get());
    const std::string_view line(info.buffer, info.cursor);
    const std::string_view word = line.substr(line.find_last_of(" \t()[],;\\|\"") + 1);
    // Only the argument of a command has few enough choices to list before a letter is typed.
    if (is_amid_paste() || (word.empty() && !line.starts_with(':'))) {
      el_insertstr(editor_.get(), "\t");
      return CC_REFRESH;
    }
    std::vector<std::string> names = completer_(line, word);
    std::erase_if(names, [&](const std::string& name) { return !name.starts_with(word); });
    if (names.empty()) return CC_REFRESH_BEEP;
    std::string common = names[0];
    for (const std::string& name : names)
      common.erase(std::mismatch(common.begin(), common.end(), name.begin(), name.end()).first,
                   common.end());
    if (names.size() == 1 && !common.ends_with('/')) common += ' ';
    if (common.size() > word.size()) {
      el_insertstr(editor_.get(), common.substr(word.size()).c_str());
      return CC_REFRESH;
    }
    const std::string list = printable(fmt::format("{}", fmt::join(names, "  ")));
    std::cout << '\n' << wrapped(list, Wrap::Prose, Channel::Output, 0) << std::endl;
    return CC_REDISPLAY;
  }

  Completer completer_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
  // After the editor, which sets the locale that the file is read in.
  SavedHistory history_;
  std::string prompt_;
  // A key that was read too early, or 0.
  char key_ = 0;
  // In the present query.
  bool has_asked_ = false;
};

}  // namespace

std::unique_ptr<LineReader> make_line_reader(LineReader::Completer completer) {
  if (platform::is_terminal(platform::kStandardInput) && is_terminal(Channel::Output))
    return std::make_unique<TerminalReader>(std::move(completer));
  return std::make_unique<PipeReader>();
}

}  // namespace lamprey::cli
