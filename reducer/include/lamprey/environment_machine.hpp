// The control that the thesis's hn_eb and hn_co have in common: the substitution travels beside the
// term, and only the head normal form is built. Their recursion is a stack of frames here.
//
// A Policy, constructed from the Workspace, supplies the rest:
//   store()               where environments and suspensions go
//   kSuspendsOnHeap       whether that is the heap, where suspensions are shared and updated
//   argument(mode, t, s)  what stands for [[t, s]] as an argument of the head normal form
//   kNormalisesArguments  whether argument() may give nothing, to have the machine normalise it
//   finish()              called when a reduction is over
//   kReadsPacked          optional: whether it can be given the terms of packed.hpp
//
// A Policy that goes on to reduce more than it was asked for, as `adaptive` does, also has:
//   nodes()               what makes abstractions and suspensions, updates nodes and counts β-steps
//   note_field(field)     called when a field of a new application is filled
//   speculate(force)      called before finish(). force(t, weak) overwrites the suspension t with
//                         its head normal form, or with its weak one
//   must_stop()           whether `force` must return now, and leave t as it is
#pragma once

#include "lamprey/packed.hpp"
#include "lamprey/reducer.hpp"

namespace lamprey {

template <typename Policy, typename RuleMode>
class EnvironmentMachine final : public Reducer {
 public:
  explicit EnvironmentMachine(Workspace& workspace)
      : Reducer(workspace), mode_(workspace), policy_(workspace), frames_(workspace.scratch()) {}

  bool reads_packed() const override {
    return requires { requires Policy::kReadsPacked; };
  }

 private:
  static constexpr bool kSpeculates = requires(Policy & policy) { policy.must_stop(); };

  // What remains to be done with the value of the term in focus.
  enum class Task : std::uint8_t {
    Update,    // overwrite `node` with it
    Apply,     // apply it to `arguments`
    Fill,      // store it in `*field`, and go on with the other `arguments` of `node`
    Resume,    // overwrite `node` with it, and go on with it under the arguments' substitution
    Abstract,  // put as many binders over it as the arguments count
    Keep,      // nothing: it is the body of `node`, rewritten in place
    Return,
  };

  struct Arguments {
    const Term* first;
    std::uint32_t count;
    Substitution owed;
  };

  struct Frame {
    Task task;
    bool weak;
    Term node;
    Term* field;
    Arguments arguments;
  };

  // What a step has left in State::term.
  enum class Next : std::uint8_t {
    Reduce,    // a term to reduce under State::substitution
    Value,     // a head normal form
    Function,  // the body of the weak head normal form [[λ...λ term, substitution]]
    Done,      // the result of the whole reduction
  };

  struct State {
    Term term;
    Substitution substitution{};
    // Whether the value is to be applied, so that a weak head normal form is enough.
    bool weak = false;
    // Only for a function: its binders, and its λ-term if that exists on the heap.
    Level binders{0};
    Term abstraction = Term::nothing();

    Closure closure() const { return {term, substitution}; }
    Function function() const { return {binders, term, substitution}; }
    void focus(const Closure& closure) {
      term = closure.term;
      substitution = closure.substitution;
    }
    Next yield(Term value) {
      term = value;
      return Next::Value;
    }
  };

  LAMPREY_FLATTEN Term reduce(Term term) override {
    const Term value = evaluate(term, false);
    if constexpr (kSpeculates)
      policy_.speculate([this](Term suspension, bool weak) { force(suspension, weak); });
    policy_.finish();
    return value;
  }

  void force(Term suspension, bool weak) {
    const auto [term, s] = open_suspension(suspension);
    if (term.is_structure() && may_skip_frames()) {
      // Most arguments have a constant head, and need only (r6).
      const Term* node = term.cell<Tag::Structure>();
      nodes().update(suspension, filled(node->head_constant(), {node + 1, node->arity(), s}));
    } else {
      evaluate(suspension, weak);
    }
  }

  bool may_skip_frames() const { return mode_.annotations() && mode_.observer() == nullptr; }

  void note_field([[maybe_unused]] Term& field) {
    if constexpr (kSpeculates) policy_.note_field(field);
  }

  bool must_stop() const {
    if constexpr (kSpeculates) return policy_.must_stop();
    return false;
  }

  Term evaluate(Term term, bool weak) {
    if (!may_skip_frames() || !term.is_reference()) return run(term, {}, Term::nothing(), weak);
    Closure closure = is_suspension(term) ? open_suspension(term) : Closure{term, {}};
    const Term value = run_without_frames(closure, term);
    if (value.is_nothing())
      return run(closure.term, closure.substitution, closure.term == term ? value : term, weak);
    nodes().update(term, value);
    return value;
  }

