// The part of the pattern solver that changes other variables than F: it prunes their arguments,
// and raises them over F's.
#include "unify/pattern.hpp"
#include "unify/typing.hpp"

namespace lamprey {

Outcome PatternSolver::solve_same_head(const Pair& pair) {
  const Spine left = spine_of(pair.left);
  Term* variable = variable_at(left.head);
  if (!names_.invert(left) || !inner_names_.invert(spine_of(pair.right))) return Outcome::Outside;
  if (names_.count() != inner_names_.count()) return Outcome::Failed;
  arguments_.clear();
  lead_.count = Level{0};
  share_row(variable);
  names_.shorten_row(lead_.count);
  const auto count = static_cast<std::uint32_t>(names_.listed().size());
  for (std::uint32_t i = 0; i < count; ++i) {
    if (names_.listed()[i] == inner_names_.listed()[i])
      arguments_.push(Term::bound(Index{count - i}));
  }
  if (arguments_.size() == count) return Outcome::Solved;
  universe_ = variable->universe();
  replace(variable, 0, Level{count});
  return Outcome::Solved;
}

// Finds the constants among F's arguments that the variable can see. Those of F's row become the
// lead, and the others are left in `arguments_`.
void PatternSolver::find_names_seen_from(const Term* variable) {
  arguments_.clear();
  lead_.count = Level{0};
  const Universe universe = variable->universe();
  if (universe <= universe_) return;
  if (!names_.row().empty()) [[unlikely]]
    find_row_seen_from(variable);
  for (const Term name : names_.listed()) {
    if (!name.is(AtomKind::Index) && store_.universe_of(name) <= universe) arguments_.push(name);
  }
}

// A run-time type has an arrow for each argument, so a variable with one is not packed.
[[gnu::noinline]] void PatternSolver::find_row_seen_from(const Term* variable) {
  NameRow row = names_.row();
  const Universe universe = variable->universe();
  if (row.last().universe() > universe && row.first().universe() > universe) return;
  while (row.last().universe() > universe) row.pop(store_.signature.types);
  if (!run_time_type(variable).is_nothing()) return row.list_in(arguments_);
  lead_ = {row.count(), true, row};
}

// If the variable is not raised, what its row has in common with F's becomes the lead. The rest of
// its row is listed.
[[gnu::noinline]] void PatternSolver::share_row(const Term* variable) {
  const NameRow& row = inner_names_.row();
  if (lead_.count != Level{0} || !arguments_.empty() || !run_time_type(variable).is_nothing())
    return inner_names_.shorten_row(Level{0});
  lead_ = {row.shared_with(names_.row()), false, row};
  inner_names_.shorten_row(lead_.count);
}

// Binds `variable`, a function of `count` listed arguments, to a new variable that F's value can
// hold, and returns the new one. It is applied to the lead, and then to `arguments_`: first
// `raised` constants, and then the indices of the old arguments that are kept.
Term PatternSolver::replace(Term* variable, std::size_t raised, Level count) {
  if (lead_.count != Level{0}) [[unlikely]]
    return replace_after_lead(variable, raised, count);
  const TypeId type = replacement_type(variable->type(), raised, count);
  Heap& heap = store_.heap;
  const Universe universe = std::min(variable->universe(), universe_);
  const Term made = run_time_type(variable).is_nothing()
                        ? heap.variable(universe, type)
                        : typed_replacement(variable, raised, count, universe, type);
  bind(variable, count, heap.apply(made, arguments_.from(0), count == Level{0}));
  return made;
}

[[gnu::noinline]] Term PatternSolver::replace_after_lead(Term* variable, std::size_t raised,
                                                         Level count) {
  TypeTable& types = store_.signature.types;
  NameRow row = lead_.row;
  TypeId type =
      lead_.is_raised ? variable->type() : types.result_after(variable->type(), row.types());
  while (row.count() > lead_.count) type = types.arrow(row.pop(types).type(), type);
  Heap& heap = store_.heap;
  const Term made = heap.variable(std::min(variable->universe(), universe_),
                                  types.raised(row.types(), replacement_type(type, raised, count)));
  const Term head = lead_.is_raised ? row.applied(heap, made)
                                    : Packed::of_indices(heap, made, lead_.count, Index{1} + count);
  const Level binders = lead_.is_raised ? count : lead_.count + count;
  bind(variable, binders, heap.apply(head, arguments_.from(0), binders == Level{0}));
  return made;
}

TypeId PatternSolver::replacement_type(TypeId type, std::size_t raised, Level count) {
  type = pruned_type(type, arguments_.from(raised), count);
  for (std::size_t i = raised; i-- > 0;)
    type = store_.signature.types.arrow(store_.signature.type_of_name(arguments_[i]), type);
  return type;
}

// The new variable for replace(), where the old one has a run-time type. That type is pruned and
// raised just as the static type `interned` was.
[[gnu::noinline]] Term PatternSolver::typed_replacement(const Term* variable, std::size_t raised,
                                                        Level count, Universe universe,
                                                        TypeId interned) {
  Typing typing(store_);
  Typing::Type type = typing.denoted_by(run_time_type(variable));
  std::vector<Typing::Type> domains;
  for (std::uint32_t i = 0; i < raw(count); ++i) domains.push_back(typing.force_domain(type));
  for (std::size_t i = arguments_.size(); i-- > 0;) {
    const Term argument = arguments_[i];
    type = typing.arrow(
        i < raised ? typing.of_name(argument) : domains[raw(count) - raw(argument.index())], type);
  }
  return typing.variable(universe, type, interned);
}

void PatternSolver::raise(Term* variable) {
  find_names_seen_from(variable);
  replace(variable, arguments_.size(), Level{0});
}

// The usual case of prune(), in a few steps for each argument: F's arguments are the constants of
// universes in a row, and G sees the first of them and is applied to the next, or to all that
// follow. So nothing is pruned, and the result is a relay. Returns nothing, and does nothing, in
// other cases.
LAMPREY_FLATTEN Term PatternSolver::relay_to(Term* inner, const Spine& flexible, Level depth) {
  const std::span<const Term> names = names_.listed();
  if (!names_.are_consecutive() || names.empty() || inner->is_watched()) return Term::nothing();
  const std::size_t unseen = raw(names[0].universe()) - 1;
  const std::size_t seen =
      std::clamp<std::size_t>(raw(inner->universe()), unseen, unseen + names.size()) - unseen;
  const std::size_t count = seen + flexible.size();
  if (count == 0 || count > names.size() || flexible.head.target() != inner) return Term::nothing();
  for (std::size_t i = seen; i < count; ++i) {
    if (fetch(flexible.fields[i - seen]) != names[i]) return Term::nothing();
  }
  Heap& heap = store_.heap;
  Term head = flexible.head;
  if (seen > 0) {
    TypeId type = inner->type();
    for (std::size_t i = seen; i-- > 0;) type = store_.signature.types.arrow(names[i].type(), type);
    head = heap.variable(universe_, type);
    const auto own = static_cast<Level>(flexible.size());
    const NewNode value = heap.application(head, count, own == Level{0});
    for (std::size_t i = 0; i < count; ++i)
      value.fields[i] = i < seen ? names[i] : Term::bound(static_cast<Index>(count - i));
    heap.assign(inner, heap.abstract(own, value.term, true));
  } else if (inner->universe() > universe_) {
    store_.lower(inner, universe_);
  }
  const NewNode made = heap.application(head, count, false);
  for (std::size_t i = 0; i < count; ++i)
    made.fields[i] = Term::bound(static_cast<Index>(names.size() - i) + depth);
  *made.term.target() = made.term.target()->relay();
  return made.term;
}

// Renames the pattern G y1 ... ym. G loses the arguments that F cannot pass to it. If G is of a
// higher universe it must come down to F's, and then gets as new arguments the constants of F's
// arguments that it could see before.
LAMPREY_FLATTEN PatternSolver::Renamed PatternSolver::prune(Term term, Term* inner, Level depth) {
  Term head = Term::pointer(inner);
  Level reach{0};
  bool is_same = inner_names_.row().empty();
  renamed_.clear();
  const auto keep = [&](Term name) {
    Renamed leaf{};
    if (!rename_leaf(name, depth, leaf)) return false;
    renamed_.push(leaf.term);
    reach = std::max(reach, leaf.reach);
    return true;
  };
  find_names_seen_from(inner);
  if (!inner_names_.row().empty()) [[unlikely]]
    share_row(inner);
  for (const Term name : arguments_) keep(name);
  const std::size_t raised = arguments_.size();
  const auto count = static_cast<Level>(inner_names_.listed().size());
  for (std::uint32_t i = 0; i < raw(count); ++i) {
    if (!keep(inner_names_.listed()[i])) continue;
    arguments_.push(Term::bound(Index{raw(count) - i}));
    is_same = is_same && renamed_.top() == fetch(spine_of(term).fields[i]);
  }

  const bool has_lead = lead_.count != Level{0};
  if (raised > 0 || (has_lead && lead_.is_raised) || arguments_.size() < raw(count)) {
    head = replace(inner, raised, count);
    is_same = false;
  } else if (inner->universe() > universe_) {
    store_.lower(inner, universe_);
  }
  if (has_lead) [[unlikely]]
    return {apply_after_row(head, lead_.count, depth), kNotGround, names_.count() + depth};
  if (renamed_.empty()) return {head, kNotGround, reach};
  if (!is_same) {
    const NewNode made = store_.heap.application(head, renamed_.size(), false);
    std::ranges::transform(renamed_, made.fields, load);
    mark_if_relay(term = made.term);
  }
  mark({term, kNotGround, reach});
  return {term, kNotGround, reach};
}

// Applies the variable to the indices of the first `count` of F's arguments, and then to
// `renamed_`. As many as fall one by one are packed.
[[gnu::noinline]] Term PatternSolver::apply_after_row(Term variable, Level count, Level depth) {
  Index last = Index{1} + (names_.count() - count) + depth;
  std::span<const Term> rest = renamed_.from(0);
  for (; !rest.empty() && rest.front() == Term::bound(last - Level{1}); rest = rest.subspan(1)) {
    last = last - Level{1};
    count = count + Level{1};
  }
  return store_.heap.apply(Packed::of_indices(store_.heap, variable, count, last), rest, false);
}

// The type of a function of `count` arguments once only those at the indices `kept` remain.
TypeId PatternSolver::pruned_type(TypeId type, std::span<const Term> kept, Level count) {
  if (kept.size() == raw(count)) return type;
  TypeTable& types = store_.signature.types;
  domains_.clear();
  for (std::uint32_t i = 0; i < raw(count); ++i) {
    domains_.push(types.domain(type));
    type = types.range(type);
  }
  for (std::size_t i = kept.size(); i-- > 0;) {
    type = types.arrow(domains_[raw(count) - raw(kept[i].index())], type);
  }
  return type;
}

}  // namespace lamprey
