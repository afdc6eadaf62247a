// The thesis's hn_ex and lazy_read: the right-hand side of every rule goes on the heap at once and
// overwrites the left-hand side.
#include "lamprey/packed.hpp"
#include "lamprey/reducer.hpp"

namespace lamprey {
namespace {

class Explicit final : public Reducer {
 public:
  explicit Explicit(Workspace& workspace)
      : Reducer(workspace), applications_(workspace.scratch()), unread_(workspace.scratch()) {}

  bool reads_packed() const override { return true; }

 private:
  Term reduce(Term root) override {
    for (Term term = root;;) {
      term = lazy_read(term);
      if (is_application(term) && !has_final_head(term)) {
        applications_.push(term);
        term = load(term.target()[1]);
      } else if (is_packed(term) && !may_stay_packed(workspace(), term)) {
        workspace().update(term, read_packed({term, {}}));
      } else if (!applications_.empty()) {
        const Term application = applications_.pop();
        term =
            term.is_abstraction() ? beta_contract(application, term) : flatten(application, term);
      } else if (term.is_abstraction()) {
        term = body_of(term);
      } else {
        return deref(root);
      }
    }
  }

  bool has_final_head(Term application) const {
    return has_normal_head(application) || may_stay_packed(workspace(), spine_of(application).head);
  }

  // Applies reading rules until the top of the term is not a suspension.
  Term lazy_read(Term term) {
    for (;;) {
      term = deref(term);
      if (!is_suspension(term)) {
        if (unread_.empty()) return term;
        term = unread_.pop();
      }
      Closure closure = open_suspension(term);
      closure.term = deref(closure.term);
      if (is_suspension(closure.term) && !skips(closure.term)) {
        unread_.push(term);
        term = closure.term;
      } else {
        workspace().update(term, read(closure));
      }
    }
  }

  bool skips(Term term) const { return workspace().annotations() && known_closed(term); }

  Term read(Closure closure) {
    const Term term = closure.term;
    Substitution& s = closure.substitution;
    if (term.is(AtomKind::Index)) {
      read_index(workspace(), closure);
      return s.trivial() ? closure.term : workspace().suspension(closure.term, s);
    }
    if (!term.is_pointer() || term.is_box() || is_variable(term)) {
      report_leaf(workspace(), closure);
      return term;
    }
    use_annotation(workspace(), header_of(term), closure);
    if (s.trivial()) return term;
    if (is_application(term) && can_relay(workspace(), term)) return read_relay(closure);
    if (is_packed(term)) return read_packed(closure);
    if (!term.is_abstraction()) return distribute(closure);
    const Function function{binders_of(term), body_of(term), s};
    report_r7(workspace(), function);
    return push_under_binders(workspace(), function);
  }

  Term read_relay(const Closure& closure) {
    workspace().count_beta_steps(header_of(closure.term).count());
    return write(relay(closure.term, closure.substitution));
  }

  Term read_packed(const Closure& closure) {
    if (!can_contract_packed(closure.term)) {
      return suspend(workspace(), workspace(), unpack(workspace(), closure.term),
                     closure.substitution);
    }
    workspace().count_beta_steps(raw(Packed(closure.term).count()));
    return write(contract_packed(closure.term, closure.substitution));
  }

  Term write(const Function& function) {
    return function.binders == Level{0}
               ? suspend(workspace(), workspace(), deref(function.body), function.substitution)
               : push_under_binders(workspace(), function);
  }

  // (r6) The constant of a structure is part of its header, so (r1) has nothing to rewrite.
  Term distribute(const Closure& closure) {
    const Substitution& s = closure.substitution;
    const Spine spine = spine_of(closure.term);
    report_r6(workspace(), closure);
    Term head = spine.head;
    if (closure.term.is_structure()) {
      report_leaf(workspace(), {head, s});
    } else {
      head = suspend(workspace(), workspace(), head, s);
    }
    const NewNode made = workspace().application(head, spine.size(), s.closed);
    for (std::size_t i = 0; i < spine.size(); ++i) {
      made.fields[i] = suspend(workspace(), workspace(), deref(spine[i]), s);
    }
    return made.term;
  }

  // (β's) applies if the body is a suspension that (r7) moved below exactly these binders.
  static bool take_back_substitution(Function& function) {
    const Term body = deref(function.body);
    if (!is_suspension(body)) return false;
    auto [term, s] = open_suspension(body);
    for (std::uint32_t i = 0; i < raw(function.binders); ++i) {
      const Environment entry = s.environment;
      if (entry.empty() || !entry.is_dummy() || entry.level() + Level{1} != s.nl) return false;
      s = {entry.rest(), entry.level()};
    }
    function.body = term;
    function.substitution = s;
    return true;
  }

  Term beta_contract(Term application, Term abstraction) {
    const bool closed = header_of(application).is_closed();
    const Spine spine = spine_of(application);
    Function function{binders_of(abstraction), body_of(abstraction), {}};
    const bool inside = take_back_substitution(function);
    const std::size_t taken = std::min<std::size_t>(spine.size(), raw(function.binders));
    for (std::size_t i = 0; i < taken; ++i) {
      contract(workspace(), workspace(), function, spine[i], inside);
    }
    workspace().count_beta_steps(taken);
    function.substitution.closed = closed;
    Term result = deref(function.body);
    if (function.binders == Level{0}) {
      result = suspend(workspace(), workspace(), result, function.substitution);
    } else {
      if (!inside) report_r7(workspace(), function);
      result = push_under_binders(workspace(), function);
    }
    if (taken < spine.size()) {
      result = filled(workspace().application(result, spine.size() - taken, closed),
                      spine.fields.subspan(taken));
    }
    workspace().update(application, result);
    return result;
  }

  Term flatten(Term application, Term function) {
    if (has_final_head(application)) return application;
    const Spine spine = spine_of(application);
    const bool closed = header_of(application).is_closed();
    const Term flat =
        filled(extend_application(workspace(), function, spine.size(), closed), spine.fields);
    workspace().update(application, flat);
    return flat;
  }

  static Term filled(NewNode made, std::span<const Term> arguments) {
    std::transform(arguments.begin(), arguments.end(), made.fields, load);
    return made.term;
  }

  // The applications above the term in focus, whose function it is.
  WorkStack<Term> applications_;
  // The suspensions above the term in focus, whose skeleton it is.
  WorkStack<Term> unread_;
};

}  // namespace

std::unique_ptr<Reducer> make_explicit(Workspace& workspace) {
  return std::make_unique<Explicit>(workspace);
}

}  // namespace lamprey
