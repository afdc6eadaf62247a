#include "runtime/machine/matcher.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "runtime/code/image.hpp"
#include "unify/names.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

bool Matcher::match(Term term, Term pattern) {
  bool matches = step({term, pattern, Level{0}});
  while (matches && !pairs_.empty()) matches = step(pairs_.pop());
  pairs_.clear();
  parts_.clear();
  return matches;
}

bool Matcher::step(const Pair& pair) {
  Heap& heap = store_.heap;
  heap.watchdog().tick();
  if (deref(pair.left) == deref(pair.right)) return true;
  const HeadNormalForm pattern = unwrap(store_, store_.normalize(pair.right));
  const Spine wanted = spine_of(pattern.body);
  const bool is_bare = pattern.binders == Level{0};
  const auto unify = [&] {
    return unifier_.unify(heap.abstract(pair.depth, pair.left, true),
                          heap.abstract(pair.depth, pair.right, true));
  };
  if (is_bare && is_variable(wanted.head)) return unify();
  if (is_bare && is_both(pattern.body)) {
    for (const std::size_t i : {1, 0}) pairs_.push({pair.left, wanted[i], pair.depth});
    return true;
  }
  const HeadNormalForm term = unwrap(store_, store_.normalize(pair.left));
  if (store_.program_has_wildcards() && is_wildcard(term.body)) return true;
  if (is_bare && wanted.head == Term::constant(symbol_of(front::ConstantId::Unbound))) {
    const Term flexible = flexible_by_eta(store_, term);
    if (!flexible.is_nothing()) return match_unbound(flexible, wanted, pair.depth);
    // A term that is itself written with two arguments is matched as any other.
    if (wanted.size() != 2) return false;
  }
  if (term.binders == Level{0} && is_variable(spine_of(term.body).head)) return false;
  if (!is_bare || term.binders != Level{0}) {
    pairs_.push(parts_.align(term, pattern, pair.depth));
    return true;
  }
  const Spine found = spine_of(term.body);
  if (!same_leaf(found.head, wanted.head) || found.size() != wanted.size()) return false;
  const bool is_new =
      found.size() > 0 && !parts_.has_met(found.fields.data(), wanted.fields.data());
  for (std::size_t i = is_new ? found.size() : 0; i-- > 0;)
    pairs_.push({found[i], wanted[i], pair.depth});
  return true;
}

// The pattern's arguments, if it has them, are for the variable and the list of what it may see.
bool Matcher::match_unbound(Term flexible, const Spine& pattern, Level depth) {
  if (pattern.size() == 0 || pattern.size() > 2) return pattern.size() == 0;
  // Taking a variable apart counts as a change of it, even where it needs no raising.
  Term* variable = spine_of(flexible).head.target();
  if (pattern.size() == 2 && has_goals(variable)) store_.lower(variable, variable->universe());
  const TermParts parts = parts_of(store_, flexible);
  if (pattern.size() == 2) pairs_.push({parts.arguments, pattern[1], depth});
  pairs_.push({parts.head, pattern[0], depth});
  return true;
}

bool Matcher::may_be_function(Term term) {
  term = deref(term);
  if (!term.is_reference()) return true;
  term = store_.reducer.head_normalize(term);
  return !is_variable(spine_of(term).head) || is_marked(term);
}

Term Matcher::as_structure(Term term, const Instruction* opening) {
  term = store_.reducer.head_normalize(term);
  if (is_marked(term)) return open_for(term, opening);
  if (!term.is_abstraction()) return term;
  const Term header = opening->term;
  const NewNode made = store_.heap.node(header, header.node_size(), Tag::Structure);
  std::fill_n(made.fields, header.arity(), Term::variable_header(universe_, kUnknownType));
  return match(term, made.term) ? made.term : term;
}

// A wildcard matches as a structure of wildcards would. A field's instruction has a variable's
// header if a new variable of the clause will take that field.
Term Matcher::open_for(Term marked, const Instruction* opening) {
  const Term header = opening->term;
  std::vector<bool> is_taken;
  for (const Instruction* pc = opening + 1; is_taken.size() < header.arity(); ++pc) {
    if (shape_of(pc->op).roles[2] == Role::Field) is_taken.push_back(!pc->term.is_nothing());
  }
  if (!is_wildcard(marked)) {
    return open_marked(store_, marked, universe_,
                       [&](std::size_t i) { return i >= is_taken.size() || !is_taken[i]; });
  }
  const NewNode made = store_.heap.node(header, header.node_size(), Tag::Structure);
  for (std::size_t i = 0; i < is_taken.size(); ++i)
    made.fields[i] = is_taken[i] ? Term::variable_header(universe_, kUnknownType) : marked;
  return made.term;
}

}  // namespace lamprey
