#include "parser/modules/standard_library.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/modules/loader.hpp"

namespace lamprey::front {
namespace {

// Takes the text up to the separator off the front, and the separator too.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

}  // namespace

const std::vector<StandardLibrary::Offer>& StandardLibrary::offers() {
  if (!offers_.empty()) return offers_;
  for (const LibraryFile& file : library_files()) {
    std::string_view comment;
    for (std::string_view rest = file.text; !rest.empty();) {
      std::string_view line = take_until(rest, '\n');
      const std::string_view word = take_until(line, ' ');
      if (word == "%") comment = line;
      if (word != "exportdef" && word != "kind") continue;
      const std::string_view name = take_until(line, ' ');
      offers_.push_back({name, take_until(line, '.'), comment, &file, word == "kind"});
    }
  }
  return offers_;
}

const Scope* StandardLibrary::scope_with(std::string_view name, bool is_kind) {
  const auto offer = std::ranges::find(offers(), name, &Offer::name);
  if (offer == offers().end() || offer->is_kind != is_kind) return nullptr;
  const auto hides_it = [&](const Constant& own) { return own.is_private && own.name == name; };
  if (respects_private_names_ && std::ranges::any_of(symbols_.program.constants, hides_it))
    return nullptr;
  const auto found = loaded_.find(offer->file);
  return found != loaded_.end() ? &found->second
                                : &loaded_.emplace(offer->file, load(*offer->file)).first->second;
}

Scope StandardLibrary::load(const LibraryFile& file) {
  Diagnostics diagnostics;
  // The file is small, and a query that met the limit here would leave half of it in the program.
  Allowance& allowance = *symbols_.program.allowance;
  const Allowance::Limit limit = allowance.set_limit({});
  Files files({}, symbols_.program.allowance, diagnostics);
  const Module module = files.module_from_text(fmt::format("<library>/{}", file.name), file.text);
  std::ranges::move(files.take_units(), std::back_inserter(units_));
  HiddenNames hidden;
  Scope scope = Loader(files, primitives_, symbols_, hidden, diagnostics).load(module);
  allowance.set_limit(limit);
  if (diagnostics.has_errors()) throw Refusal({}, diagnostics.all().front().message);
  for (auto& [name, entry] : scope.constants) {
    entry.restriction = kOfTheLibrary;
    symbols_.program.constants[index_of(entry.id)].is_internal =
        std::ranges::find(offers(), name, &Offer::name) == offers().end();
  }
  return scope;
}

const ConstantEntry* StandardLibrary::constant(std::string_view name) {
  const Scope* scope = scope_with(name, false);
  return scope != nullptr ? &scope->constants.at(name) : nullptr;
}

const KindEntry* StandardLibrary::kind(std::string_view name) {
  const Scope* scope = scope_with(name, true);
  return scope != nullptr ? &scope->kinds.at(name) : nullptr;
}

std::vector<std::string_view> StandardLibrary::constant_names() {
  std::vector<std::string_view> names;
  for (const Offer& offer : offers()) {
    if (!offer.is_kind) names.push_back(offer.name);
  }
  return names;
}

}  // namespace lamprey::front
