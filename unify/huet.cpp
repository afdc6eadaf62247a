#include "unify/huet.hpp"

#include "unify/decomposer.hpp"

namespace lamprey {

namespace {

// Whether the term is λx1...λxn. xi ..., which hands back one of its own arguments.
bool selects_argument(HeadNormalForm form) {
  const Term head = spine_of(form.body).head;
  return head.is(AtomKind::Index) && binds(form.binders, head.index());
}

}  // namespace

HuetStep::HuetStep(Store& store, const WaitingPair& pair)
    : store_(store),
      typing_(store),
      rigid_(spine_of(store.normalize(pair.other).body)),
      hidden_(store.signature.hidden_arguments(rigid_.head)) {
  const Spine flexible = flexible_ = spine_of(store.normalize(pair.flexible).body);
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
    if (fits(head, domains)) {
      alternatives_.push_back({head});
      projects_function_ = projects_function_ || (head.is(AtomKind::Index) && !domains.empty());
    }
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

// Whether projecting onto that argument leaves the same problem for a new variable, as in F (x\ x)
// = a. That must be so for every flex-rigid pair that holds F. Otherwise one of those pairs makes
// progress, and bounds how often the projection can be taken.
bool HuetStep::is_circular(std::size_t argument, OccursCheck& occurs) {
  if (argument >= flexible_.size() || !selects_argument(store_.normalize(flexible_[argument])))
    return false;
  return std::ranges::all_of(store_.waiting.flex_rigid(), [&](const WaitingPair& pair) {
    const Spine spine = spine_of(store_.normalize(pair.flexible).body);
    if (spine.head.target() == variable_)
      return argument < spine.size() && selects_argument(store_.normalize(spine[argument]));
    return occurs.admits(variable_, kNotGround, deref(pair.flexible)) &&
           occurs.admits(variable_, kNotGround, deref(pair.other));
  });
}

bool HuetStep::find_circles(OccursCheck& occurs) {
  if (!projects_function_) return false;
  bool has_circle = false;
  bool has_way_out = false;
  for (auto& [head, circular] : alternatives_) {
    const std::size_t argument =
        head.is(AtomKind::Index) ? parameters_.size() - raw(head.index()) : SIZE_MAX;
    circular = is_circular(argument, occurs);
    has_circle = has_circle || circular;
    // A circular projection onto x\ y\ x y passes an argument on, which gives the next variable
    // something new to project onto. So it may lead to a unifier even if every alternative here is
    // circular.
    has_way_out =
        has_way_out || !circular || spine_of(store_.normalize(flexible_[argument]).body).size() > 0;
  }
  if (!has_way_out) alternatives_.clear();
  return has_circle && has_way_out;
}

void HuetStep::drop_circles() {
  std::erase_if(alternatives_,
                [](const Alternative& alternative) { return alternative.is_circular; });
}

void HuetStep::take(std::size_t alternative) {
  const Term head = alternatives_[alternative].head;
  std::vector<Type> domains;
  fits(head, domains);
  give_head(store_, typing_, variable_,
            {parameters_, head, head.is(AtomKind::Index) ? 0 : hidden_, domains});
}

void give_head(Store& store, Typing& typing, Term* variable, const PartialBinding& binding) {
  Heap& heap = store.heap;
  std::vector<Term> arguments;
  // The head's type arguments are not shared with the rigid side, since they may lie in a
  // suspension that holds F. They get new variables, which are unified with them when the pair is
  // retried.
  for (std::size_t i = 0; i < binding.hidden; ++i) arguments.push_back(heap.variable(Universe{0}));
  const auto binders = static_cast<Level>(binding.parameters.size());
  std::vector<TypeId> parameters;
  parameters.reserve(binding.parameters.size());
  for (const Typing::Type parameter : binding.parameters)
    parameters.push_back(typing.intern(parameter));
  for (const Typing::Type domain : binding.domains) {
    TypeId interned = typing.intern(domain);
    for (std::size_t i = parameters.size(); i-- > 0;)
      interned = store.signature.types.arrow(parameters[i], interned);
    Typing::Type type = domain;
    for (std::size_t i = parameters.size(); i-- > 0 && !store.signature.types[interned].exact;)
      type = typing.arrow(binding.parameters[i], type);
    arguments.push_back(
        apply_to_binders(heap, typing.variable(variable->universe(), type, interned), binders));
  }
  typing.write_back();
  ++store.huet_steps;
  store.bind(variable, heap.abstract(binders, heap.apply(binding.head, arguments, false), true));
}

}  // namespace lamprey
