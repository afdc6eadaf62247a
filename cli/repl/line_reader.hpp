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
  // Whether the user answers with `;`. Anything else but an empty line is left for read().
  virtual bool wants_more() = 0;
  virtual void remember(const std::string& /*entry*/) {}
};

std::unique_ptr<LineReader> make_line_reader(LineReader::Completer completer);

}  // namespace lamprey::cli
