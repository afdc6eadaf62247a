#include "unify/stepwise.hpp"

#include "unify/decomposer.hpp"
#include "unify/huet.hpp"

namespace lamprey {
namespace {

// `names` are the arguments of `flexible`. False if its variable cannot have the rigid head.
bool take_step(Store& store, const Names& names, const Spine& flexible, const Spine& rigid) {
  Term head = rigid.head;
  if (head.is(AtomKind::Index) || store.universe_of(head) > header_of(flexible.head).universe()) {
    const std::optional<Index> projection = names.index_of(head);
    if (!projection) return false;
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
  return true;
}

}  // namespace

Outcome solve_stepwise(Store& store, OccursCheck& occurs, PatternSolver& patterns,
                       const Pair& pair) {
  const Spine whole = spine_of(pair.left);
  // Where the variable is on both sides the steps might not end, so the pattern solver takes over.
  // One check is enough, since the new variables of a step cannot occur on the other side.
  if (!occurs.admits(whole.head.target(), kNotGround, pair.right)) return patterns.solve(pair);
  Names names(store);
  if (!names.invert(whole)) return Outcome::Outside;

  Decomposer parts(store);
  const auto step = [&](const Pair& next) {
    const HeadNormalForm left = store.normalize(next.left);
    const Pair bodies = parts.align(left, store.normalize(next.right), next.depth);
    const Spine flexible = spine_of(bodies.left);
    const Spine rigid = spine_of(bodies.right);
    if (flexible.size() == 0 || is_variable(rigid.head) || !names.invert(flexible)) {
      store.postpone(bodies);
      return true;
    }
    return take_step(store, names, flexible, rigid) &&
           parts.decompose({store.normalize(bodies.left).body, bodies.right, bodies.depth});
  };
  const bool solved = parts.all_parts(
      Decomposer::run_of(pair), [](const Pair&) { return false; }, step);
  return solved ? Outcome::Solved : Outcome::Failed;
}

}  // namespace lamprey
