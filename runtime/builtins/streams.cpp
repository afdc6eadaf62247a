#include "runtime/builtins/streams.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <sstream>
#include <system_error>

#include "parser/dialects/teyjus/lexer.hpp"
#include "platform/descriptors.hpp"
#include "runtime/builtins/printer.hpp"

namespace lamprey {
namespace {

bool is_standard(std::uint64_t stream) {
  return stream == front::kStdIn || stream == front::kStdOut || stream == front::kStdErr;
}

}  // namespace

InputStream::InputStream(std::istream& source, std::string& unread, Heap& limits)
    : source_(source),
      waiting_(dynamic_cast<WaitingInput*>(source.rdbuf())),
      unread_(unread),
      limits_(limits) {}

std::optional<char> InputStream::peek() {
  if (unread_.empty()) {
    limits_.watchdog().tick();
    while (waiting_ != nullptr && !waiting_->is_ready(kPatience)) limits_.watchdog().check();
    // A terminal can give more after an end of input.
    source_.clear();
    const int next = source_.get();
    if (source_.bad()) platform::fail_with(errno);
    source_.clear();
    if (next == std::char_traits<char>::eof()) {
      limits_.watchdog().check();
      return std::nullopt;
    }
    unread_ += static_cast<char>(next);
  }
  return unread_.back();
}

std::string InputStream::read_until(std::size_t count, std::optional<char> last) {
  std::string text;
  while (text.size() < count && (text.empty() || text.back() != last) && peek()) {
    text += unread_.back();
    unread_.pop_back();
    if (2 * text.size() > limits_.budget().left()) limits_.budget().exhausted();
  }
  return text;
}

// The pieces double, so that little is read ahead however long the line is, and a long comment is
// not scanned again too often.
std::string InputStream::read_sentence() {
  constexpr std::size_t kFirstPiece = 64;
  std::string text;
  for (std::size_t scanned = 0;;) {
    const std::size_t wanted = std::max(kFirstPiece, text.size());
    const std::string piece = read_until(wanted, '\n');
    const bool had_point = text.ends_with('.');
    text += piece;
    if (piece.empty()) return text;
    if (2 * text.size() > limits_.budget().left()) limits_.budget().exhausted();
    if (!had_point && piece.find('.') == std::string::npos) continue;
    const std::optional<std::size_t> end = front::find_full_stop(text, scanned);
    // A point at the end of a piece may yet begin a real.
    if (!end || (*end == text.size() && piece.size() == wanted)) continue;
    if (*end < text.size()) {
      put_back(std::string_view(text).substr(*end));
      skip_blank_rest_of_line();
    }
    text.resize(*end);
    return text;
  }
}

void InputStream::skip_blank_rest_of_line() {
  std::string blanks;
  for (std::optional<char> next = peek(); next; next = peek()) {
    if (std::string_view(" \t\r\n\f\v").find(*next) == std::string_view::npos)
      return put_back(blanks);
    blanks += read(1);
    if (*next == '\n') return;
  }
}

void write_bytes(std::ostream& sink, std::string_view bytes) {
  errno = 0;
  if (!sink.write(bytes.data(), static_cast<std::streamsize>(bytes.size())))
    platform::fail_with(errno);
}

void flush_bytes(std::ostream& sink) {
  errno = 0;
  if (!sink.flush()) platform::fail_with(errno);
}

Streams::Streams(const StandardStreams& standard, Heap& limits)
    : standard_(standard), limits_(limits) {
  open_[front::kStdIn] = {"std_in", &standard.input};
  open_[front::kStdOut] = {"std_out", nullptr, &standard.output};
  open_[front::kStdErr] = {"std_err", nullptr, &standard.errors};
  next_id_ = open_.rbegin()->first + 1;
}

Streams::~Streams() {
  for (const auto& [id, entry] : open_) limits_.budget().refund(entry.charged);
}

Term Streams::add(Entry entry) {
  constexpr std::size_t kCellsPerStream = 1024;
  limits_.budget().charge(entry.charged);
  cells_taken_ += kCellsPerStream + entry.name.size() / 4;
  open_.emplace(next_id_, std::move(entry));
  return Term::stream(next_id_++);
}

Term Streams::open_input(const std::string& path) {
  auto file = open_to_read(path);
  return add({path, file.get(), nullptr, std::move(file)});
}

Term Streams::open_string(std::string_view text) {
  auto source = std::make_unique<std::istringstream>(std::string(text));
  return add({std::string(text), source.get(), nullptr, std::move(source), "",
              2 * text.size() + sizeof(std::istringstream)});
}

Term Streams::open_output(const std::string& path, bool append) {
  auto file = open_to_write(path, append, limits_.watchdog());
  return add({path, nullptr, file.get(), std::move(file)});
}

void Streams::close(Term stream) {
  const auto closed = open_.extract(stream.stream_id());
  limits_.budget().refund(closed.mapped().charged);
  if (closed.mapped().sink != nullptr) flush_bytes(*closed.mapped().sink);
}

std::optional<InputStream> Streams::input(Term stream) {
  const auto found = open_.find(stream.stream_id());
  if (found == open_.end() || found->second.source == nullptr) return std::nullopt;
  // A prompt must show before the program waits for its answer.
  if (is_standard(found->first)) flush_bytes(standard_.output);
  return InputStream(*found->second.source,
                     is_standard(found->first) ? standard_.unread_input : found->second.unread,
                     limits_);
}

std::ostream* Streams::output(Term stream) {
  const auto found = open_.find(stream.stream_id());
  return found == open_.end() ? nullptr : found->second.sink;
}

std::string Streams::describe(Term stream) const {
  const auto found = open_.find(stream.stream_id());
  if (found == open_.end()) return "<stream -- closed>";
  if (is_standard(found->first)) return found->second.name;
  return fmt::format("<stream -- {}>", string_literal(found->second.name));
}

void Streams::flush_files() {
  for (auto& [id, entry] : open_) {
    try {
      if (!is_standard(id) && entry.sink != nullptr) flush_bytes(*entry.sink);
    } catch (const std::system_error& error) {
      throw RuntimeError(
          fmt::format("cannot write {}: {}", string_literal(entry.name), error.code().message()));
    }
  }
}

void Streams::keep_open(Term stream) {
  if (const auto found = open_.find(stream.stream_id()); found != open_.end())
    found->second.is_kept_open = true;
}

void Streams::keep_only(const std::unordered_set<std::uint64_t>& held) {
  std::erase_if(open_, [&](const auto& open) {
    const bool is_lost = !is_standard(open.first) && open.second.sink == nullptr &&
                         !open.second.is_kept_open && !held.contains(open.first);
    if (is_lost) limits_.budget().refund(open.second.charged);
    return is_lost;
  });
}

}  // namespace lamprey
