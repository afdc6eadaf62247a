// The main loop: threaded dispatch, generated from the instruction table.
#include "platform/host.hpp"
#include "runtime/machine/handlers.hpp"

namespace lamprey {

// Performs the instructions of a fused run from number `next` on. A plain instruction is a run of
// one.
template <Op op, std::size_t next>
LAMPREY_INLINE Machine::Flow Machine::perform_rest(Cursor& c) {
  if constexpr (!is_safe_ahead(run_of(op).ops[next])) {
    if (search_.may_have_choices() && search_.is_looking_ahead()) [[unlikely]]
      return Flow::StopLooking;
  }
  const Flow flow = perform<run_of(op).ops[next]>(c);
  if constexpr (next + 1 < run_of(op).length) {
    if (flow != Flow::Next) return flow;
    ++c.pc;
    return perform_rest<op, next + 1>(c);
  }
  return flow;
}

// A fused run that opens a node also finishes it. So it has an OpenNode of its own, which the C++
// compiler can keep in registers.
template <Op op>
LAMPREY_INLINE Machine::Flow Machine::perform_run(Cursor& c) {
  if constexpr (op != unfused(op) && opens_node(unfused(op))) {
    OpenNode open;
    Cursor own{c.pc, open};
    const Flow flow = perform_rest<op>(own);
    c.pc = own.pc;
    return flow;
  } else {
    return perform_rest<op>(c);
  }
}

#define LAMPREY_LABEL(name, ...) &&at_##name,
#define LAMPREY_DISPATCH goto* c.pc->handler
#define LAMPREY_CASE(name, ...)                         \
  at_##name : switch (self->perform_run<Op::name>(c)) { \
    case Flow::Next: ++c.pc; LAMPREY_DISPATCH;          \
    case Flow::Jump: LAMPREY_DISPATCH;                  \
    case Flow::Enter: goto enter;                       \
    case Flow::Fail: goto fail;                         \
    case Flow::StopLooking: goto stop_looking;          \
    case Flow::Stop: goto stop;                         \
  }

void Machine::link(CodeSpace& code) { run(nullptr, nullptr, &code); }

// Starts at `pc`, or backtracks if that is null. Returns whether it stopped at an answer; if it
// sets `first_instruction_`, it has only paused. Only this function knows where the handlers are,
// so it also does the work of link().
// NOLINTNEXTLINE(readability-function-*): the table expands here
bool Machine::run(Machine* self, const Instruction* pc, CodeSpace* unlinked) {
  // NOLINTNEXTLINE(*-avoid-c-arrays)
  static const void* const kLabels[] = {LAMPREY_INSTRUCTIONS(LAMPREY_LABEL)
                                            LAMPREY_FUSED(LAMPREY_LABEL)};
  if (unlinked != nullptr) {
    for (Routine& routine : unlinked->routines) {
      for (Instruction& instruction : routine.code)
        instruction.handler = kLabels[raw(instruction.op)];
    }
    return false;
  }
  Cursor c{pc != nullptr ? pc : self->image_.support.no_answer, self->open_};
  try {
    if (pc == nullptr) goto fail;
    LAMPREY_DISPATCH;
    LAMPREY_INSTRUCTIONS(LAMPREY_CASE)
    LAMPREY_FUSED(LAMPREY_CASE)

  stop_looking:
    if (jump(c, self->search_.stop_looking_at(c.pc)) == Flow::Fail) goto fail;
    LAMPREY_DISPATCH;

  enter:
    if (self->begin_call(c)) {
      if (!platform::kLoopsMustReturn || !self->has_just_paused()) LAMPREY_DISPATCH;
      self->first_instruction_ = c.pc;
      return false;
    }

  fail:
    if (self->unsettled()) [[unlikely]]
      self->unifier_.abandon();
    c.pc = self->backtrack();
    LAMPREY_DISPATCH;

  stop:
    return c.pc->op == Op::answer;
  } catch (...) {
    self->stopped_at_ = c.pc;
    throw;
  }
}

}  // namespace lamprey
