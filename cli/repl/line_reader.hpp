// Where the top level's input comes from: a terminal with line editing, or a pipe.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace lamprey::cli {

class LineReader {
 public:
  enum class Status : std::uint8_t { Line, Interrupted, End };
  // Takes the line up to the cursor and the word that ends there; gives all that could stand there.
  using Completer =
      std::function<std::vector<std::string>(std::string_view line, std::string_view word)>;

  virtual ~LineReader() = default;

  virtual bool is_interactive() const = 0;
  // The line comes without its line break.
  virtual Status read(std::string_view prompt, std::string& line) = 0;
  // Waits for one of the keys, or Enter, which is '\n'; from a pipe each is a line. It gives 0 at
  // the end of the input, at a signal, and where the next query has come instead.
  virtual char ask(std::string_view offer, std::string_view keys) = 0;
  // Drops the keys that were meant for the query that has now ended.
  virtual void end_query() {}
  virtual void remember(const std::string& /*entry*/) {}
};

std::unique_ptr<LineReader> make_line_reader(LineReader::Completer completer);

}  // namespace lamprey::cli
