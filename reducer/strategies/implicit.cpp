// The thesis's hn_eb and subst: no suspension ever reaches the heap. Once the head is found, the
// substitution is carried out on the arguments, and the redexes in them are left as they are.
#include "lamprey/environment_machine.hpp"
#include "lamprey/scratch_store.hpp"

namespace lamprey {
namespace {

class Implicit {
 public:
  static constexpr bool kSuspendsOnHeap = false;

  explicit Implicit(Workspace& workspace)
      : workspace_(workspace), scratch_(workspace), holes_(workspace.scratch()) {}

  ScratchStore& store() { return scratch_; }
  void finish() { scratch_.clear(); }

  Term argument(Term term, const Substitution& s) {
    Term result = substitute({term, s});
    while (!holes_.empty()) {
      const Hole hole = holes_.pop();
      *hole.field = substitute(hole.closure);
    }
    return result;
  }

 private:
  // A field of a new node, and what belongs in it.
  struct Hole {
    Term* field;
    Closure closure;
  };

  // Builds the top node of the result, and leaves holes for its parts.
  Term substitute(Closure closure) {
    for (;;) {
      const Term term = closure.term = deref(closure.term);
      if (is_suspension(term)) {
        closure = open_suspension(term);
      } else if (closure.substitution.trivial()) {
        return term;
      } else if (term.is(AtomKind::Index)) {
        read_index(workspace_, closure);
      } else if (!term.is_pointer() || term.is_box() || is_variable(term)) {
        report_leaf(workspace_, closure);
        return term;
      } else {
        use_annotation(workspace_, header_of(term), closure);
        if (closure.substitution.trivial()) return term;
        return term.is_abstraction() ? copy_abstraction(closure) : copy_application(closure);
      }
    }
  }

  Term copy_abstraction(const Closure& closure) {
    const Function function{binders_of(closure.term), body_of(closure.term), closure.substitution};
    report_r7(workspace_, function);
    const NewNode made = workspace_.abstraction(function.binders, closure.substitution.closed);
    holes_.push({made.fields,
                 {function.body, under_binders(scratch_, closure.substitution, function.binders)}});
    return made.term;
  }

  Term copy_application(const Closure& closure) {
    const Substitution& s = closure.substitution;
    const Spine spine = spine_of(closure.term);
    report_r6(workspace_, closure);
    const NewNode made = workspace_.application(spine.head, spine.size(), s.closed);
    for (std::size_t i = spine.size(); i-- > 0;) holes_.push({made.fields + i, {spine[i], s}});
    if (made.term.is_structure()) {
      report_leaf(workspace_, {spine.head, s});
    } else {
      holes_.push({made.fields - 1, {spine.head, s}});
    }
    return made.term;
  }

  Workspace& workspace_;
  ScratchStore scratch_;
  WorkStack<Hole> holes_;
};

}  // namespace

std::unique_ptr<Reducer> make_implicit(Workspace& workspace) {
  return std::make_unique<EnvironmentMachine<Implicit>>(workspace);
}

}  // namespace lamprey
