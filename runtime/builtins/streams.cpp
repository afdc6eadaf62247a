#include "runtime/builtins/streams.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

#include "parser/syntax/lexer.hpp"
#include "runtime/builtins/printer.hpp"

namespace lamprey {
namespace {

constexpr std::uint64_t kStandardStreams = 3;

[[noreturn]] void fail_with(int code) {
  throw std::system_error(code != 0 ? code : EIO, std::generic_category());
}

void check_path(const std::string& path) {
  std::error_code ignored;
  if (path.find('\0') != std::string::npos) fail_with(EINVAL);
  if (std::filesystem::is_directory(path, ignored)) fail_with(EISDIR);
}

}  // namespace

std::optional<char> InputStream::peek() {
  if (unread_.empty()) {
    const int next = source_.get();
    if (source_.bad()) fail_with(errno);
    if (next == std::char_traits<char>::eof()) {
      // A terminal can give more after an end of input.
      source_.clear();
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
    if (2 * text.size() > budget_.left()) budget_.exhausted();
  }
  return text;
}

std::string InputStream::read_sentence() {
  std::string text;
  std::size_t scanned = 0;
  for (std::string line = read_line(); !line.empty(); line = read_line()) {
    text += line;
    if (2 * text.size() > budget_.left()) budget_.exhausted();
    if (line.find('.') == std::string::npos) continue;
    const std::optional<std::size_t> end = front::find_full_stop(text, scanned);
    if (!end) continue;
    if (text.find_first_not_of(" \t\r\n\f\v", *end) != std::string::npos) {
      unread_.append(text.rbegin(), text.rend() - static_cast<std::ptrdiff_t>(*end));
    }
    text.resize(*end);
    break;
  }
  return text;
}

void write_bytes(std::ostream& sink, std::string_view bytes) {
  errno = 0;
  if (!sink.write(bytes.data(), static_cast<std::streamsize>(bytes.size()))) fail_with(errno);
}

void flush_bytes(std::ostream& sink) {
  errno = 0;
  if (!sink.flush()) fail_with(errno);
}

Streams::Streams(const StandardStreams& standard, Budget& budget)
    : standard_(standard), budget_(budget) {
  add({"std_in", &standard.input});
  add({"std_out", nullptr, &standard.output});
  add({"std_err", nullptr, &standard.errors});
}

Streams::~Streams() {
  for (const auto& [id, entry] : open_) budget_.refund(entry.charged);
}

Term Streams::add(Entry entry) {
  budget_.charge(entry.charged);
  open_.emplace(next_id_, std::move(entry));
  return Term::stream(next_id_++);
}

Term Streams::open_input(const std::string& path) {
  check_path(path);
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*file) fail_with(errno);
  return add({path, file.get(), nullptr, std::move(file)});
}

Term Streams::open_string(std::string_view text) {
  auto source = std::make_unique<std::istringstream>(std::string(text));
  return add({std::string(text), source.get(), nullptr, std::move(source), "",
              2 * text.size() + sizeof(std::istringstream)});
}

Term Streams::open_output(const std::string& path, bool append) {
  check_path(path);
  auto file = std::make_unique<std::ofstream>(
      path, std::ios::binary | (append ? std::ios::app : std::ios::trunc));
  if (!*file) fail_with(errno);
  return add({path, nullptr, file.get(), std::move(file)});
}

void Streams::close(Term stream) {
  const auto closed = open_.extract(stream.stream_id());
  budget_.refund(closed.mapped().charged);
  if (closed.mapped().sink != nullptr) flush_bytes(*closed.mapped().sink);
}

std::optional<InputStream> Streams::input(Term stream) {
  const auto found = open_.find(stream.stream_id());
  if (found == open_.end() || found->second.source == nullptr) return std::nullopt;
  const bool is_standard = found->first < kStandardStreams;
  // A prompt must show before the program waits for its answer.
  if (is_standard) flush_bytes(standard_.output);
  return InputStream(*found->second.source,
                     is_standard ? standard_.unread_input : found->second.unread, budget_);
}

std::ostream* Streams::output(Term stream) {
  const auto found = open_.find(stream.stream_id());
  return found == open_.end() ? nullptr : found->second.sink;
}

std::string Streams::describe(Term stream) const {
  const auto found = open_.find(stream.stream_id());
  if (found == open_.end()) return "<stream -- closed>";
  if (found->first < kStandardStreams) return found->second.name;
  return fmt::format("<stream -- {}>", string_literal(found->second.name));
}

void Streams::flush_files() {
  for (auto& [id, entry] : open_) {
    try {
      if (id >= kStandardStreams && entry.sink != nullptr) flush_bytes(*entry.sink);
    } catch (const std::system_error& error) {
      throw RuntimeError(
          fmt::format("cannot write {}: {}", string_literal(entry.name), error.code().message()));
    }
  }
}

void Streams::keep_only(const std::unordered_set<std::uint64_t>& held) {
  std::erase_if(open_, [&](const auto& open) {
    const bool is_lost =
        open.first >= kStandardStreams && open.second.sink == nullptr && !held.contains(open.first);
    if (is_lost) budget_.refund(open.second.charged);
    return is_lost;
  });
}

}  // namespace lamprey
