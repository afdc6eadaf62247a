#include "unify/equality.hpp"

namespace lamprey {

bool Equality::holds(Pair pair) {
  const auto step = [this](const Pair& next) {
    const HeadNormalForm left = store_.normalize(next.left);
    const HeadNormalForm right = store_.normalize(next.right);
    return parts_.decompose(parts_.align(left, right, next.depth));
  };
  const bool equal = parts_.all_parts(
      Decomposer::run_of(pair), [](const Pair& /*next*/) { return false; }, step);
  parts_.clear();
  return equal;
}

bool Equality::is_circular(const Pair& pair) {
  const Spine flexible = spine_of(pair.left);
  const bool closed = pair.depth == Level{0} || known_closed(pair.left);
  bool circular = false;
  paths_.push({pair.right, true, false});
  while (!circular && !paths_.empty()) {
    Path path = paths_.pop();
    const auto [binders, body] = store_.normalize(path.term);
    path.under_binders = path.under_binders || binders != Level{0};
    const Spine spine = spine_of(body);
    if (spine.head == flexible.head) {
      const bool comparable = closed || !path.under_binders;
      circular = path.imitated || (comparable && holds({pair.left, body, Level{1}}));
    } else if (spine.size() > 0 && !spine.head.is_pointer() && !spine.head.is(AtomKind::Index) &&
               !visited_.again(body.cell())) {
      path.imitated = path.imitated && !may_supply(flexible, spine.head);
      for (std::size_t i = 0; i < spine.size(); ++i) {
        paths_.push({spine[i], path.imitated, path.under_binders});
      }
    }
  }
  paths_.clear();
  visited_.clear();
  return circular;
}

// Whether projecting onto some argument could put the constant at the head.
bool Equality::may_supply(const Spine& flexible, Term constant) {
  for (std::size_t i = 0; i < flexible.size(); ++i) {
    const auto [binders, body] = store_.normalize(flexible[i]);
    const Term head = spine_of(body).head;
    const bool projects = head.is(AtomKind::Index) && binds(binders, head.index());
    if (head == constant || projects || is_variable(head)) return true;
  }
  return false;
}

}  // namespace lamprey
