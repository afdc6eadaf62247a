#include "runtime/machine/errors.hpp"

#include <fmt/format.h>

#include "parser/text/diagnostics.hpp"

namespace lamprey {
namespace {

std::string name_of_clause(const Image& image, const Routine* clause) {
  const bool is_named = clause != nullptr && clause->predicate != nullptr;
  return is_named ? fmt::format("'{}'", image.constant(clause->predicate->key.symbol()).name)
                  : "the query";
}

// The goals that are under way, the innermost first. A last call has left no trace.
class CallChain {
 public:
  CallChain(const Image& image, const State& state, const Instruction* pc) : image_(image) {
    const Routine& running = image.routine_at(pc);
    add(pc);
    const Frame* frame = state.frame;
    const Instruction* next = state.continuation;
    if (running.frame.holds(running.offset_of(pc)) && frame->parent != nullptr)
      next = std::exchange(frame, frame->parent)->continuation;
    for (; frame->parent != nullptr; next = std::exchange(frame, frame->parent)->continuation)
      add(next - 1);
  }

  std::string text() const {
    std::string text;
    for (const Link& link : links_) {
      const front::Place& place = link.routine->place_of(*link.call);
      const bool is_first = text.empty();
      if (is_first) text = front::excerpt(place);
      if (is_first && link.times == 1) continue;
      const std::uint64_t times = link.times - (is_first ? 1 : 0);
      const bool is_query = link.routine->place.source == query_source();
      text += fmt::format(
          "      = called from {} at {}{}\n",
          link.routine->predicate != nullptr || is_query ? name_of_clause(image_, link.routine)
                                                         : "an assumed clause",
          front::printable(place.describe()), times > 1 ? fmt::format(" ({} times)", times) : "");
    }
    return text + (left_out_ > 0 ? fmt::format("      = and {} more\n", left_out_) : "");
  }

 private:
  struct Link {
    const Routine* routine;
    const Instruction* call;
    std::uint64_t times = 1;
  };

  const front::Source* query_source() const {
    return image_.query_code.routines.front().place.source;
  }

  void add(const Instruction* call) {
    constexpr std::size_t kMostLinks = 12;
    if (left_out_ == 0 && !links_.empty() && links_.back().call == call) {
      ++links_.back().times;
      return;
    }
    const Routine& routine = image_.routine_at(call);
    const bool is_of_branch =
        unfused(call->op) == Op::call && call->as<Predicate>().key.is_nothing();
    if (routine.place.source == nullptr || (is_of_branch && !links_.empty())) return;
    if (links_.size() < kMostLinks) {
      links_.push_back({&routine, call});
    } else {
      ++left_out_;
    }
  }

  const Image& image_;
  std::vector<Link> links_;
  std::uint64_t left_out_ = 0;
};

// The variables that the instruction was given. A built-in has them from the call before it.
Printer::Names names_at(const Image& image, const State& state, const Instruction* pc) {
  if (pc->op == Op::builtin) {
    const Instruction* call = state.continuation - 1;
    if (unfused(call->op) != Op::call || call->as<Predicate>().key != pc->term) return {};
    pc = call;
  }
  const Routine& routine = image.routine_at(pc);
  Printer::Names names;
  for (const Routine::Name& known : routine.names) {
    if (known.offset == routine.offset_of(pc))
      names.emplace_back(state.x[known.held_in], known.name);
  }
  return names;
}

}  // namespace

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

void rethrow_in(const Image& image, const State& state, Printer& printer, const Instruction* pc) {
  const Routine* clause = running_clause(image, state, pc);
  const std::string detail = pc != nullptr ? CallChain(image, state, pc).text() : "";
  const auto at_limit = [&](Limit limit, std::string_view message) {
    return LimitError(limit,
                      fmt::format("{} while running {}", message, name_of_clause(image, clause)),
                      place_of(clause), detail);
  };
  try {
    throw;
  } catch (const LimitError& error) {
    throw at_limit(error.limit(), error.what());
  } catch (const std::bad_alloc&) {
    throw at_limit(Limit::Memory, system_memory_message());
  } catch (const RuntimeError& error) {
    const std::string message =
        pc != nullptr ? printer.with_names(error.what(), names_at(image, state, pc)) : error.what();
    throw RuntimeError(message, place_of(clause), detail);
  }
}

}  // namespace lamprey
