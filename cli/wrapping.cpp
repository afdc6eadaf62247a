#include "cli/wrapping.hpp"

#include <algorithm>

#include "platform/terminal.hpp"

namespace lamprey::cli {
namespace {

// Colour codes take no room, and a character of several bytes takes one column.
std::size_t columns_of(std::string_view text) {
  std::size_t columns = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\x1b') {
      i = std::min(text.find('m', i), text.size());
    } else if ((static_cast<unsigned char>(text[i]) & 0xC0U) != 0x80U) {
      ++columns;
    }
  }
  return columns;
}

std::size_t end_of_word(std::string_view line, std::size_t start, Wrap sort) {
  bool is_in_string = false;
  std::size_t end = start;
  for (; end < line.size() && (is_in_string || line[end] != ' '); ++end) {
    if (line[end] == '"' && sort == Wrap::Terms) is_in_string = !is_in_string;
    if (line[end] == '\\' && is_in_string) ++end;
  }
  return std::min(end, line.size());
}

std::string wrapped_line(std::string_view line, Wrap sort, std::size_t width, std::size_t hang) {
  const std::size_t own_indent = std::min(line.find_first_not_of(' '), line.size());
  const std::size_t indent = std::min(own_indent + hang, width * 2 / 3);
  std::string text;
  std::size_t column = 0;
  for (std::size_t done = 0; done < line.size();) {
    const std::size_t start = std::min(line.find_first_not_of(' ', done), line.size());
    const std::size_t end = end_of_word(line, start, sort);
    const bool fits = column + columns_of(line.substr(done, end - done)) <= width;
    if (!fits && column > indent) {
      text.append("\n").append(indent, ' ');
      column = indent;
      done = start;
    }
    text += line.substr(done, end - done);
    column += columns_of(line.substr(done, end - done));
    done = end;
  }
  return text;
}

}  // namespace

std::string wrapped(std::string_view lines, Wrap sort, Channel channel, std::size_t hang) {
  const std::size_t width = platform::terminal_width(static_cast<int>(channel));
  if (width == 0) return std::string(lines);
  std::string text;
  for (std::size_t start = 0; start < lines.size();) {
    const std::size_t end = std::min(lines.find('\n', start), lines.size());
    text += wrapped_line(lines.substr(start, end - start), sort, width, hang);
    text += lines.substr(end, 1);
    start = end + 1;
  }
  return text;
}

}  // namespace lamprey::cli
