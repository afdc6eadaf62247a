// The control that the thesis's hn_eb and hn_co have in common: the substitution travels beside the
// term, and only the head normal form is built. Their recursion is a stack of frames here.
//
// A Policy, constructed from the Workspace, supplies the rest:
//   kSuspendsOnHeap  whether suspensions are shared nodes of the heap, or closures in scratch
//   memory store()          where environments and suspensions go argument(t, s)   what stands for
//   [[t, s]] as an argument of the head normal form, where s is not
//                    trivial; Term::nothing() asks the machine for its head normal form
//   finish()         called when a reduction is over
#pragma once

#include "lamprey/reducer.hpp"
#include "lamprey/rules.hpp"

namespace lamprey {

template <typename Policy>
class EnvironmentMachine final : public Reducer {
 public:
  explicit EnvironmentMachine(Workspace& workspace)
      : Reducer(workspace), policy_(workspace), frames_(workspace.scratch()) {}

 private:
  // What remains to be done with the value of the term in focus.
  enum class Task : std::uint8_t {
    Apply,     // apply it to `count` `arguments`, which are owed `substitution`
    Fill,      // store it in `*field`, and go on with the `count` `arguments` of `node`
    Update,    // overwrite `node` with it
    Resume,    // overwrite `node` with it, and go on with it under `substitution`
    Abstract,  // put `count` binders over it
    Keep,      // nothing: it is the body of `node`, rewritten in place
  };

  struct Frame {
    Task task;
    bool weak;
    std::uint32_t count;
    Term node;
    Term* arguments;
    Term* field;
    Substitution substitution;
  };

  // A value is either a finished term, with no `binders`, or a weak head normal form that is
  // [[λ...λ term, substitution]]; `abstraction` is then that λ-term, if it exists on the heap.
  struct State {
    Closure focus;
    Level binders{0};
    Term abstraction = Term::nothing();
    bool weak = false;

    Function function() const { return {binders, focus.term, focus.substitution}; }
    void yield(Term value) {
      focus.term = value;
      binders = Level{0};
    }
  };

  // What a step leaves in focus.
  enum class Next : std::uint8_t { Term, Value };

  [[gnu::flatten]] Term reduce(Term term) override {
    State state{{term, {}}};
    for (Next next = Next::Term;;) {
      while (next == Next::Term) next = descend(state);
      if (frames_.empty()) break;
      next = ascend(state);
    }
    policy_.finish();
    return state.focus.term;
  }

  Frame& push(Task task, Term node) {
    Frame& frame = frames_.push();
    frame.task = task;
    frame.node = node;
    return frame;
  }

  Next descend(State& state) {
    Closure& focus = state.focus;
    const Term term = focus.term = deref(focus.term);
    state.binders = Level{0};
    if (term.is_reference()) {
      if (term.target()->is(NodeKind::Application)) return enter_application(state);
      if (term.target()->is(NodeKind::Suspension)) return enter_suspension(state);
    } else if (term.is_abstraction()) {
      use_annotation(workspace(), header_of(term), focus);
      state.abstraction = term;
      state.binders = binders_of(term);
      focus.term = body_of(term);
      return enter_function(state);
    } else if (focus.substitution.trivial()) {
      return Next::Value;
    } else if (term.is_structure()) {
      return enter_structure(state);
    } else if (term.is(AtomKind::Index)) {
      read_index(workspace(), focus);
      return Next::Term;
    }
    report_leaf(workspace(), focus);
    return Next::Value;
  }

  Next enter_structure(State& state) {
    Closure& focus = state.focus;
    use_annotation(workspace(), header_of(focus.term), focus);
    if (focus.substitution.trivial()) return Next::Value;
    const Spine spine = spine_of(focus.term);
    report_r6(workspace(), focus);
    report(workspace(), Rule::R1, {spine.head, focus.substitution}, {spine.head, {}});
    const NewNode made =
        workspace().application(spine.head, spine.size(), focus.substitution.closed);
    return fill(state, made, spine.fields, focus.substitution);
  }

  Next enter_application(State& state) {
    Closure& focus = state.focus;
    Term* node = focus.term.target();
    use_annotation(workspace(), *node, focus);
    if (focus.substitution.trivial()) {
      if (has_normal_head(focus.term)) return Next::Value;
      push(Task::Update, focus.term);
    } else {
      report_r6(workspace(), focus);
    }
    Frame& frame = push(Task::Apply, focus.term);
    frame.weak = state.weak;
    frame.count = node->count();
    frame.arguments = node + 2;
    frame.substitution = focus.substitution;
    focus.term = load(node[1]);
    state.weak = true;
    return Next::Term;
  }

