// Source text and places in it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace lamprey::front {

class Source {
 public:
  // Takes the bytes as they were saved. A byte-order mark is obeyed and dropped, and every line
  // end becomes LF. Other bytes stay, whatever their encoding.
  Source(std::string name, std::string_view bytes);

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  std::size_t bytes_held() const {
    return text_.size() + line_starts_.size() * sizeof(std::uint32_t);
  }
  // It is one of the files that are built into lamprey.
  bool is_of_library() const { return name_.starts_with("<library>/"); }

  struct Line {
    std::uint32_t number;
    std::uint32_t offset;
    std::string_view text;
  };
  Line line_at(std::uint32_t offset) const;

  // Where a generated text says that it comes from. Only messages go by this.
  struct Origin {
    std::string file;
    std::uint32_t line;
  };
  Origin origin_of(const Line& line) const;
  // From the line that holds that offset on. A scanner learns this as it reads.
  void set_origin(std::uint32_t offset, Origin origin) const;

 private:
  std::string name_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
  // By line number.
  mutable std::map<std::uint32_t, Origin> origins_;
};

// Throws std::system_error with the cause.
std::string read_file(const std::filesystem::path& path);

struct Place {
  const Source* source = nullptr;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;

  std::string_view text() const { return source->text().substr(offset, length); }
  // From the start of this place to the end of `last`.
  Place through(const Place& last) const {
    return {source, offset, last.offset + last.length - offset};
  }
  // FILE:LINE:COLUMN, the column counted in characters.
  std::string describe() const;
};

// The scanners work on pointers, and the iterators of a string_view need not be pointers.
inline const char* end_of(std::string_view text) { return text.data() + text.size(); }

// The length of the UTF-8 sequence that begins the text, or 0 if it is not well formed.
std::size_t utf8_length(std::string_view text);
// The character that such a sequence stands for, or 0.
char32_t first_character(std::string_view text);

}  // namespace lamprey::front
