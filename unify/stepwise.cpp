#include "unify/stepwise.hpp"

#include "unify/huet.hpp"

namespace lamprey {

Outcome solve_stepwise(Store& store, OccursCheck& occurs, PatternSolver& patterns,
                       const Pair& pair) {
  const Spine flexible = spine_of(pair.left);
  // The steps might not end where the variable is on both sides.
  if (!occurs.admits(flexible.head.target(), kNotGround, pair.right)) return patterns.solve(pair);
  Names names(store);
  if (!names.invert(flexible)) return Outcome::Outside;

  const Spine rigid = spine_of(deref(pair.right));
  Term head = rigid.head;
  if (head.is(AtomKind::Index) || store.universe_of(head) > header_of(flexible.head).universe()) {
    const std::optional<Index> projection = names.index_of(head);
    if (!projection) return Outcome::Failed;
    head = Term::bound(*projection);
  }

  Typing typing(store);
  Typing::Type type = typing.of_head(flexible);
  std::vector<Typing::Type> parameters;
  for (std::size_t i = 0; i < flexible.size(); ++i) parameters.push_back(typing.force_domain(type));
  type = head.is(AtomKind::Index) ? parameters[parameters.size() - raw(head.index())]
                                  : typing.of_head(rigid);
  const std::size_t hidden = store.signature.hidden_arguments(rigid.head);
  std::vector<Typing::Type> domains;
  for (std::size_t i = hidden; i < rigid.size(); ++i) domains.push_back(typing.force_domain(type));

  store.heap.watchdog().tick();
  give_head(store, typing, flexible.head.target(), {parameters, head, hidden, domains});
  store.postpone(pair);
  return Outcome::Solved;
}

}  // namespace lamprey
