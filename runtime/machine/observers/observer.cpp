#include "runtime/machine/observers/observer.hpp"

#include <fmt/format.h>

#include <map>
#include <ostream>

#include "runtime/compiler/encoder.hpp"

namespace lamprey {
namespace {

// The predicate without its arity, or a `pi` constant without its universe.
Term identity_of(Term head) {
  if (head.is(AtomKind::Local)) return head.in_universe(Universe{0});
  return head.is_nothing() ? head : Term::constant(head.symbol());
}

}  // namespace

Observer::Observer(const Host& host, const Image& image, State& state, Printer& printer)
    : options_(host.options),
      sink_(host.streams.errors),
      image_(image),
      state_(state),
      printer_(printer) {}

std::string Observer::name_of(Term head) {
  return head.is(AtomKind::Local) ? printer_.print(head)
                                  : std::string(image_.constant(head.symbol()).name);
}

bool Observer::is_traced(Term head) {
  if (!options_.trace) return false;
  const std::vector<std::string>& names = *options_.trace;
  if (!names.empty()) return std::find(names.begin(), names.end(), name_of(head)) != names.end();
  return head.is(AtomKind::Local) ||
         (!front::builtin_of(id_of(head)).is_core && !image_.constant(head.symbol()).is_internal);
}

bool Observer::call(Term head, std::uint32_t arity, const Instruction* site) {
  if (head.is_nothing() || !is_traced(head)) return true;

  // The printer skips a constant's types, so they need not be there.
  const Term predicate = head.is(AtomKind::Local) ? head : Term::constant(head.symbol());
  std::vector<Term> arguments(image_.signature.hidden_arguments(predicate), Term::nothing());
  arguments.insert(arguments.end(), state_.x, state_.x + arity);
  const Term goal = state_.heap.apply(predicate, arguments, true);
  ++depth_;
  // Writing the goal numbers its variables. Done before the choice point, that holds at `fail` too.
  const std::string text = text_of(goal);
  push_port(image_.support.trace_fail, goal);
  if (!pass(Port::Call, text, image_.routine_at(site).place)) return false;
  state_.push_frame(kTraceSlots);
  Term* slots = state_.frame->slots();
  slots[kTracedGoal] = goal;
  slots[kTracedDepth] = Term::small(depth_);
  slots[kTracedClause] = address_term(nullptr);
  slots[kTracedChoice] = state_.level_of(state_.choice);
  state_.continuation = image_.support.trace_exit;
  return true;
}

void Observer::push_port(const Instruction* port, Term goal) {
  const std::array saved{std::exchange(state_.x[0], goal),
                         std::exchange(state_.x[1], Term::small(depth_))};
  state_.push_choice(2, port);
  std::copy(saved.begin(), saved.end(), state_.x);
}

void Observer::clause(const Routine& routine, bool is_entry) {
  if (!is_entry || state_.continuation != image_.support.trace_exit) return;
  // The frame may be that of a traced caller whose last call this is.
  Term* slots = state_.frame->slots();
  const Term traced = spine_of(slots[kTracedGoal]).head;
  if (routine.predicate != nullptr ? identity_of(routine.predicate->key) == traced
                                   : traced.is(AtomKind::Local)) {
    slots[kTracedClause] = address_term(&routine);
  }
}

// Shows the head; the clause's own variables appear as new ones.
void Observer::assumed(Term head, const AssumedClause& clause, std::span<const Term> captured) {
  if (!is_traced(head)) return;
  std::map<front::VariableId, Term> values;
  for (std::size_t i = 0; i < captured.size(); ++i) values[clause.captured[i]] = captured[i];
  TermBuilder builder(image_, [&](front::VariableId variable) {
    return values.try_emplace(variable, state_.heap.variable(state_.universe)).first->second;
  });
  const front::Goal& body = *clause.source->body;
  const bool is_fact = body.kind == front::Goal::Kind::All && body.parts.empty();
  assumed(head, builder.build(*clause.source->head), clause.source->place,
          is_fact ? "" : " :- ...");
}

void Observer::assumed(Term head, Term clause, const front::Place& place, std::string_view suffix) {
  if (!is_traced(head)) return;
  ++depth_;
  if (!is_skipped()) show("assume", text_of(clause), place, suffix);
  --depth_;
}

void Observer::stored(std::string_view event, Term goal) {
  const Term head = spine_of(deref(goal)).head;
  const bool has_name = head.is(AtomKind::Constant) || head.is(AtomKind::Local);
  if (!options_.trace || (!options_.trace->empty() && !(has_name && is_traced(head)))) return;
  ++depth_;
  if (!is_skipped()) show(event, text_of(goal), {});
  --depth_;
}

const Instruction* Observer::port(Port port) {
  if (port == Port::Exit) return exit();
  state_.pop_choice();
  depth_ = state_.x[1].small_value();
  pass(port, text_of(state_.x[0]), {});
  if (port == Port::Fail) --depth_;
  return nullptr;
}

const Instruction* Observer::exit() {
  const Term* slots = state_.frame->slots();
  const Term goal = slots[kTracedGoal];
  const auto* routine = address_in<const Routine>(slots[kTracedClause]);
  const bool left_no_choice = state_.choice == state_.choice_at(slots[kTracedChoice]);
  depth_ = slots[kTracedDepth].small_value();
  if (!pass(Port::Exit, text_of(goal), routine != nullptr ? routine->place : front::Place{}))
    return nullptr;
  state_.pop_frame();
  if (left_no_choice) {
    state_.pop_choice();
  } else {
    push_port(image_.support.trace_redo, goal);
  }
  --depth_;
  return state_.continuation;
}

// Shows the port, and does as it is told. False if the goal must fail.
bool Observer::pass(Port port, std::string_view goal, const front::Place& place) {
  if (is_skipped()) return true;
  deepest_shown_ = INT64_MAX;
  const bool goes_in = port == Port::Call || port == Port::Redo;
  show(goes_in ? (port == Port::Call ? "call" : "redo") : (port == Port::Exit ? "exit" : "fail"),
       goal, place);
  const StepCommand command = options_.on_port ? options_.on_port() : StepCommand::Creep;
  if (command == StepCommand::Abort) throw Stopped(false);
  if (command == StepCommand::Leap) deepest_shown_ = 0;
  if (command == StepCommand::Skip && goes_in) deepest_shown_ = depth_;
  if (command != StepCommand::Fail || port == Port::Fail) return true;
  cut_to_fail_port();
  return false;
}

void Observer::cut_to_fail_port() {
  for (Choice* choice = state_.choice; choice != nullptr; choice = choice->previous) {
    if (choice->resume == image_.support.trace_fail &&
        choice->registers()[1] == Term::small(depth_))
      return state_.cut_to(choice);
  }
}

// Empty for a goal that is skipped.
std::string Observer::text_of(Term goal) {
  constexpr std::size_t kLongestGoal = 300;
  if (is_skipped()) return "";
  const auto name = [this](Term* variable) { return printer_.name_or_label(variable); };
  return printer_.print(goal,
                        {.variable = name, .number_locals = true, .most_bytes = kLongestGoal});
}

void Observer::show(std::string_view port, std::string_view goal, const front::Place& place,
                    std::string_view suffix) {
  constexpr std::int64_t kDeepestIndent = 30;
  const std::string where =
      place.source == nullptr ? "" : front::printable("  % " + place.describe());
  const std::string line = fmt::format("{:{}}[{}] {} {}{}{}\n", "",
                                       std::clamp<std::int64_t>(depth_ - 1, 0, kDeepestIndent),
                                       depth_, port, goal, suffix, where);
  sink_ << (options_.format_trace ? options_.format_trace(line) : line);
  if (!sink_) throw RuntimeError("cannot write the trace");
}

}  // namespace lamprey
