// The strategy that the thesis's conclusions propose: as `implicit`, but an argument that is owed a
// substitution is normalised under it, so that substitution and reduction share one walk.
#include "lamprey/environment_machine.hpp"
#include "lamprey/scratch_store.hpp"

namespace lamprey {
namespace {

class Eager {
 public:
  static constexpr bool kSuspendsOnHeap = false;

  explicit Eager(Workspace& workspace) : workspace_(workspace), scratch_(workspace) {}

  ScratchStore& store() { return scratch_; }
  Term argument(Term term, const Substitution& s) {
    if (!workspace_.annotations()) return Term::nothing();
    const Term value = closed_value(term, s);
    if (value.is_nothing() || is_suspension(value)) return Term::nothing();
    report(workspace_, Rule::Closed, {term, s}, {value, {}});
    return value;
  }
  void finish() { scratch_.clear(); }

 private:
  Workspace& workspace_;
  ScratchStore scratch_;
};

}  // namespace

std::unique_ptr<Reducer> make_eager(Workspace& workspace) {
  return std::make_unique<EnvironmentMachine<Eager>>(workspace);
}

}  // namespace lamprey
