#include "parser/modules/files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <set>

#include "parser/dialects/teyjus/grammar.hpp"
#include "platform/deep_stack.hpp"

namespace lamprey::front {

namespace fs = std::filesystem;

namespace {

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

// Empty if it cannot be resolved.
fs::path without_links(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, ignored), ignored);
}

Refusal outside_sandbox(const Place& place, const fs::path& path) {
  return {place, fmt::format("--sandbox does not allow reading {}", in_quotes(path.string())),
          "modules must lie below the program's folder, or below one that -I or TJPATH names"};
}

// Without a byte-order mark, ASCII in UTF-16 has a zero in every second byte.
bool is_unmarked_utf16(std::string_view bytes) {
  const auto is_zero = [&](std::size_t i) { return bytes[i] == '\0'; };
  return bytes.size() >= 4 && is_zero(0) != is_zero(1) && is_zero(0) == is_zero(2) &&
         is_zero(1) == is_zero(3) && !bytes.starts_with("\xFF\xFE") &&
         !bytes.starts_with("\xFE\xFF");
}

// A text may have a zero byte too, but not before any comment or string could have begun.
bool is_binary(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::size_t kHeader = 32;
  for (const std::string_view mark : {"\xFF\xFE"sv, "\xFE\xFF"sv, "\0\0\xFE\xFF"sv}) {
    if (bytes.starts_with(mark)) return false;
  }
  const std::size_t first = bytes.substr(0, kHeader).find_first_of("\0%\"/-."sv);
  return first != std::string_view::npos && bytes[first] == '\0';
}

void refuse_unless_text(const fs::path& path, std::string_view bytes, const Place& named_at) {
  const auto refusal = [&](std::string_view what, std::string hint) {
    return Refusal(named_at, fmt::format("'{}' is {}", path.string(), what), std::move(hint));
  };
  if (is_unmarked_utf16(bytes))
    throw refusal("UTF-16 without a byte-order mark", "save it as UTF-8, or with that mark");
  if (!is_binary(bytes)) return;
  if (!has_extension(path, ".lp") && !has_extension(path, ".lpo"))
    throw refusal("a binary file, not source text", "");
  throw refusal("Teyjus's compiled code, not source text",
                fmt::format("lamprey compiles a module itself: give it '{}'",
                            fs::path(path).replace_extension(".mod").string()));
}

// The stem with the extension, which is in capitals if only that file exists.
fs::path with_extension(const fs::path& stem, std::string_view extension) {
  const fs::path usual = fs::path(stem) += extension;
  const fs::path capitals = fs::path(stem) += boost::to_upper_copy(std::string(extension));
  return !is_there(usual) && is_there(capitals) ? capitals : usual;
}

std::size_t bytes_in(const Interface& interface) {
  return interface.parts.size() * sizeof(Interface::Part) + bytes_in_table(interface.kinds);
}

}  // namespace

bool has_extension(const fs::path& path, std::string_view extension) {
  return boost::to_lower_copy(path.extension().string()) == extension;
}

Refusal cycle_at(const Place& name) {
  return {name, fmt::format("{} takes itself in: the files form a cycle", in_quotes(name.text()))};
}

void Files::confine_to(const fs::path& program) {
  allowed_ = {without_links(program), without_links(program.parent_path())};
  for (const fs::path& folder : folders_) allowed_.push_back(without_links(folder));
}

bool Files::is_allowed(const fs::path& path) const {
  if (allowed_.empty()) return true;
  const fs::path real = without_links(path);
  return std::ranges::any_of(allowed_, [&](const fs::path& root) {
    const fs::path below = real.lexically_relative(root);
    return !root.empty() && !below.empty() && *below.begin() != "..";
  });
}

fs::path identity_of(const fs::path& path) {
  std::error_code failure;
  const fs::path canonical = fs::canonical(path, failure);
  return failure ? path : canonical;
}

std::string read_named(const fs::path& path, const Place& named_at) {
  try {
    std::string bytes = read_file(path);
    refuse_unless_text(path, bytes, named_at);
    return bytes;
  } catch (const std::system_error& error) {
    throw Refusal(named_at,
                  fmt::format("cannot read '{}': {}", path.string(), error.code().message()));
  }
}

