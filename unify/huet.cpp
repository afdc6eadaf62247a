#include "unify/huet.hpp"

#include "unify/decomposer.hpp"

namespace lamprey {

HuetStep::HuetStep(Store& store, const WaitingPair& pair)
    : store_(store),
      typing_(store),
      rigid_(spine_of(store.normalize(pair.other).body)),
      hidden_(store.signature.hidden_arguments(rigid_.head)) {
  const Spine flexible = spine_of(store.normalize(pair.flexible).body);
  variable_ = flexible.head.target();
  result_ = typing_.of_head(flexible);
  if (!store.signature.types[variable_->type()].exact) {
    const Type common = typing_.fresh();
    typing_.assume(pair.flexible, common);
    typing_.assume(pair.other, common);
  }
  for (std::size_t i = 0; i < flexible.size(); ++i)
    parameters_.push_back(typing_.force_domain(result_));
  for (Type domain{}; typing_.take_domain(result_, domain);) parameters_.push_back(domain);
  rigid_arity_ = rigid_.size() - hidden_ + parameters_.size() - flexible.size();

  const auto consider = [&](Term head) {
    const std::size_t before = typing_.checkpoint();
    std::vector<Type> domains;
    if (fits(head, domains)) heads_.push_back(head);
    typing_.rewind(before);
  };
  for (std::size_t i = parameters_.size(); i > 0; --i) consider(Term::bound(static_cast<Index>(i)));
  if (!rigid_.head.is(AtomKind::Index) && store.universe_of(rigid_.head) <= variable_->universe()) {
    consider(rigid_.head);
  }
}

bool HuetStep::fits(Term head, std::vector<Type>& domains) {
  if (head.is(AtomKind::Index)) {
    Type type = parameters_[parameters_.size() - raw(head.index())];
    for (Type domain{}; typing_.take_domain(type, domain);) domains.push_back(domain);
    return typing_.unify(type, result_);
  }
  Type type = typing_.of_head(rigid_);
  for (std::size_t i = 0; i < rigid_arity_; ++i) domains.push_back(typing_.force_domain(type));
  return typing_.unify(type, result_);
}

void HuetStep::take(std::size_t alternative) {
  const Term head = heads_[alternative];
  std::vector<Type> domains;
  fits(head, domains);
  give_head(store_, typing_, variable_,
            {parameters_, head, head.is(AtomKind::Index) ? 0 : hidden_, domains});
}

void give_head(Store& store, Typing& typing, Term* variable, const PartialBinding& binding) {
  Heap& heap = store.heap;
  std::vector<Term> arguments;
  // A type may lie in a suspension over F itself, so it is unified with a new variable, not shared.
  for (std::size_t i = 0; i < binding.hidden; ++i) arguments.push_back(heap.variable(Universe{0}));
  const auto binders = static_cast<Level>(binding.parameters.size());
  std::vector<TypeId> parameters;
  parameters.reserve(binding.parameters.size());
  for (const Typing::Type parameter : binding.parameters)
    parameters.push_back(typing.intern(parameter));
  for (const Typing::Type domain : binding.domains) {
    TypeId type = typing.intern(domain);
    for (std::size_t i = binding.parameters.size(); i-- > 0;)
      type = store.signature.types.arrow(parameters[i], type);
    arguments.push_back(apply_to_binders(heap, heap.variable(variable->universe(), type), binders));
  }
  ++store.huet_steps;
  store.bind(variable, heap.abstract(binders, heap.apply(binding.head, arguments, false), true));
}

}  // namespace lamprey
