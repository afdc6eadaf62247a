#include "runtime/machine/constraints/freezer.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {
namespace {

constexpr Term builtin_constant(front::ConstantId id) { return Term::constant(symbol_of(id)); }

bool has_form(Term term, front::ConstantId head, std::uint32_t arity) {
  return term.is_structure() && id_of(header_of(term)) == head && header_of(term).arity() == arity;
}

Term moved_up(Term name, Universe names_before) {
  return name.in_universe(Universe{raw(name.universe()) + raw(names_before)});
}

bool has_no_name_or_variable(Term term) {
  return term.is_pointer() && !term.is_box() && !is_variable(term) && header_of(term).is_ground() &&
         header_of(term).ground_universe() == Universe{0};
}

}  // namespace

std::size_t Freezer::number_of(Term variable) {
  constexpr std::size_t kMostScanned = 16;
  const std::span<const Term> first =
      variables_.from(0).first(std::min(variables_.size(), kMostScanned));
  if (const auto found = std::ranges::find(first, variable); found != first.end())
    return static_cast<std::size_t>(found - first.begin());
  std::size_t number = variables_.size();
  if (number >= kMostScanned) {
    const auto entry = numbers_.try_emplace(variable.target(), Term::small(std::ssize(variables_)));
    number = static_cast<std::size_t>(entry.first->second.small_value());
  }
  if (number == variables_.size()) variables_.push(variable);
  return number;
}

Term Freezer::take_variables() {
  const NewNode made = store_.heap.tuple(variables_.size());
  for (std::size_t i = 0; i < variables_.size(); ++i) hold(made.fields[i] = variables_[i]);
  variables_.clear();
  if (!numbers_.empty()) numbers_.clear();
  return made.term;
}

Term Freezer::freeze(Term term, Universe names_before) {
  return copier_.copy(term, [&](Copier::Hole& hole) {
    if (has_no_name_or_variable(hole.term)) return hole.take(hole.term);
    if (hole.term.is_reference()) hole.term = store_.reducer.head_normalize(hole.term);
    if (hole.term.is(AtomKind::Local)) return hole.take(moved_up(hole.term, names_before));
    const Term head = spine_of(hole.term).head;
    if (!is_variable(head) || is_mark(head.target())) return false;
    freeze_flexible(hole, names_before);
    return true;
  });
}

void Freezer::freeze_flexible(const Copier::Hole& hole, Universe names_before) {
  Heap& heap = store_.heap;
  const Spine spine = spine_of(hole.term);
  const bool is_closed = known_closed(hole.term);
  const NewNode key = heap.application(builtin_constant(front::ConstantId::Frozen), 1, true);
  key.fields[0] = Term::small(static_cast<std::int64_t>(number_of(spine.head)));
  const NewNode frozen =
      heap.application(builtin_constant(front::ConstantId::Unbound), 2, is_closed);
  *hole.field = frozen.term;
  frozen.fields[0] = key.term;
  Term* rest = frozen.fields + 1;
  const std::uint32_t names = raw(header_of(spine.head).universe());
  for (std::uint32_t i = 0; i < names + spine.size(); ++i) {
    const NewNode cell = heap.application(builtin_constant(front::ConstantId::Cons), 2, is_closed);
    *std::exchange(rest, cell.fields + 1) = cell.term;
    if (i < names) {
      cell.fields[0] = moved_up(Term::local(Universe{i + 1}, kUnknownType), names_before);
    } else {
      copier_.later({cell.fields, spine[i - names], hole.depth});
    }
  }
  *rest = builtin_constant(front::ConstantId::Nil);
}

// The same new variable for each occurrence of this one in the goal that is being thawed.
Term Freezer::stand_in(Term variable, Universe universe) {
  const auto [entry, is_new] = numbers_.try_emplace(variable.target());
  if (is_new) entry->second = store_.heap.variable(universe);
  return entry->second;
}

