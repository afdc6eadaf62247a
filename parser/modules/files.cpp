#include "parser/modules/files.hpp"

#include <fmt/format.h>

#include <set>

#include "parser/deep_stack.hpp"

namespace lamprey::front {

namespace fs = std::filesystem;

namespace {

bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

}  // namespace

fs::path Files::find(const Token& name, std::string_view extension) const {
  const std::string file = fmt::format("{}{}", name.text(), extension);
  std::vector<fs::path> folders{fs::path(name.place.source->name()).parent_path()};
  folders.insert(folders.end(), folders_.begin(), folders_.end());
  std::vector<std::string> searched;
  for (const fs::path& folder : folders) {
    if (is_there(folder / file)) return folder / file;
    searched.push_back(fmt::format("'{}'", folder.empty() ? "." : folder.string()));
  }
  throw Refusal(
      name.place, fmt::format("cannot find {}", in_quotes(file)),
      fmt::format("searched {}; add a folder with -I or TJPATH", fmt::join(searched, ", ")));
}

const Unit& Files::read(const fs::path& path, bool is_signature, const Place& named_at) {
  std::error_code failure;
  const fs::path canonical = fs::canonical(path, failure);
  const Unit*& unit = by_path_[{failure ? path : canonical, is_signature}];
  if (unit != nullptr) return *unit;
  try {
    units_.push_back(
        std::make_unique<Unit>(path.string(), read_file(path), is_signature, diagnostics_));
  } catch (const std::system_error& error) {
    throw Refusal(named_at,
                  fmt::format("cannot read '{}': {}", path.string(), error.code().message()));
  }
  unit = units_.back().get();
  if (unit->name != nullptr && unit->name->text() != path.stem().string()) {
    diagnostics_.add(Severity::Warning, unit->name->place,
                     fmt::format("{} is not the name of its file", in_quotes(unit->name->text())));
  }
  return *unit;
}

Module Files::open_module(const fs::path& path, const Place& named_at) {
  const Unit& text = read(path, false, named_at);
  const fs::path signature = fs::path(path).replace_extension(".sig");
  return {&text,
          &interface_of(is_there(signature) ? read(signature, true, named_at) : text, named_at)};
}

Module Files::module_from_text(std::string name, std::string_view text) {
  const Unit& unit =
      *units_.emplace_back(std::make_unique<Unit>(std::move(name), text, false, diagnostics_));
  return {&unit, &interface_of(unit, {})};
}

const Interface& Files::find_signature(const Token& name) {
  return interface_of(read(find(name, ".sig"), true, name.place), name.place);
}

const Interface& Files::interface_of(const Unit& unit, const Place& named_at) {
  if (stack_is_low()) return *on_new_stack([&] { return &interface_of(unit, named_at); });
  const auto [entry, is_new] = interfaces_.try_emplace(&unit);
  Interface& interface = entry->second;
  if (!is_new) {
    if (interface.unit != nullptr) return interface;
    throw Refusal(named_at, fmt::format("{} takes itself in: the files form a cycle",
                                        in_quotes(named_at.text())));
  }
  std::set<std::pair<const Interface*, bool>> present;
  const auto take_in = [&](const Token& name, TokenKind keyword) {
    const bool names_module = keyword == TokenKind::Accumulate || keyword == TokenKind::Import;
    const Interface& other = names_module ? *find_module(name).interface : find_signature(name);
    for (Interface::Part part : other.parts) {
      part.is_used = part.is_used || keyword == TokenKind::UseSig;
      if (present.emplace(part.interface, part.is_used).second) interface.parts.push_back(part);
    }
    interface.kinds.insert(other.kinds.begin(), other.kinds.end());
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
