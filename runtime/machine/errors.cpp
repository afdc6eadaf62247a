#include "runtime/machine/errors.hpp"

#include <fmt/format.h>

#include "parser/text/diagnostics.hpp"

namespace lamprey {

void refuse_flexible_goal(Printer& printer, Term goal) {
  throw RuntimeError(
      fmt::format("cannot call {}: its head is an unbound variable", printer.mention(goal)));
}

void refuse_assumption(Printer& printer, Term formula, Term head) {
  const char* what = head.is(AtomKind::Constant) ? "a built-in"
                     : is_variable(head)         ? "an unbound variable"
                                                 : "a bound variable";
  throw RuntimeError(
      fmt::format("'=>' cannot assume {}: its head is {}", printer.mention(formula), what));
}

const Routine* running_clause(const Image& image, const State& state, const Instruction* pc) {
  const Routine* routine = pc != nullptr ? &image.routine_at(pc) : nullptr;
  const Instruction* caller = state.continuation;
  for (const Frame* above = state.frame; routine != nullptr && routine->place.source == nullptr;) {
    routine = above != nullptr ? &image.routine_at(caller) : nullptr;
    if (above != nullptr) caller = std::exchange(above, above->parent)->continuation;
  }
  return routine;
}

std::string place_of(const Routine* clause) {
  return clause != nullptr ? front::printable(clause->place.describe()) : "";
}

void rethrow_in(const Image& image, const Routine* clause) {
  const bool is_named = clause != nullptr && clause->predicate != nullptr;
  const std::string running =
      is_named ? fmt::format("'{}'", image.constant(clause->predicate->key.symbol()).name)
               : "the query";
  const auto at_limit = [&](Limit limit, std::string_view message) {
    return LimitError(limit, fmt::format("{} while running {}", message, running),
                      place_of(clause));
  };
  try {
    throw;
  } catch (const LimitError& error) {
    throw at_limit(error.limit(), error.what());
  } catch (const std::bad_alloc&) {
    throw at_limit(Limit::Memory, system_memory_message());
  } catch (const RuntimeError& error) {
    throw RuntimeError(error.what(), place_of(clause));
  }
}

}  // namespace lamprey