fs::path Files::find(std::string_view name, const Place& named_at,
                     std::initializer_list<std::string_view> extensions) const {
  std::vector<fs::path> folders{fs::path(named_at.source->name()).parent_path()};
  folders.insert(folders.end(), folders_.begin(), folders_.end());
  std::vector<std::string> searched;
  for (const fs::path& folder : folders) {
    for (const std::string_view extension : extensions) {
      fs::path file = with_extension(folder / name, extension);
      // The message must not tell whether the file exists.
      if (!is_allowed(file)) throw outside_sandbox(named_at, fmt::format("{}{}", name, extension));
      if (is_there(file)) return file;
    }
    searched.push_back(fmt::format("'{}'", folder.empty() ? "." : folder.string()));
  }
  throw Refusal(
      named_at,
      fmt::format("cannot find {}", in_quotes(fmt::format("{}{}", name, *extensions.begin()))),
      fmt::format("searched {}; add a folder with -I or TJPATH", fmt::join(searched, ", ")));
}

std::optional<fs::path> Files::signature_of(const fs::path& module, const Place& named_at) const {
  const fs::path signature = with_extension(fs::path(module).replace_extension(), ".sig");
  if (!is_allowed(signature)) throw outside_sandbox(named_at, signature);
  return is_there(signature) ? std::optional(signature) : std::nullopt;
}

const Unit& Files::read(const fs::path& path, bool is_signature, const Place& named_at) {
  const Unit*& unit = by_path_[{identity_of(path), is_signature}];
  if (unit != nullptr) return *unit;
  units_.push_back(parse_unit(path.string(), read_named(path, named_at), is_signature,
                              account_.allowance(), diagnostics_));
  unit = units_.back().get();
  if (unit->name != nullptr && unit->name->text() != path.stem().string()) {
    diagnostics_.add(Severity::Warning, unit->name->place,
                     fmt::format("{} is not the name of its file", in_quotes(unit->name->text())));
  }
  return *unit;
}

Module Files::open_module(const fs::path& path, const Place& named_at) {
  const Unit& text = read(path, false, named_at);
  const std::optional<fs::path> signature = signature_of(path, named_at);
  return {&text, &interface_of(signature ? read(*signature, true, named_at) : text, named_at)};
}

Module Files::module_from_text(std::string name, std::string_view text) {
  const Unit& unit = *units_.emplace_back(
      parse_unit(std::move(name), text, false, account_.allowance(), diagnostics_));
  return {&unit, &interface_of(unit, {})};
}

const Interface& Files::find_signature(const Token& name) {
  return interface_of(read(find(name.text(), name.place, {".sig"}), true, name.place), name.place);
}

const Interface& Files::interface_of(const Unit& unit, const Place& named_at) {
  if (platform::stack_is_low())
    return *platform::on_new_stack([&] { return &interface_of(unit, named_at); });
  const auto [entry, is_new] = interfaces_.try_emplace(&unit);
  Interface& interface = entry->second;
  if (!is_new) {
    if (interface.unit != nullptr) return interface;
    throw cycle_at(named_at);
  }
  std::set<std::pair<const Interface*, bool>> present;
  const auto take_in = [&](const Token& name, TokenKind keyword) {
    const bool names_module = keyword == TokenKind::Accumulate || keyword == TokenKind::Import;
    const Interface& other = names_module ? *find_module(name).interface : find_signature(name);
    const std::size_t bytes_before = bytes_in(interface);
    for (Interface::Part part : other.parts) {
      part.is_used = part.is_used || keyword == TokenKind::UseSig;
      if (present.emplace(part.interface, part.is_used).second) interface.parts.push_back(part);
    }
    interface.kinds.insert(other.kinds.begin(), other.kinds.end());
    account_.add(bytes_in(interface) - bytes_before, name.place);
  };
  for (const Declaration& line : unit.preamble) {
    for (const Token* name : line.names)
      diagnostics_.attempt([&] { take_in(*name, line.keyword->kind); });
  }
  for (const Declaration& declaration : unit.declarations) {
    if (declaration.keyword->kind != TokenKind::Kind &&
        declaration.keyword->kind != TokenKind::TypeAbbrev)
      continue;
    for (const Token* name : declaration.names) interface.kinds.insert(name->text());
  }
  interface.parts.push_back({&interface, false});
  interface.unit = &unit;
  return interface;
}

}  // namespace lamprey::front