  // Most reductions are a straight run: each function is an abstraction as soon as it is read, and
  // takes all its arguments. This takes the same steps as run() for as long as that holds. If it
  // stops holding, this returns nothing, and run() goes on from `closure`.
  Term run_without_frames(Closure& closure, Term root) {
    constexpr UnobservedWithAnnotations kMode;
    Substitution& s = closure.substitution;
    for (;;) {
      if (kSpeculates && must_stop()) return Term::nothing();
      closure.term = deref(closure.term);
      read_indices(kMode, closure);
      const Term term = closure.term;
      if (!term.is_pointer()) return term;
      if (!term.is_structure() && !is_application(term)) return Term::nothing();
      Term* node = term.cell();
      use_annotation(kMode, *node, closure);
      if (term.is_structure()) {
        if (s.trivial()) return term;
        return filled(node->head_constant(), {node + 1, node->arity(), s});
      }
      if (s.trivial() && term != root) return Term::nothing();
      const Arguments arguments{node + 2, node->count(), s};
      Closure head{fetch(node[1]), s};
      read_indices(kMode, head);
      if (!head.term.is_pointer()) return filled(head.term, arguments);
      if (is_suspension(head.term) && head.substitution.trivial()) {
        head = open_suspension(head.term);
        head.term = deref(head.term);
      }
      Function function;
      if (head.term.is_abstraction()) [[likely]] {
        use_annotation(kMode, header_of(head.term), head);
        function = {binders_of(head.term), body_of(head.term), head.substitution};
      } else {
        function = contract_head(head, arguments.count);
      }
      if (raw(function.binders) != arguments.count) return Term::nothing();
      if (can_relay(kMode, term)) {
        function = relay(term, s);
      } else {
        contract_all(kMode, function, arguments);
      }
      nodes().count_beta_steps(arguments.count);
      closure = {function.body,
                 {function.substitution.environment, function.substitution.nl, s.closed}};
    }
  }

  // A binder that was built under many `pi` goals is a packed application whose head wants more
  // arguments. If it wants just so many more, this contracts it; else it returns no binders.
  Function contract_head(const Closure& head, std::uint32_t more) {
    if (!is_packed(head.term) || !can_contract_packed(head.term)) return {};
    const Function function = contract_packed(head.term, head.substitution);
    if (raw(function.binders) != more) return {};
    nodes().count_beta_steps(raw(Packed(head.term).count()));
    return function;
  }

  Term filled(Term head, const Arguments& arguments) {
    if constexpr (Policy::kNormalisesArguments) return Term::nothing();
    const Substitution& s = arguments.owed;
    const NewNode made = workspace().application(head, arguments.count, s.closed);
    for (std::uint32_t i = 0; i < arguments.count; ++i) {
      const Term argument = fetch(arguments.first[i]);
      made.fields[i] =
          s.trivial() ? argument : policy_.argument(UnobservedWithAnnotations{}, argument, s);
      note_field(made.fields[i]);
    }
    return made.term;
  }

  // The value also overwrites `node`, if there is one.
  [[gnu::noinline]] LAMPREY_FLATTEN Term run(Term term, Substitution substitution, Term node,
                                             bool weak) {
    State state{term, substitution, kSpeculates && weak};
    push(Task::Return);
    if (!node.is_nothing()) push(Task::Update).node = node;
    for (Next next = Next::Reduce; next != Next::Done;) {
      while (next == Next::Reduce) {
        if (kSpeculates && must_stop()) {
          frames_.clear();
          return Term::nothing();
        }
        next = descend(state);
      }
      while (next == Next::Function) next = return_function(state);
      while (next == Next::Value) next = return_value(state);
    }
    return state.term;
  }

  auto& nodes() {
    if constexpr (kSpeculates) {
      return policy_.nodes();
    } else {
      return workspace();
    }
  }

  auto& heap_store() {
    if constexpr (Policy::kSuspendsOnHeap) {
      return policy_.store();
    } else {
      return workspace();
    }
  }

  Frame& push(Task task) {
    Frame& frame = frames_.push();
    frame.task = task;
    return frame;
  }

  void push_arguments(Task task, const State& state, const Arguments& arguments) {
    Frame& frame = push(task);
    frame.weak = state.weak;
    frame.arguments.first = arguments.first;
    frame.arguments.count = arguments.count;
    frame.arguments.owed = arguments.owed;
  }

  void annotate(State& state, Term header) {
    Closure closure = state.closure();
    use_annotation(mode_, header, closure);
    state.focus(closure);
  }

  // Going down.

