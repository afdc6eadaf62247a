#include "cli/console.hpp"

#include <fmt/color.h>

#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

#include "cli/wrapping.hpp"
#include "platform/descriptors.hpp"
#include "platform/processes.hpp"
#include "platform/terminal.hpp"
#include "study/experiments/solving.hpp"

namespace lamprey::cli {
namespace {

std::string cannot_write(std::string_view what) {
  return fmt::format("cannot write {}: {}", what,
                     std::generic_category().message(errno != 0 ? errno : EIO));
}

// Hints are wrapped. A line of source is not, since the caret below it must stay in its place.
std::string with_hints_wrapped(std::string_view detail) {
  std::string text;
  for (const std::string& line : split(detail, "\n")) {
    const bool is_hint = line.starts_with("      = ");
    text += (is_hint ? wrapped(line, Wrap::Prose, Channel::Errors) : line) + "\n";
  }
  return text;
}

void write_message(std::string_view place, std::string_view sort, Style style,
                   std::string_view message, std::string_view detail) {
  const std::string origin = fmt::format("{}:", place.empty() ? "lamprey" : place);
  const std::string first_line =
      fmt::format("{} {} {}\n", styled(origin, Style::Bold, Channel::Errors),
                  styled(sort, style, Channel::Errors), printable(message));
  std::cerr << wrapped(first_line, Wrap::Prose, Channel::Errors) + with_hints_wrapped(detail);
}

fmt::text_style look_of(Style style) {
  switch (style) {
    case Style::Error: return fmt::emphasis::bold | fg(fmt::terminal_color::red);
    case Style::Warning: return fmt::emphasis::bold | fg(fmt::terminal_color::magenta);
    case Style::Good: return fg(fmt::terminal_color::green);
    case Style::Faint: return fmt::emphasis::faint;
    case Style::Bold: break;
  }
  return fmt::emphasis::bold;
}

}  // namespace

bool is_terminal(Channel channel) { return platform::is_terminal(static_cast<int>(channel)); }

std::string styled(std::string_view text, Style style, Channel channel) {
  const bool is_plain = !platform::environment_variable("NO_COLOR").value_or("").empty() ||
                        platform::environment_variable("TERM") == "dumb";
  if (is_plain || !is_terminal(channel)) return std::string(text);
  return fmt::format(look_of(style), "{}", text);
}

StandardInput::StandardInput()
    : DescriptorInput(platform::kStandardInput), replaced_(std::cin.rdbuf(this)) {}

StandardInput::~StandardInput() {
  pubsync();
  std::cin.rdbuf(replaced_);
}

bool StandardInput::is_ready_within(std::chrono::milliseconds patience) {
  auto* input = dynamic_cast<WaitingInput*>(std::cin.rdbuf());
  return input == nullptr || input->is_ready(patience);
}

LineTracker::LineTracker() : target_(std::cout.rdbuf(this)) {}

LineTracker::~LineTracker() { std::cout.rdbuf(target_); }

void LineTracker::start_line() {
  const auto* tracker = dynamic_cast<LineTracker*>(std::cout.rdbuf());
  if (tracker != nullptr && tracker->line_is_open_) write_output("\n");
}

void LineTracker::note_erased_line() {
  if (auto* tracker = dynamic_cast<LineTracker*>(std::cout.rdbuf())) tracker->line_is_open_ = false;
}

std::streamsize LineTracker::xsputn(const char* bytes, std::streamsize count) {
  if (count > 0) line_is_open_ = bytes[count - 1] != '\n';
  return target_->sputn(bytes, count);
}

LineTracker::int_type LineTracker::overflow(int_type byte) {
  const char as_char = traits_type::to_char_type(byte);
  return xsputn(&as_char, 1) == 1 ? byte : traits_type::eof();
}

void write_output(std::string_view text) {
  errno = 0;
  if (!(std::cout << text)) throw RuntimeError(cannot_write("to standard output"));
}

void flush_output() {
  errno = 0;
  if (!std::cout.flush()) throw RuntimeError(cannot_write("to standard output"));
}

void write_result(const std::string& file, std::string_view text) {
  if (file.empty()) return write_output(text);
  errno = 0;
  std::ofstream sink(file, std::ios::binary);
  if (!(sink << text).flush()) throw RuntimeError(cannot_write("'" + file + "'"));
}

void check_writable(const std::string& file) {
  std::error_code ignored;
  if (file.empty() || std::filesystem::is_other(file, ignored)) return;
  const bool existed = std::filesystem::exists(std::filesystem::symlink_status(file, ignored));
  if (!std::ofstream(file, std::ios::app)) throw UsageError(cannot_write("'" + file + "'"));
  if (!existed) std::filesystem::remove(file, ignored);
}

void report_error(std::string_view place, std::string_view message, std::string_view detail) {
  write_message(place, "error:", Style::Error, message, detail);
}

void report_warning(std::string_view message) {
  write_message("", "warning:", Style::Warning, message, "");
}

void report_notes(const std::vector<Diagnostic>& notes) {
  for (const Diagnostic& note : notes)
    write_message(note.place, "note:", Style::Bold, note.message, note.detail);
}

void report(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& found : diagnostics)
    write_message(found.place, found.is_error ? "error:" : "warning:",
                  found.is_error ? Style::Error : Style::Warning, found.message, found.detail);
}

Exit report_exception() {
  try {
    throw;
  } catch (const SourceError& error) {
    report(error.diagnostics());
    return Exit::Refused;
  } catch (const UsageError& error) {
    report_error("", error.what());
    return Exit::Refused;
  } catch (...) {
    const study::Failure failure = study::describe_exception();
    report_error(failure.place, failure.message, failure.detail);
    return Exit::Error;
  }
}

}  // namespace lamprey::cli
