// The standard streams: messages, colour, and writes that may fail.
#pragma once

#include <streambuf>
#include <string>

#include "cli/settings.hpp"
#include "lamprey/engine.hpp"
#include "lamprey/input.hpp"

namespace lamprey::cli {

enum class Channel : std::uint8_t { Output = 1, Errors = 2 };
enum class Style : std::uint8_t { Bold, Error, Warning, Good, Faint };

bool is_terminal(Channel channel);
// The text as it is, unless the channel is a terminal and NO_COLOR is unset.
std::string styled(std::string_view text, Style style, Channel channel);

// While one lives, std::cin is a stream that a query can wait for.
class StandardInput final : public DescriptorInput {
 public:
  StandardInput();
  ~StandardInput() override;
  StandardInput(const StandardInput&) = delete;
  StandardInput& operator=(const StandardInput&) = delete;

  static bool is_ready_within(std::chrono::milliseconds patience);

 private:
  std::streambuf* replaced_;
};

// While one lives, it notes whether std::cout is at the start of a line.
class LineTracker final : public std::streambuf {
 public:
  LineTracker();
  ~LineTracker() override;
  LineTracker(const LineTracker&) = delete;
  LineTracker& operator=(const LineTracker&) = delete;

  // Ends a line that a program's output has left open.
  static void start_line();
  static void note_erased_line();

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  int_type overflow(int_type byte) override;
  int sync() override { return target_->pubsync(); }

  std::streambuf* target_;
  bool line_is_open_ = false;
};

// These throw RuntimeError if the bytes cannot be written.
void write_output(std::string_view text);
void flush_output();
// To the file, or to standard output if the name is empty.
void write_result(const std::string& file, std::string_view text);
// Fails before a long run and not after it. An existing file keeps its content.
void check_writable(const std::string& file);

// `detail` is whole lines.
void report_error(std::string_view place, std::string_view message, std::string_view detail = "");
void report_warning(std::string_view message);
void report_notes(const std::vector<Diagnostic>& notes);
void report(const std::vector<Diagnostic>& diagnostics);

// Takes the exception that is being handled.
Exit report_exception();

// A bad request that only shows once the command runs.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace lamprey::cli
