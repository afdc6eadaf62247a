#include "parser/modules/usage.hpp"

#include <fmt/format.h>

#include "parser/check/resolver.hpp"
#include "parser/syntax/habits.hpp"

namespace lamprey::front {

void Usage::used(const ConstantEntry& constant, Use use, const Place& place) {
  facts_.resize(program_.constants.size());
  Facts& facts = facts_[index_of(constant.id)];
  if (use == Use::Called) {
    // A useonly predicate gets its clauses from whoever takes this module in.
    if (!facts.first_call && constant.restriction.empty()) facts.first_call = place;
    return;
  }
  facts.may_hold = true;
  if (use != Use::Defined) return;
  if (facts.exported_by == nullptr && exported_->contains(constant.id)) facts.exported_by = unit_;
  if (facts.exported_by != nullptr && facts.exported_by != unit_) {
    throw Refusal(place, fmt::format("{} is exportdef, and already has clauses in '{}'",
                                     in_quotes(place.text()), facts.exported_by->source.name()));
  }
}

void Usage::report_undefined(Diagnostics& diagnostics) const {
  for (std::size_t i = 0; i < facts_.size(); ++i) {
    const Facts& facts = facts_[i];
    if (!facts.first_call || facts.may_hold || program_.constants[i].is_builtin) continue;
    diagnostics.add(Severity::Advice, *facts.first_call,
                    fmt::format("{} is called, but never defined or assumed",
                                in_quotes(program_.constants[i].name)));
  }
}

namespace {

bool is_singleton(const DraftVariable& variable) {
  return variable.is_free && variable.uses == 1 && !variable.place.text().starts_with('_');
}

}  // namespace

void warn_of_undeclared(const TermSyntax& name, const Scope& scope, Diagnostics& diagnostics) {
  if (const auto slip = after_binder_without_backslash(name.place))
    return diagnostics.add(Severity::Warning, slip->place, slip->message, slip->hint);
  std::string hint(habit_hint(name.text));
  if (hint.empty() && diagnostics.wants_warnings()) hint = scope.suggest_constant(name.text);
  diagnostics.add(Severity::Warning, name.place,
                  fmt::format("undeclared constant {}", in_quotes(name.text)), hint);
}

void advise_of_singleton(const DraftVariable& variable, Diagnostics& diagnostics) {
  if (!is_singleton(variable)) return;
  if (const auto slip = binder_without_backslash(variable.place))
    return diagnostics.add(Severity::Warning, slip->place, slip->message, slip->hint);
  if (!diagnostics.wants_advice()) return;
  diagnostics.add(Severity::Advice, variable.place,
                  fmt::format("singleton variable {}: it occurs only once in its clause",
                              in_quotes(variable.place.text())),
                  "write '_' if that is meant");
}

void check_variables(const Draft& draft, bool is_query, Diagnostics& diagnostics) {
  for (const DraftVariable& variable : draft.variables) {
    const std::string_view name = variable.place.text();
    if (is_singleton(variable) && looks_like_expression(name)) {
      diagnostics.add(Severity::Warning, variable.place,
                      fmt::format("{} is read as one variable", in_quotes(name)),
                      "put spaces around operators");
    } else if (!is_query) {
      advise_of_singleton(variable, diagnostics);
    }
  }
}

}  // namespace lamprey::front
