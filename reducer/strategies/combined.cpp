// The thesis's hn_co: environments go on the heap, and so the arguments of a head normal form can
// be left as suspensions.
#include "lamprey/environment_machine.hpp"

namespace lamprey {
namespace {

// The store for the condition read-atoms. Where the workspace would make a suspension over a
// constant, a variable or an index, this one carries out the substitution at once.
class AtomReader {
 public:
  explicit AtomReader(Workspace& workspace) : workspace_(workspace) {}

  Term suspension(Term term, const Substitution& s) {
    Closure closure{term, s};
    while (!closure.substitution.trivial()) {
      term = closure.term = deref(closure.term);
      if (term.is(AtomKind::Index)) {
        read_index(workspace_, closure);
      } else if (term.is_pointer() && !term.is_box() && !is_variable(term)) {
        return workspace_.suspension(term, closure.substitution);
      } else {
        report_leaf(workspace_, closure);
        break;
      }
    }
    return closure.term;
  }
  Environment dummy(Level level, Environment rest) { return workspace_.dummy(level, rest); }
  Environment binding(Term term, Level level, Environment rest) {
    return workspace_.binding(term, level, rest);
  }

 private:
  Workspace& workspace_;
};

template <typename Store>
class Combined {
 public:
  static constexpr bool kSuspendsOnHeap = true;
  static constexpr bool kNormalisesArguments = false;
  static constexpr bool kReadsPacked = true;

  explicit Combined(Workspace& workspace) : store_(workspace) {}

  Store& store() { return store_; }
  Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    return suspend(mode, store(), term, s);
  }
  void finish() {}

 private:
  Store store_;
};

}  // namespace

std::unique_ptr<Reducer> make_combined(Workspace& workspace) {
  return workspace.conditions().read_atoms
             ? make_environment_machine<Combined<AtomReader>>(workspace)
             : make_environment_machine<Combined<Workspace&>>(workspace);
}

}  // namespace lamprey
