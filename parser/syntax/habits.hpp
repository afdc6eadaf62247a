// Mistakes that come from another language's habits, and that every dialect explains alike. These
// are asked only about text that is already known to be wrong.
#pragma once

#include <optional>

#include "parser/text/diagnostics.hpp"

namespace lamprey::front {

// For a clause or a query that begins with Prolog's `?-` or `:-`, which stands at the place.
std::optional<Refusal> prolog_prompt(const Place& place, bool is_query);

// If the name at the place is one that `pi x.` or `sigma X,` was meant to bind.
std::optional<Refusal> binder_without_backslash(const Place& name);
// The same, also for a use of the name shortly after such a binder. All give the place of the
// binder, so the mistake is reported once.
std::optional<Refusal> after_binder_without_backslash(const Place& name);

// If the undeclared name at the place was meant to be bound as in `\x. T`.
std::optional<Refusal> backslash_before_name(const Place& name);

// For Teyjus's dialect: if the name stands in a binder such as Elpi's `pi x y\ G`.
std::optional<Refusal> binder_of_several_names(const Place& name);

constexpr const char* kArrowOfTypeHint = "the arrow of a type is '->'; '=>' is implication";
constexpr const char* kSameValueHint = "Prolog's X =:= Y is written 'V is X, V is Y'";

// What to write for a name that no dialect has; empty if it is no known habit.
std::string_view habit_hint(std::string_view name);

}  // namespace lamprey::front
