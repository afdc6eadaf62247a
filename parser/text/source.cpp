#include "parser/text/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace lamprey::front {
namespace {

using namespace std::string_view_literals;

// Places are 32-bit offsets, and UTF-16 may grow by half as it is decoded.
constexpr std::size_t kMaxSourceBytes = std::size_t{1} << 30U;

template <typename Unit>
std::string from_units(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t position =
        big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    const std::uint32_t byte = static_cast<unsigned char>(bytes[i]);
    units[i / sizeof(Unit)] |= static_cast<Unit>(byte << (8 * position));
  }
  return boost::locale::conv::utf_to_utf<char>(units.substr(1));
}

std::string decode(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_units<char32_t>(bytes, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_units<char32_t>(bytes, true);
  if (bytes.starts_with("\xFF\xFE")) return from_units<char16_t>(bytes, false);
  if (bytes.starts_with("\xFE\xFF")) return from_units<char16_t>(bytes, true);
  return std::string(bytes);
}

void normalise_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

}  // namespace

Source::Source(std::string name, std::string_view bytes)
    : name_(std::move(name)), text_(decode(bytes)), line_starts_{0} {
  while (text_.starts_with("\xEF\xBB\xBF")) text_.erase(0, 3);
  normalise_line_ends(text_);
  for (std::size_t end = text_.find('\n'); end != std::string::npos;
       end = text_.find('\n', end + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
  }
}

Source::Line Source::line_at(std::uint32_t offset) const {
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const std::string_view rest = text().substr(next[-1]);
  return {static_cast<std::uint32_t>(next - line_starts_.begin()), next[-1],
          rest.substr(0, rest.find('\n'))};
}

Source::Origin Source::origin_of(const Line& line) const {
  const auto next = origins_.upper_bound(line.number);
  if (next == origins_.begin()) return {name_, line.number};
  const auto& [first_line, origin] = *std::prev(next);
  return {origin.file, origin.line + (line.number - first_line)};
}

void Source::set_origin(std::uint32_t offset, Origin origin) const {
  origins_.insert_or_assign(line_at(offset).number, std::move(origin));
}

std::string read_file(const std::filesystem::path& path) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > kMaxSourceBytes) throw std::system_error(EFBIG, std::generic_category());
  }
  if (!file || std::ferror(file.get()) != 0)
    throw std::system_error(errno, std::generic_category());
  return bytes;
}

std::size_t utf8_length(std::string_view text) {
  namespace utf = boost::locale::utf;
  auto next = text.begin();
  const utf::code_point decoded = utf::utf_traits<char>::decode(next, text.end());
  if (decoded == utf::illegal || decoded == utf::incomplete) return 0;
  return static_cast<std::size_t>(next - text.begin());
}

char32_t first_character(std::string_view text) {
  auto next = text.begin();
  return utf8_length(text) > 0 ? boost::locale::utf::utf_traits<char>::decode_valid(next) : 0;
}

std::string Place::describe() const {
  const Source::Line line = source->line_at(offset);
  std::size_t column = 1;
  for (std::size_t i = 0; i < offset - line.offset; ++column) {
    i += std::max<std::size_t>(utf8_length(line.text.substr(i)), 1);
  }
  const Source::Origin origin = source->origin_of(line);
  return fmt::format("{}:{}:{}", origin.file, origin.line, column);
}

}  // namespace lamprey::front