  // Looks up indices until the term is not an index, or its substitution is used up. The term is
  // dereferenced.
  static void read_indices(const Mode auto& mode, Closure& closure) {
    while (closure.term.is(AtomKind::Index) && !closure.substitution.trivial())
      read_index(mode, closure);
  }
  void read_indices(State& state) {
    Closure closure = state.closure();
    read_indices(mode_, closure);
    state.focus(closure);
  }

  void contract_all(const Mode auto& mode, Function& function, const Arguments& arguments) {
    for (const Term& field : std::span(arguments.first, arguments.count)) {
      contract(mode, policy_.store(), function,
               suspend(mode, policy_.store(), fetch(field), arguments.owed));
    }
  }

  Next descend(State& state) {
    state.term = deref(state.term);
    read_indices(state);
    const Term term = state.term;
    if (is_suspension(term)) return enter_suspension(state);
    if (is_application(term)) return enter_application(state);
    if (term.is_abstraction()) {
      open_abstraction(state);
      return enter_function(state);
    }
    if (term.is_structure()) return enter_structure(state);
    if (is_packed(term)) [[unlikely]]
      return enter_packed(state);
    report_leaf(mode_, state.closure());
    return Next::Value;
  }

  void open_abstraction(State& state) {
    annotate(state, header_of(state.term));
    state.abstraction = state.term;
    state.binders = binders_of(state.abstraction);
    state.term = body_of(state.abstraction);
  }

  Next enter_structure(State& state) {
    annotate(state, header_of(state.term));
    const Substitution s = state.substitution;
    if (s.trivial()) return Next::Value;
    const Spine spine = spine_of(state.term);
    report_r6(mode_, state.closure());
    report_leaf(mode_, {spine.head, s});
    const auto count = static_cast<std::uint32_t>(spine.size());
    return fill(state, workspace().application(spine.head, count, s.closed),
                {spine.fields.data(), count, s});
  }

  // Most heads are an abstraction or a leaf as soon as they are read, and need no frame.
  Next enter_application(State& state) {
    const Term* node = state.term.target();
    annotate(state, *node);
    if (!state.substitution.trivial()) {
      report_r6(mode_, state.closure());
    } else if (has_normal_head(state.term)) {
      return Next::Value;
    } else {
      push(Task::Update).node = state.term;
    }
    if (can_relay(mode_, state.term)) return enter_relay(state);
    const Arguments arguments{node + 2, node->count(), state.substitution};
    state.term = fetch(node[1]);
    read_indices(state);
    if (state.term.is_abstraction()) {
      open_abstraction(state);
      return apply_function(state, arguments);
    }
    if (!state.term.is_pointer()) {
      report_leaf(mode_, state.closure());
      return fill(state,
                  workspace().application(state.term, arguments.count, arguments.owed.closed),
                  arguments);
    }
    push_arguments(Task::Apply, state, arguments);
    state.weak = true;
    return Next::Reduce;
  }

  Next enter_relay(State& state) {
    nodes().count_beta_steps(header_of(state.term).count());
    return enter_contracted(state, relay(state.term, state.substitution));
  }

  Next enter_packed(State& state) {
    const Term packed = state.term;
    annotate(state, header_of(packed));
    if (may_stay_packed(workspace(), packed)) return Next::Value;
    if (!can_contract_packed(packed)) {
      state.term = unpack(workspace(), packed);
      return Next::Reduce;
    }
    if (state.substitution.trivial()) push(Task::Update).node = packed;
    nodes().count_beta_steps(raw(Packed(packed).count()));
    return enter_contracted(state, contract_packed(packed, state.substitution));
  }

  Next enter_contracted(State& state, const Function& function) {
    const auto [binders, body, s] = function;
    state.focus({body, s});
    if (binders == Level{0}) return Next::Reduce;
    state.binders = binders;
    state.abstraction =
        s.trivial() ? nodes().abstraction(binders, body, s.closed) : Term::nothing();
    return enter_function(state);
  }

  // A suspension under a substitution is normalised by itself first, so that the work is shared.
  Next enter_suspension(State& state) {
    annotate(state, header_of(state.term));
    const Term node = state.term;
    const Substitution outer = state.substitution;
    state.focus(open_suspension(node));
    if (!outer.trivial()) {
      Frame& frame = push(Task::Resume);
      frame.node = node;
      frame.arguments.owed = outer;
      return Next::Reduce;
    }
    state.substitution.closed |= outer.closed;
    const bool is_weak_already = state.weak && deref(state.term).is_abstraction();
    if (Policy::kSuspendsOnHeap && !is_weak_already) push(Task::Update).node = node;
    return Next::Reduce;
  }

