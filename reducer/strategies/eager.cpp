// The strategy that the thesis's conclusions propose: as `implicit`, but an argument that is owed a
// substitution is normalised under it, so that substitution and reduction share one walk.
#include "lamprey/environment_machine.hpp"
#include "lamprey/scratch_store.hpp"

namespace lamprey {
namespace {

class Eager {
 public:
  static constexpr bool kSuspendsOnHeap = false;
  static constexpr bool kNormalisesArguments = true;
  static constexpr bool kReadsPacked = true;

  explicit Eager(Workspace& workspace) : scratch_(workspace) {}

  ScratchStore& store() { return scratch_; }
  static Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    if (!mode.annotations()) return Term::nothing();
    if (!term.is(AtomKind::Index)) return read_at_once(mode, term, s);
    // An index may stand for a closure, which must not reach the heap.
    Closure value{term, s};
    apply_index_rule(value, true);
    const bool is_kept = !is_suspension(value.term) && (s.closed || known_closed(value.term));
    return is_kept ? read_at_once(mode, term, s) : Term::nothing();
  }
  void finish() { scratch_.clear(); }

 private:
  ScratchStore scratch_;
};

}  // namespace

std::unique_ptr<Reducer> make_eager(Workspace& workspace) {
  return make_environment_machine<Eager>(workspace);
}

}  // namespace lamprey