  // A suspension under a substitution is normalised by itself first, so that the work is shared.
  Next enter_suspension(State& state) {
    Closure& focus = state.focus;
    use_annotation(workspace(), header_of(focus.term), focus);
    const bool nested = !focus.substitution.trivial();
    if constexpr (Policy::kSuspendsOnHeap) {
      push(nested ? Task::Resume : Task::Update, focus.term).substitution = focus.substitution;
    }
    const bool closed = focus.substitution.closed && !nested;
    focus = open_suspension(focus.term);
    focus.substitution.closed |= closed;
    return Next::Term;
  }

  Next enter_function(State& state) {
    if (state.weak) return Next::Value;
    Substitution& s = state.focus.substitution;
    if (s.trivial()) {
      push(Task::Keep, state.abstraction);
      s.closed = false;
    } else {
      report_r7(workspace(), state.function());
      Frame& frame = push(Task::Abstract, Term::nothing());
      frame.count = raw(state.binders);
      frame.substitution.closed = s.closed;
      s = under_binders(policy_.store(), s, state.binders);
    }
    return Next::Term;
  }

  Next ascend(State& state) {
    const Frame& frame = frames_.top();
    if (frame.task == Task::Apply) {
      return state.binders == Level{0} ? apply_neutral(state) : apply_function(state);
    }
    frames_.pop();
    if (frame.task == Task::Update) return update(state, frame.node);
    switch (frame.task) {
      case Task::Resume: return resume(state, frame);
      case Task::Abstract:
        state.yield(workspace().abstraction(Level{frame.count}, state.focus.term,
                                            frame.substitution.closed));
        return Next::Value;
      case Task::Fill:
        *frame.field = state.focus.term;
        state.weak = frame.weak;
        return fill(state, {frame.node, frame.field + 1}, {frame.arguments, frame.count},
                    frame.substitution);
      default: state.yield(frame.node); return Next::Value;
    }
  }

  Next apply_function(State& state) {
    Frame& frame = frames_.top();
    Function function = state.function();
    const Substitution s = frame.substitution;
    const std::uint32_t taken = std::min(frame.count, raw(function.binders));
    for (const Term& field : std::span(frame.arguments, taken)) {
      contract(workspace(), policy_.store(), function,
               suspend(workspace(), policy_.store(), load(field), s));
    }
    function.substitution.closed = s.closed;
    state.focus = {function.body, function.substitution};
    if (taken == frame.count) {
      state.weak = frame.weak;
      frames_.pop();
    } else {
      frame.arguments += taken;
      frame.count -= taken;
    }
    if (function.binders == Level{0}) return Next::Term;
    state.binders = function.binders;
    state.abstraction = Term::nothing();
    return enter_function(state);
  }

  Next apply_neutral(State& state) {
    const Frame& frame = frames_.top();
    frames_.pop();
    state.weak = frame.weak;
    const NewNode made =
        extend_application(workspace(), state.focus.term, frame.count, frame.substitution.closed);
    return fill(state, made, {frame.arguments, frame.count}, frame.substitution);
  }

  // The head is found. This is where the strategies part.
  Next fill(State& state, NewNode made, std::span<Term> arguments, Substitution s) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Term argument = load(arguments[i]);
      const Term result = s.trivial() ? argument : policy_.argument(argument, s);
      if (result.is_nothing()) {
        frames_.push() = {Task::Fill,
                          state.weak,
                          static_cast<std::uint32_t>(arguments.size() - i - 1),
                          made.term,
                          arguments.data() + i + 1,
                          made.fields + i,
                          s};
        state.focus = {argument, s};
        state.weak = false;
        return Next::Term;
      }
      made.fields[i] = result;
    }
    state.yield(made.term);
    return Next::Value;
  }

  Next update(State& state, Term node) {
    const Substitution& s = state.focus.substitution;
    if (state.binders == Level{0}) {
      workspace().update(node, state.focus.term);
    } else if (s.trivial()) {
      workspace().update(node, state.abstraction);
    } else if (Policy::kSuspendsOnHeap && is_suspension(node)) {
      if (state.abstraction.is_nothing()) {
        state.abstraction = workspace().abstraction(state.binders, state.focus.term, false);
      }
      const Closure old = open_suspension(node);
      const bool unchanged = deref(old.term) == state.abstraction && old.substitution.nl == s.nl &&
                             old.substitution.environment.word() == s.environment.word();
      if (!unchanged) workspace().update(node, workspace().suspension(state.abstraction, s));
    }
    return Next::Value;
  }

  Next resume(State& state, const Frame& frame) {
    Term value = state.focus.term;
    if (state.binders != Level{0}) {
      value = state.abstraction;
      if (!state.focus.substitution.trivial()) {
        report_r7(workspace(), state.function());
        value = push_under_binders(workspace(), state.function());
      }
    }
    workspace().update(frame.node, value);
    state.focus = {value, frame.substitution};
    return Next::Term;
  }

  Policy policy_;
  WorkStack<Frame> frames_;
};

}  // namespace lamprey
