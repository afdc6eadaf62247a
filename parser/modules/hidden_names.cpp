#include "parser/modules/hidden_names.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lamprey::front {
namespace {

struct SoughtName {
  bool is_declared_in(const Unit& unit, bool counts_local) const {
    using enum TokenKind;
    return std::ranges::any_of(unit.declarations, [&](const Declaration& declaration) {
      const Token& keyword = *declaration.keyword;
      return keyword.is({Kind, LocalKind, TypeAbbrev}) == (sort == NameSort::Kind) &&
             (counts_local || !keyword.is({Local, LocalKind})) &&
             std::ranges::count(declaration.names, text, &Token::text) > 0;
    });
  }

  // The first of the files that exports it, or null.
  const Unit* exported_by(const std::vector<const Unit*>& units) const {
    const auto found =
        std::ranges::find_if(units, [&](const Unit* unit) { return is_declared_in(*unit, false); });
    return found != units.end() ? *found : nullptr;
  }

  std::string_view text;
  NameSort sort;
};

}  // namespace

void HiddenNames::note(const Module& module, std::span<const Contribution> seen) {
  const auto [position, is_new] = positions_.try_emplace(module.text, modules_.size());
  if (is_new) {
    modules_.push_back({module.text, module.interface->unit});
    for (const Interface::Part& part : module.interface->parts)
      modules_.back().exported.push_back(part.interface->unit);
  }
  std::vector<const Unit*>& taken_in = modules_[position->second].taken_in;
  if (!taken_in.empty()) return;
  for (const Contribution& from : seen) {
    if (from.role == Contribution::Role::Preamble) taken_in.push_back(from.unit);
  }
}

std::optional<Refusal> HiddenNames::explain(const Place& name, NameSort sort) const {
  const SoughtName sought{name.text(), sort};
  const auto refusal = [&](const std::string& cause, std::string hint) {
    return Refusal(name,
                   fmt::format("undeclared {} {}: {}", sort == NameSort::Kind ? "type" : "constant",
                               in_quotes(sought.text), cause),
                   std::move(hint));
  };
  for (const auto& [text, signature, exported, taken_in] : modules_) {
    if (name.source == &text->source || sought.exported_by(exported) != nullptr) continue;
    const Unit* owner = sought.is_declared_in(*text, true) ? text : sought.exported_by(taken_in);
    if (owner == nullptr) continue;
    const std::string& declarer = owner->source.name();
    if (signature == text)
      return refusal(fmt::format("it is local to '{}'", text->source.name()), "");
    return refusal(fmt::format("'{}' does not export it", signature->source.name()),
                   fmt::format("it is declared in '{}'; declare it in that signature{}", declarer,
                               sought.is_declared_in(*owner, false) ? " too" : " instead"));
  }
  return std::nullopt;
}

}  // namespace lamprey::front
