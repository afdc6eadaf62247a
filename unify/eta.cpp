#include "unify/eta.hpp"

namespace lamprey {
namespace {

std::size_t arity_of(TypeTable& types, TypeId type) {
  std::size_t arity = 0;
  for (; types[type = types.unfolded(type)].form == TypeTable::Form::Arrow;
       type = types.range(type))
    ++arity;
  return arity;
}

TypeId declared_type(const Signature& signature, Term head) {
  if (head.is_pointer()) return kUnknownType;
  if (head.is(AtomKind::Constant)) return signature.constants[raw(head.symbol())].type;
  return head.is(AtomKind::Local) ? head.type() : kUnknownType;
}

}  // namespace

bool is_eta_short(Store& store, Term term, TypeId type) {
  constexpr int kMostNodes = 4096;
  TypeTable& types = store.signature.types;
  std::vector<std::pair<Term, TypeId>> unseen{{term, type}};
  for (int seen = 0; seen < kMostNodes && !unseen.empty(); ++seen) {
    const auto [part, wanted] = unseen.back();
    unseen.pop_back();
    const HeadNormalForm form = store.normalize(part);
    const Spine spine = spine_of(form.body);
    if (is_variable(spine.head)) continue;
    if (raw(form.binders) < arity_of(types, wanted)) return true;
    TypeId rest = declared_type(store.signature, spine.head);
    for (std::size_t i = store.signature.hidden_arguments(spine.head); i < spine.size(); ++i) {
      unseen.emplace_back(spine[i], types.domain(rest));
      rest = types.range(rest);
    }
    if (arity_of(types, rest) > 0) return true;
  }
  return false;
}

}  // namespace lamprey
