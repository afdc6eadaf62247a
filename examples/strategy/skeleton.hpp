// A whole reduction strategy. docs/your-strategy.md walks through it.
//
// `skeleton` lies between `implicit` and `combined`. An argument that begins with a constant is
// built at once, and any other is left as a suspension.
#pragma once

#include <lamprey/environment_machine.hpp>

class Skeleton {
 public:
  // Suspensions outlive the reduction that makes them, so they must be on the heap.
  static constexpr bool kSuspendsOnHeap = true;
  // argument() may ask the machine to reduce an argument.
  static constexpr bool kNormalisesArguments = true;
  // argument() takes no application apart, so it need not know that long ones can be packed.
  static constexpr bool kReadsPacked = true;

  explicit Skeleton(lamprey::Workspace& workspace) : workspace_(workspace) {}

  // Where the machine puts environments. The workspace is the heap, and counts what it is given.
  lamprey::Workspace& store() { return workspace_; }

  // The machine has found the head, and calls this for each argument that is owed a substitution.
  // The result takes the argument's place.
  lamprey::Term argument(const lamprey::Mode auto& mode, lamprey::Term term,
                         const lamprey::Substitution& owed) {
    // Nothing means "reduce it now". With a constant at the head that takes no β-step, so it ends.
    if (term.is_structure()) return lamprey::Term::nothing();
    return lamprey::suspend(mode, workspace_, term, owed);
  }

  // Called after each reduction. A strategy that has memory of its own would clear it here.
  void finish() {}

 private:
  lamprey::Workspace& workspace_;
};
