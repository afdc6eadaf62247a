// The streams of one query. A stream term holds a number that is never used again, so a closed
// stream stays closed. All fail by std::system_error.
#pragma once

#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "lamprey/heap.hpp"
#include "runtime/builtins/files.hpp"

namespace lamprey {

class InputStream {
 public:
  // `unread` is text that was taken from the source but not used; it may outlive the query.
  InputStream(std::istream& source, std::string& unread, Heap& limits);

  std::optional<char> peek();
  // Fewer bytes if the stream ends first.
  std::string read(std::size_t count) { return read_until(count, std::nullopt); }
  std::string read_line() { return read_until(SIZE_MAX, '\n'); }
  // Up to a term's full stop, and the rest of that line if it is blank.
  std::string read_sentence();

 private:
  std::string read_until(std::size_t count, std::optional<char> last);
  void put_back(std::string_view text) { unread_.append(text.rbegin(), text.rend()); }
  void skip_blank_rest_of_line();

  std::istream& source_;
  // The source's buffer, if it is of that sort.
  WaitingInput* waiting_;
  // Last byte first.
  std::string& unread_;
  Heap& limits_;
};

struct StandardStreams {
  std::istream& input;
  std::string& unread_input;
  std::ostream& output;
  std::ostream& errors;
};

void write_bytes(std::ostream& sink, std::string_view bytes);
void flush_bytes(std::ostream& sink);

class Streams {
 public:
  Streams(const StandardStreams& standard, Heap& limits);
  ~Streams();
  Streams(const Streams&) = delete;
  Streams& operator=(const Streams&) = delete;

  Term open_input(const std::string& path);
  Term open_string(std::string_view text);
  Term open_output(const std::string& path, bool append);
  void close(Term stream);

  // Empty, or null, if it is closed or goes the other way.
  std::optional<InputStream> input(Term stream);
  std::ostream* output(Term stream);
  std::string describe(Term stream) const;

  // The memory that streams have taken since the last call, which the heap's growth does not show.
  std::size_t take_cells() { return std::exchange(cells_taken_, 0); }
  // Writes out the files. Throws RuntimeError.
  void flush_files();
  // Closes the input streams that no term holds any more.
  void keep_only(const std::unordered_set<std::uint64_t>& held);
  // For one that is held where the collector does not look.
  void keep_open(Term stream);

 private:
  struct Entry {
    std::string name;
    std::istream* source = nullptr;
    std::ostream* sink = nullptr;
    std::unique_ptr<std::ios> owned{};
    std::string unread{};
    std::size_t charged = 0;
    bool is_kept_open = false;
  };

  Term add(Entry entry);

  StandardStreams standard_;
  Heap& limits_;
  std::size_t cells_taken_ = 0;
  std::map<std::uint64_t, Entry> open_;
  std::uint64_t next_id_ = 0;
};

}  // namespace lamprey