Term Freezer::thaw(Term term, const Thawing& how) {
  std::unordered_map<Universe, Universe> new_names;
  for (std::uint32_t i = 0; how.names && i < how.names->size(); ++i)
    new_names.try_emplace((*how.names)[i].universe(), Universe{i + 1});
  const Term thawed = copier_.copy(term, [&](Copier::Hole& hole) {
    const bool is_old = hole.term.is_pointer() && hole.term.cell() < how.oldest;
    if (is_old && (!how.names || has_no_name_or_variable(hole.term))) return hole.take(hole.term);
    if (hole.term.is_reference()) hole.term = store_.reducer.head_normalize(hole.term);
    if (!how.names) return thaw_flexible(hole, how);
    if (hole.term.is(AtomKind::Local)) {
      const auto found = new_names.find(hole.term.universe());
      if (found == new_names.end())
        throw RuntimeError("a rule's new goal mentions a pi constant that is not among its names");
      return hole.take(hole.term.in_universe(found->second));
    }
    if (!is_variable(hole.term) || is_mark(hole.term.target())) return thaw_flexible(hole, how);
    *hole.field = stand_in(hole.term, static_cast<Universe>(how.names->size()));
    return true;
  });
  if (!numbers_.empty()) numbers_.clear();
  return thawed;
}

// False unless the term is a frozen variable, or its key alone.
bool Freezer::thaw_flexible(const Copier::Hole& hole, const Thawing& how) {
  const bool is_applied = has_form(hole.term, front::ConstantId::Unbound, 2);
  const Term key = is_applied ? store_.reducer.head_normalize(spine_of(hole.term)[0]) : hole.term;
  Term variable = Term::nothing();
  if (has_form(key, front::ConstantId::Frozen, 1)) {
    const Term number = fetch(spine_of(key).fields[0]);
    const Term* table = how.variables.target();
    // A safe may have kept a key from another trial.
    if (!number.is_small() || static_cast<std::uint64_t>(number.small_value()) >= table->count())
      throw RuntimeError("a rule's new goal holds a frozen variable of another rule");
    variable = table[1 + number.small_value()];
  } else if (is_applied && is_variable(key)) {
    variable = stand_in(key, Universe{0});
  } else {
    return false;
  }
  std::vector<Term> arguments;
  if (is_applied) {
    const Term end = for_each_element(store_, spine_of(hole.term)[1],
                                      [&](Term argument) { arguments.push_back(argument); });
    if (end != builtin_constant(front::ConstantId::Nil))
      throw RuntimeError("a rule's new goal has a 'uvar' whose second argument is no list");
  }
  if (arguments.empty()) return hole.take(variable);
  const NewNode made = store_.heap.application(variable, arguments.size(), known_closed(hole.term));
  for (std::size_t i = 0; i < arguments.size(); ++i)
    copier_.later({made.fields + i, arguments[i], hole.depth});
  *hole.field = made.term;
  return true;
}

// A compiled clause has an outline of its head, which must not be reduced. One that is a term has
// its head as it stands below the clause's `pi`. In both, the clause's own variables become new.
std::vector<Term> Freezer::assumed_heads(Term context, Universe universe,
                                         const std::vector<front::ConstantId>* shown) {
  std::vector<Term> heads;
  for (; !context.is_nothing(); context = Assumption(context)[Assumption::kParent]) {
    store_.heap.watchdog().tick();
    const Assumption clause(context);
    const Term predicate = clause[Assumption::kHead];
    if (shown != nullptr &&
        (!predicate.is(AtomKind::Constant) || std::ranges::count(*shown, id_of(predicate)) == 0))
      continue;
    heads.push_back(copier_.copy(clause[Assumption::kOutline], [&](Copier::Hole& hole) {
      if (is_suspension(hole.term) || is_packed(hole.term))
        hole.term = store_.reducer.head_normalize(hole.term);
      if (hole.term.is(AtomKind::Placeholder))
        return hole.take(load(clause.captured()[raw(hole.term.index())]));
      const bool is_own = hole.term.is_nothing() ||
                          (hole.term.is(AtomKind::Index) && !binds(hole.depth, hole.term.index()));
      if (is_own) *hole.field = store_.heap.variable(universe);
      return is_own;
    }));
  }
  return heads;
}

}  // namespace lamprey