  Next enter_function(State& state) {
    if (state.weak) return Next::Function;
    Substitution& s = state.substitution;
    if (s.trivial()) {
      push(Task::Keep).node = state.abstraction;
      s.closed = false;
    } else {
      report_r7(mode_, state.function());
      push_arguments(Task::Abstract, state, {nullptr, raw(state.binders), s});
      s = under_binders(policy_.store(), s, state.binders);
    }
    return Next::Reduce;
  }

  Next apply_function(State& state, const Arguments& arguments) {
    Function function = state.function();
    const std::uint32_t taken = std::min(arguments.count, raw(function.binders));
    contract_all(mode_, function, {arguments.first, taken, arguments.owed});
    nodes().count_beta_steps(taken);
    state.substitution = {function.substitution.environment, function.substitution.nl,
                          arguments.owed.closed};
    if (taken < arguments.count) {
      push_arguments(Task::Apply, state,
                     {arguments.first + taken, arguments.count - taken, arguments.owed});
      state.weak = true;
    }
    if (function.binders == Level{0}) return Next::Reduce;
    state.binders = function.binders;
    state.abstraction = Term::nothing();
    return enter_function(state);
  }

  // The head is found. This is where the strategies part.
  Next fill(State& state, NewNode made, const Arguments& arguments) {
    const Substitution s = arguments.owed;
    for (std::uint32_t i = 0; i < arguments.count; ++i) {
      const Term argument = fetch(arguments.first[i]);
      made.fields[i] = s.trivial() ? argument : policy_.argument(mode_, argument, s);
      note_field(made.fields[i]);
      if (Policy::kNormalisesArguments && made.fields[i].is_nothing()) {
        push_arguments(Task::Fill, state, {arguments.first + i + 1, arguments.count - i - 1, s});
        frames_.top().node = made.term;
        frames_.top().field = made.fields + i;
        state = {argument, s};
        return Next::Reduce;
      }
    }
    return state.yield(made.term);
  }

  // Coming up.

  Next return_value(State& state) {
    const Frame& frame = frames_.pop();
    if (frame.task == Task::Update) {
      nodes().update(frame.node, state.term);
      return Next::Value;
    }
    if (frame.task == Task::Return) return Next::Done;
    if (frame.task == Task::Keep) return state.yield(frame.node);
    const Arguments arguments = frame.arguments;
    if (frame.task == Task::Resume) return resume(state, frame, state.term);
    if (frame.task == Task::Abstract) {
      return state.yield(
          nodes().abstraction(Level{arguments.count}, state.term, arguments.owed.closed));
    }
    state.weak = frame.weak;
    if (Policy::kNormalisesArguments && frame.task == Task::Fill) {
      *frame.field = state.term;
      return fill(state, {frame.node, frame.field + 1}, arguments);
    }
    const NewNode made =
        extend_application(workspace(), state.term, arguments.count, arguments.owed.closed);
    if constexpr (kSpeculates) {
      const std::span<Term> fields = spine_of(made.term).fields;
      for (Term& field : fields.first(spine_of(state.term).size())) note_field(field);
    }
    return fill(state, made, arguments);
  }

  // Only Update and Resume lie between a weak head normal form and whoever asked for it.
  Next return_function(State& state) {
    const Frame& frame = frames_.pop();
    if (kSpeculates && frame.task == Task::Return) return Next::Done;
    if (frame.task == Task::Apply) {
      state.weak = frame.weak;
      return apply_function(state, Arguments(frame.arguments));
    }
    const bool is_plain = state.substitution.trivial();
    if (frame.task == Task::Resume) {
      if (!is_plain) report_r7(mode_, state.function());
      return resume(state, frame,
                    is_plain
                        ? state.abstraction
                        : push_under_binders(workspace(), nodes(), heap_store(), state.function()));
    }
    if (is_plain) {
      nodes().update(frame.node, state.abstraction);
    } else if (Policy::kSuspendsOnHeap && is_suspension(frame.node)) {
      if (state.abstraction.is_nothing())
        state.abstraction = nodes().abstraction(state.binders, state.term, false);
      nodes().update(frame.node, nodes().suspension(state.abstraction, state.substitution));
    }
    return Next::Function;
  }

  Next resume(State& state, const Frame& frame, Term value) {
    nodes().update(frame.node, value);
    state.focus({value, frame.arguments.owed});
    return Next::Reduce;
  }

  RuleMode mode_;
  Policy policy_;
  WorkStack<Frame> frames_;
};

template <typename Policy>
std::unique_ptr<Reducer> make_environment_machine(Workspace& workspace) {
  if (workspace.observer() == nullptr)
    return std::make_unique<EnvironmentMachine<Policy, Unobserved>>(workspace);
  return std::make_unique<EnvironmentMachine<Policy, const Workspace&>>(workspace);
}

}  // namespace lamprey
