// The thesis's hn_eb and subst: no suspension ever reaches the heap. Once the head is found, the
// substitution is carried out on the arguments, and the redexes in them are left as they are.
#include "lamprey/environment_machine.hpp"
#include "lamprey/scratch_store.hpp"

namespace lamprey {
namespace {

class Implicit {
 public:
  static constexpr bool kSuspendsOnHeap = false;
  static constexpr bool kNormalisesArguments = false;
  static constexpr bool kReadsPacked = true;

  explicit Implicit(Workspace& workspace)
      : workspace_(workspace), scratch_(workspace), holes_(workspace.scratch()) {}

  ScratchStore& store() { return scratch_; }
  void finish() { scratch_.clear(); }

  Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    Term result = substitute(mode, {term, s});
    while (!holes_.empty()) {
      const Hole hole = holes_.pop();
      *hole.field = substitute(mode, hole.closure);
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
  Term substitute(const Mode auto& mode, Closure closure) {
    for (;;) {
      const Term term = closure.term = deref(closure.term);
      if (is_suspension(term)) {
        closure = open_suspension(term);
      } else if (closure.substitution.trivial()) {
        return term;
      } else if (term.is(AtomKind::Index)) {
        read_index(mode, closure);
      } else if (!term.is_pointer() || term.is_box() || is_variable(term)) {
        report_leaf(mode, closure);
        return term;
      } else {
        use_annotation(mode, header_of(term), closure);
        if (closure.substitution.trivial()) return term;
        if (is_packed(term)) [[unlikely]]
          closure.term = unpack(workspace_, term);
        return term.is_abstraction() ? copy_abstraction(mode, closure)
                                     : copy_application(mode, closure);
      }
    }
  }

  Term copy_abstraction(const Mode auto& mode, const Closure& closure) {
    const Function function{binders_of(closure.term), body_of(closure.term), closure.substitution};
    report_r7(mode, function);
    const NewNode made = workspace_.abstraction(function.binders, closure.substitution.closed);
    holes_.push({made.fields,
                 {function.body, under_binders(scratch_, closure.substitution, function.binders)}});
    return made.term;
  }

  Term copy_application(const Mode auto& mode, const Closure& closure) {
    const Substitution& s = closure.substitution;
    const Spine spine = spine_of(closure.term);
    report_r6(mode, closure);
    const NewNode made = workspace_.application(spine.head, spine.size(), s.closed);
    for (std::size_t i = spine.size(); i-- > 0;) holes_.push({made.fields + i, {spine[i], s}});
    if (made.term.is_structure()) {
      report_leaf(mode, {spine.head, s});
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
  return make_environment_machine<Implicit>(workspace);
}

}  // namespace lamprey
