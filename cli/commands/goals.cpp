#include "cli/commands/goals.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>

namespace lamprey::cli {
namespace {

// An Elpi predicate need not have a type, but its clauses show its arity.
bool needs_arguments(Engine& engine, const std::string& goal) {
  const std::vector<ClauseSite> clauses = engine.clause_sites(goal);
  if (!clauses.empty())
    return std::ranges::all_of(clauses, [](const ClauseSite& site) { return site.arity == 1; });
  try {
    return goal.find(' ') != std::string::npos && engine.type_of(goal).starts_with("list ");
  } catch (const SourceError&) {
    return false;  // It is reported when the goal is run.
  }
}

// A `main` that the signature hides counts, since the query's own message explains that.
bool has_main(Engine& engine) {
  return std::ranges::binary_search(engine.names(), "main") || !engine.clause_sites("main").empty();
}

}  // namespace

std::string quoted_string(std::string_view bytes) {
  constexpr std::string_view kSpecial = "\n\r\\\"";
  constexpr std::string_view kEscapes = "nr\\\"";
  std::string text = "\"";
  for (const char byte : bytes) {
    const std::size_t special = kSpecial.find(byte);
    if (special != std::string_view::npos) text += '\\';
    text += special != std::string_view::npos ? kEscapes[special] : byte;
  }
  return text + '"';
}

std::vector<std::string> goals_to_run(Engine& engine, const Settings& settings) {
  std::vector<std::string> goals = settings.goals;
  if (goals == std::vector<std::string>{"main"} && settings.format == Format::Text &&
      !has_main(engine))
    throw UsageError(fmt::format("'{}' has no global 'main'; give a goal with -q", settings.file));
  if (!settings.arguments && !settings.has_default_goal) return goals;
  std::vector<std::string> strings = settings.arguments.value_or(std::vector<std::string>{});
  std::ranges::transform(strings, strings.begin(), quoted_string);
  for (std::string& goal : goals) {
    const std::string call =
        boost::trim_right_copy_if(goal, [](char c) { return c == '.' || c == ' '; });
    if (!strings.empty() || needs_arguments(engine, call))
      goal = fmt::format("{} [{}]", call, fmt::join(strings, ", "));
  }
  return goals;
}

}  // namespace lamprey::cli
