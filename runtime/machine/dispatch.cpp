// The main loop: threaded dispatch, generated from the instruction table.
#include "runtime/machine/handlers.hpp"

namespace lamprey {

template <Machine::Flow (Machine::*first)(Machine::Cursor&),
          Machine::Flow (Machine::*... rest)(Machine::Cursor&)>
LAMPREY_INLINE Machine::Flow Machine::chain(Cursor& c) {
  const Flow flow = (this->*first)(c);
  if constexpr (sizeof...(rest) > 0) {
    if (flow != Flow::Next) return flow;
    ++c.pc;
    return chain<rest...>(c);
  }
  return flow;
}

#define LAMPREY_LABEL(name, ...) &&at_##name,
#define LAMPREY_DISPATCH goto* kLabels[raw(c.pc->op)]
#define LAMPREY_CASE(name, handler)            \
  at_##name : switch (handler(c)) {            \
    case Flow::Next: ++c.pc; LAMPREY_DISPATCH; \
    case Flow::Jump: LAMPREY_DISPATCH;         \
    case Flow::Enter: goto enter;              \
    case Flow::Fail: goto fail;                \
    case Flow::Stop: goto stop;                \
  }
#define LAMPREY_SINGLE(name, ...) LAMPREY_CASE(name, do_##name)
#define LAMPREY_RUN(name, first, second, ...)     \
  LAMPREY_CASE(name, (chain<&Machine::do_##first, \
                            &Machine::do_##second __VA_OPT__(, &Machine::do_##__VA_ARGS__)>))

// Starts at `pc`, or backtracks if that is null. Returns whether it stopped at an answer.
// NOLINTNEXTLINE(readability-function-*): the table expands here
bool Machine::run(const Instruction* pc) {
  // NOLINTNEXTLINE(*-avoid-c-arrays)
  static const void* const kLabels[] = {LAMPREY_INSTRUCTIONS(LAMPREY_LABEL)
                                            LAMPREY_FUSED(LAMPREY_LABEL)};
  Cursor c{pc != nullptr ? pc : backtrack(), x, nullptr, nullptr, nullptr, nullptr};
  try {
    LAMPREY_DISPATCH;
    LAMPREY_INSTRUCTIONS(LAMPREY_SINGLE)
    LAMPREY_FUSED(LAMPREY_RUN)

  enter:
    if (wants_pause()) [[unlikely]] {
      if (!pause_at_call(c.predicate->key, c.predicate->arity, c.predicate->inputs, c.pc))
        goto fail;
    }
    barrier = choice;
    if (jump(c, select(c)) == Flow::Jump) LAMPREY_DISPATCH;

  fail:
    if (unsettled()) [[unlikely]]
      unifier_.abandon();
    c.pc = backtrack();
    LAMPREY_DISPATCH;

  stop:
    return c.pc->op == Op::answer;
  } catch (...) {
    stopped_at_ = c.pc;
    throw;
  }
}

}  // namespace lamprey
