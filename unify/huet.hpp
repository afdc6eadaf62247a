// One step of Huet's procedure: the ways to give the variable of a flex-rigid pair a head. Each is
//
//   F := λw1...λwn. h (H1 w1 ... wn) ... (Hm w1 ... wn)
//
// where h is the rigid head (imitation) or one of the w (projection). The caller does the search.
#pragma once

#include <vector>

#include "unify/occurs_check.hpp"
#include "unify/typing.hpp"

namespace lamprey {

// The right side of such a binding: the types of the w, the head h, and the types of its arguments.
struct PartialBinding {
  std::span<const Typing::Type> parameters;
  Term head;
  // How many of the head's arguments are types, and the types of its other arguments.
  std::size_t hidden;
  std::span<const Typing::Type> domains;
};

void give_head(Store& store, Typing& typing, Term* variable, const PartialBinding& binding);

class HuetStep {
 public:
  HuetStep(Store& store, const WaitingPair& pair);

  struct Alternative {
    Term head;
    // It leaves the same problem for a new variable, and so can be taken for ever.
    bool is_circular = false;
  };

  // The projections come first, from left to right. The imitation is last because it can go on
  // for ever where F is on both sides, and would hide the unifiers after it.
  const std::vector<Alternative>& alternatives() const { return alternatives_; }
  // Marks the circular alternatives. If there are only circles, and they lead nowhere, all are
  // dropped. Returns whether any circular one is left.
  bool find_circles(OccursCheck& occurs);
  void drop_circles();
  // Binds the variable, which wakes the pair.
  void take(std::size_t alternative);

 private:
  using Type = Typing::Type;

  // Whether the head can give F's result type, and if so the types of its arguments.
  bool fits(Term head, std::vector<Type>& domains);
  bool is_circular(std::size_t argument, OccursCheck& occurs);

  Store& store_;
  Typing typing_;
  Term* variable_;
  Spine flexible_;
  Spine rigid_;
  std::size_t hidden_;
  // The arguments that the rigid head has once the pair is η-long.
  std::size_t rigid_arity_ = 0;
  std::vector<Type> parameters_;
  Type result_{};
  std::vector<Alternative> alternatives_;
  bool projects_function_ = false;
};

}  // namespace lamprey
