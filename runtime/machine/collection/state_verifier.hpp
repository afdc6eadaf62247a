// Runs the heap's verifier on all live data, and checks what the machine promises about its own
// state.
#pragma once

#include "runtime/machine/collection/roots.hpp"
#include "unify/verifier.hpp"

namespace lamprey {

class StateVerifier {
 public:
  StateVerifier(State& state, const Image& image, Store& store)
      : state_(state),
        store_(store),
        roots_(state, image, store.waiting, std::pmr::new_delete_resource()),
        terms_(state.heap, image.signature, store.conditions.normal_binding) {}

  // Only at a call, a return or an answer. Throws BrokenPromise.
  void verify(const Roots& roots);

 private:
  void check_control() const;

  State& state_;
  Store& store_;
  RootFinder roots_;
  Verifier terms_;
};

}  // namespace lamprey
