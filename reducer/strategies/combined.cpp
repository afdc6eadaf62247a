// The thesis's hn_co: environments go on the heap, and so the arguments of a head normal form can
// be left as suspensions.
#include "lamprey/environment_machine.hpp"

namespace lamprey {
namespace {

class Combined {
 public:
  static constexpr bool kSuspendsOnHeap = true;
  static constexpr bool kNormalisesArguments = false;

  explicit Combined(Workspace& workspace) : workspace_(workspace) {}

  Workspace& store() { return workspace_; }
  Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    return suspend(mode, store(), term, s);
  }
  void finish() {}

 private:
  Workspace& workspace_;
};

}  // namespace

std::unique_ptr<Reducer> make_combined(Workspace& workspace) {
  return make_environment_machine<Combined>(workspace);
}

}  // namespace lamprey
