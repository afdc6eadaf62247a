#include "parser/modules/elpi/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/container/vector.hpp>
#include <utility>

#include "parser/dialects/elpi/operators.hpp"
#include "parser/modules/usage.hpp"

namespace lamprey::front {
namespace {

using elpi::Declared;
using elpi::is_helper;

void refuse_if_unsupported(std::string_view name, const Place& place) {
  for (const std::string_view start : {"unix.", "sys.", "gc.", "loc.", "unsound_unif"}) {
    if (name.starts_with(start))
      throw Refusal(place, fmt::format("Elpi's {} is not supported", in_quotes(name)));
  }
}

bool are_rival_predicates(const Type* a, const Type* b) {
  return result_type(a)->is(ConstantId::O) && result_type(b)->is(ConstantId::O) &&
         count_arrows(a) == count_arrows(b);
}

}  // namespace

ElpiNames::ElpiNames(SymbolTable symbols, const Scope& primitives, const elpi::Shapes& shapes)
    : symbols_(symbols),
      primitives_(primitives),
      shapes_(shapes),
      any_(primitives.kinds.at("any").definition),
      kinds_{{}, primitives.prelude->kinds},
      library_{.constants = {},
               .kinds = primitives.kinds,
               .prelude = &kinds_,
               .lists_are_formulas = true},
      own_{.constants = {}, .kinds = {}, .prelude = &library_, .lists_are_formulas = true} {
  for (const auto& [name, theirs] : {std::pair{"o", "prop"}, {"real", "float"}}) {
    const KindEntry& entry = library_.kinds[theirs] = kinds_.kinds.at(name);
    symbols.program.constants[entry.definition->number].name = theirs;
  }
}

void ElpiNames::close_library() {
  // The embedding program's predicates.
  for (const auto& [name, entry] : primitives_.prelude->constants) {
    if (entry.id >= ConstantId::FirstDeclared) library_.constants[name] = entry;
  }
  first_own_ = static_cast<ConstantId>(symbols_.program.constants.size());
  scope_ = &own_;
}

void ElpiNames::report_type_error(const Refusal& refusal, Diagnostics& diagnostics) const {
  diagnostics.add(is_strict_ ? Severity::Error : Severity::Warning, refusal.place, refusal.message,
                  refusal.hint);
}

void ElpiNames::declare(const elpi::Text& text, Diagnostics& diagnostics) {
  using enum Declared::Sort;
  for (const Declared::Sort sort : {Kind, Abbreviation, Constant}) {
    for (const Declared& declared : text.declarations) {
      if (declared.sort != sort) continue;
      const WorkSite site(symbols_.program.allowance, declared.place);
      diagnostics.attempt([&] {
        if (declared.type != nullptr) declare_missing(*declared.type, diagnostics);
        sort == Constant ? declare_constant(declared, diagnostics)
                         : declare_kind(declared, diagnostics);
      });
    }
  }
  if (scope_ != &library_) return;
  for (const auto& [name, entry] : library_.constants) {
    if (shapes_.has_top_clauses(name)) defined_.insert(entry.id);
  }
}

void ElpiNames::declare_kind(const Declared& declared, Diagnostics& diagnostics) {
  const KindEntry* known = scope_->find_kind(declared.name);
  if (declared.sort == Declared::Sort::Kind) {
    if (known == nullptr || known->arity != declared.arity)
      scope_->kinds[declared.name] =
          symbols_.add_kind(declared.place, declared.name, declared.arity);
    return;
  }
  KindEntry entry{any_, static_cast<std::uint32_t>(declared.parameters.size()), true};
  try {
    entry = read_abbreviation(*declared.type, declared.parameters, {symbols_.arena, *scope_, {}});
  } catch (const Refusal& refusal) {
    report_type_error(refusal, diagnostics);
  }
  scope_->kinds[declared.name] = entry;
}

// Null also if the program's clauses hide the library's predicate.
const ConstantEntry* ElpiNames::earlier(std::string_view name) const {
  const ConstantEntry* entry = scope_->find_constant(name);
  if (entry == nullptr || entry->id >= first_own_ || !shapes_.has_top_clauses(name)) return entry;
  const bool is_comparison = std::ranges::any_of(
      kOpenComparisons, [&](const auto& comparison) { return comparison.first == name; });
  const bool is_hidden = (defined_.contains(entry->id) && !name.starts_with("std.")) ||
                         (is_comparison && scope_ == &own_);
  return is_hidden ? nullptr : entry;
}

// Does nothing unless the program has clauses for a predicate of the library, at another type than
// the library's or, if none is declared, at another arity.
void ElpiNames::set_beside_library(std::string_view name, const Place& place,
                                   const Scheme* declared) {
  if (scope_ != &own_ || !shapes_.has_clauses(name) || name.starts_with("std.")) return;
  const ConstantEntry* theirs = scope_->find_constant(name);
  if (theirs == nullptr || theirs->id >= first_own_ || builtin_of(theirs->id).is_core) return;
  const Type* type = theirs->scheme.type;
  if (!defined_.contains(theirs->id) && !symbols_.program[theirs->id].is_builtin) return;
  if (declared != nullptr ? same_type(declared->type, type)
                          : result_type(type)->is(ConstantId::Variadic) ||
                                shapes_.has_clauses(name, count_arrows(type)))
    return;
  Scheme scheme{library_.kinds.at("prop").definition};
  for (std::size_t i = 0; i < shapes_.least_arity(name); ++i)
    scheme.type = front::arrow(symbols_.arena, any_, scheme.type);
  ConstantEntry own =
      new_constant(symbols_.arena.copy(name), place, declared != nullptr ? *declared : scheme);
  own.alternative = &alternatives_.emplace_back(*theirs);
  scope_->constants[symbols_.program[own.id].name] = own;
}

ConstantEntry ElpiNames::new_constant(std::string_view name, const Place& place,
                                      const Scheme& scheme) {
  const Constant constant{
      .name = name, .op = elpi::operator_of(name), .is_internal = is_helper(name)};
  return {symbols_.add_constant(place, constant, scheme), scheme, {}, false, {}};
}

// It is printed by the first name that it gets.
ConstantEntry ElpiNames::builtin(const Declared& declared, Scheme scheme) {
  const bool is_alias = declared.builtin.starts_with("std.");
  const ConstantEntry* entry = (is_alias ? library_ : primitives_).find_constant(declared.builtin);
  if (entry == nullptr || scope_ != &library_)
    throw Refusal(declared.place, "external declarations are not supported");
  Constant& constant = symbols_.program.constants[index_of(entry->id)];
  if (!is_alias && renamed_.insert(entry->id).second) {
    constant.name = is_helper(declared.name) ? constant.name : declared.name;
    constant.op = elpi::operator_of(declared.name);
    constant.is_internal = is_helper(declared.name);
    // Programs use these names for predicates too.
    constant.is_builtin = function_arity(entry->id) == 0;
  }
  scheme.hidden = constant.hidden;
  return {entry->id, scheme, {}, false, {}};
}

void ElpiNames::declare_constant(const Declared& declared, Diagnostics& diagnostics) {
  Scheme scheme{any_};
  try {
    if (declared.type != nullptr)
      scheme = read_scheme(*declared.type, {symbols_.arena, *scope_, {}});
  } catch (const Refusal& refusal) {
    report_type_error(refusal, diagnostics);
  }
  scheme.hidden = 0;
  ExprFactory(symbols_.arena).type(scheme.type);
  set_beside_library(declared.name, declared.place, declared.type != nullptr ? &scheme : nullptr);
  const ConstantEntry* const older = earlier(declared.name);
  const ConstantEntry* same = older;
  while (same != nullptr && declared.type != nullptr && !same_type(same->scheme.type, scheme.type))
    same = same->alternative;
  if (same == nullptr) {
    const bool is_rival = older != nullptr && (is_strict_ || declared.modes) &&
                          older->id >= first_own_ &&
                          are_rival_predicates(older->scheme.type, scheme.type);
    ConstantEntry entry = !declared.builtin.empty() ? builtin(declared, scheme)
                          : older == nullptr || is_rival
                              ? new_constant(declared.name, declared.place, scheme)
                              : *older;
    scheme.hidden = entry.scheme.hidden;
    entry.scheme = scheme;
    // Modes alone have left the type open.
    const bool is_overloaded =
        older != nullptr && (older->scheme.type != any_ || older->id < first_own_);
    entry.alternative = is_overloaded ? &alternatives_.emplace_back(*older) : nullptr;
    same = &(scope_->constants[declared.name] = entry);
  }
  if (!defined_.contains(same->id)) declare_modes(declared, same->id);
}

// A `type` has modes only if it is given a type that has.
void ElpiNames::declare_modes(const Declared& declared, ConstantId constant) {
  const std::vector<bool> of_type = shapes_.inputs(declared.type);
  if (!declared.modes && std::ranges::count(of_type, true) == 0) return;
  const boost::container::vector<bool> inputs(of_type.begin(), of_type.end());
  const Modes own =
      declared.modes ? *declared.modes : symbols_.arena.array(Modes(inputs.data(), inputs.size()));
  std::span<const Modes>& modes = symbols_.program.constants[index_of(constant)].modes;
  std::vector<Modes> all;
  std::ranges::copy_if(modes, std::back_inserter(all),
                       [&](Modes old) { return old.size() != own.size(); });
  all.push_back(own);
  modes = symbols_.arena.array<Modes>(all);
}

void ElpiNames::declare_missing(const TypeSyntax& type, Diagnostics& diagnostics) {
  for (std::vector<const TypeSyntax*> unread{&type}; !unread.empty();) {
    const TypeSyntax& next = *unread.back();
    unread.pop_back();
    unread.insert(unread.end(), next.parts.rbegin(), next.parts.rend());
    if (next.token == nullptr || next.is_variable() || scope_->find_kind(next.name()) != nullptr)
      continue;
    diagnostics.add(Severity::Warning, next.token->place,
                    fmt::format("undeclared type {}", in_quotes(next.name())),
                    diagnostics.wants_warnings() ? scope_->suggest_kind(next.name()) : "");
    const std::string_view name = symbols_.arena.copy(next.name());
    scope_->kinds[name] =
        symbols_.add_kind(next.token->place, name, static_cast<std::uint32_t>(next.parts.size()));
  }
}

void ElpiNames::declare_missing(TermSyntax& term, Diagnostics& diagnostics) {
  for (std::vector<const TermSyntax*> unread{&term}; !unread.empty();) {
    const TermSyntax& next = *unread.back();
    unread.pop_back();
    unread.insert(unread.end(), next.parts.rbegin(), next.parts.rend());
    if (next.type != nullptr) declare_missing(*next.type, diagnostics);
    if (next.kind != TermSyntax::Kind::Name) continue;
    set_beside_library(next.text, next.place, nullptr);
    if (const ConstantEntry* known = earlier(next.text)) {
      Program& program = symbols_.program;
      const bool needs_store =
          known->id == ConstantId::StoreGoal || known->id == ConstantId::PrintStore;
      if (needs_store && !std::exchange(program.stores_goals, true)) ++program.revision;
      continue;
    }
    if (!shapes_.has_clauses(next.text)) {
      refuse_if_unsupported(next.text, next.place);
      warn_of_undeclared(next, *scope_, diagnostics);
    }
    const std::string_view name = symbols_.arena.copy(next.text);
    scope_->constants[name] = new_constant(name, next.place, {any_});
  }
}

}  // namespace lamprey::front
