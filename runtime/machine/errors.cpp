#include "runtime/machine/errors.hpp"

#include <fmt/format.h>

#include <set>

#include "parser/text/diagnostics.hpp"
#include "runtime/machine/last_calls.hpp"

namespace lamprey {
namespace {

std::string name_of_clause(const Image& image, const Routine* clause) {
  const bool is_named = clause != nullptr && clause->predicate != nullptr;
  return is_named ? fmt::format("'{}'", image.constant(clause->predicate->key.symbol()).name)
                  : "the query";
}

// The goals that are under way, the innermost first. A last call has left no trace on the stack.
// Only one is sought in the code: that by which the user's program entered the library, if the
// error arose there.
class CallChain {
 public:
  CallChain(const Image& image, const State& state, const Instruction* pc) : image_(image) {
    const Routine& running = image.routine_at(pc);
    add(pc);
    const Frame* frame = state.frame;
    const Instruction* next = state.continuation;
    if (running.frame.holds(running.offset_of(pc)) && frame->parent != nullptr)
      next = std::exchange(frame, frame->parent)->continuation;
    for (; frame->parent != nullptr; next = std::exchange(frame, frame->parent)->continuation) {
      // These two frames stand between a call and its return, and belong to no caller.
      if (next == image.support.restore_scope || next == image.support.trace_exit) continue;
      add_last_calls(next - 1);
      add(next - 1);
    }
    add_last_calls(nullptr);
  }

  std::string text() const {
    std::string text;
    for (const Link& link : links_) {
      const front::Place& place = link.routine->place_of(*link.call);
      const bool is_innermost = text.empty() && !link.is_inferred;
      if (is_innermost) text = front::excerpt(place);
      if (is_innermost && link.times == 1) continue;
      const std::uint64_t times = link.times - (is_innermost ? 1 : 0);
      text += fmt::format("      = {}called from {} at {}{}\n", link.is_sure ? "" : "perhaps ",
                          name_of_caller(*link.routine), front::printable(place.describe()),
                          times > 1 ? fmt::format(" ({} times)", times) : "");
      if (link.enters_library && !is_innermost) text += front::excerpt(place);
      if (link.other_guesses > 0)
        text += fmt::format("      = or from one of {} more places\n", link.other_guesses);
    }
    return text + (left_out_ > 0 ? fmt::format("      = and {} more\n", left_out_) : "");
  }

 private:
  struct Link {
    const Routine* routine;
    const Instruction* call;
    std::uint64_t times = 1;
    // It is the user's goal nearest to the error, so its line is shown.
    bool enters_library = false;
    // It is a last call, found in the code. If several could have been made, none is sure.
    bool is_inferred = false;
    bool is_sure = true;
    std::size_t other_guesses = 0;
  };

  std::string name_of_caller(const Routine& routine) const {
    if (routine.predicate != nullptr && !is_users(routine) &&
        image_.constant(routine.predicate->key.symbol()).is_internal)
      return "the library";
    const bool is_query = routine.place.source == image_.query_code.routines.front().place.source;
    return routine.predicate != nullptr || is_query ? name_of_clause(image_, &routine)
                                                    : "an assumed clause";
  }

  void add(const Instruction* call) {
    constexpr std::size_t kMostLinks = 12;
    if (left_out_ == 0 && !links_.empty() && links_.back().call == call) {
      ++links_.back().times;
      return;
    }
    const Routine& routine = image_.routine_at(call);
    inner_ = has_reached_user_ || is_users(routine) ? nullptr : &routine;
    const bool is_of_branch =
        unfused(call->op) == Op::call && call->as<Predicate>().key.is_nothing();
    if (routine.place.source == nullptr || (is_of_branch && !links_.empty())) return;
    const bool enters_library = is_users(routine) && !std::exchange(has_reached_user_, true);
    if (links_.size() < kMostLinks || enters_library) {
      links_.push_back({&routine, call, 1, enters_library});
    } else {
      ++left_out_;
    }
  }

  // Adds the user's last calls that may lie between `outer` and the routine that was added last.
  void add_last_calls(const Instruction* outer) {
    constexpr std::size_t kMostGuesses = 3;
    if (inner_ == nullptr || !searched_.emplace(outer, inner_).second) return;
    if (!last_calls_) last_calls_.emplace(image_);
    const auto [calls, is_complete] = last_calls_->between(outer, *inner_);
    if (calls.empty() || (!is_complete && std::exchange(has_guessed_, true))) return;
    for (const Instruction* call : std::span(calls).first(std::min(calls.size(), kMostGuesses))) {
      links_.push_back({.routine = &image_.routine_at(call),
                        .call = call,
                        .enters_library = true,
                        .is_inferred = true,
                        .is_sure = is_complete && calls.size() == 1});
    }
    links_.back().other_guesses = calls.size() - std::min(calls.size(), kMostGuesses);
    if (!is_complete) return;
    has_reached_user_ = true;
    inner_ = nullptr;
  }

  const Image& image_;
  std::vector<Link> links_;
  std::uint64_t left_out_ = 0;
  // The outermost routine so far, while none has been the user's; else null.
  const Routine* inner_ = nullptr;
  bool has_reached_user_ = false;
  bool has_guessed_ = false;
  std::optional<LastCalls> last_calls_;
  // A deep recursion in the library asks the same again and again.
  std::set<std::pair<const Instruction*, const Routine*>> searched_;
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
