#include "runtime/machine/matcher.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "runtime/code/image.hpp"
#include "unify/names.hpp"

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
  const HeadNormalForm pattern = store_.normalize(pair.right);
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
  const HeadNormalForm term = store_.normalize(pair.left);
  if (is_bare && wanted.head == Term::constant(symbol_of(front::ConstantId::Unbound)))
    return match_unbound(term, wanted, pair.depth);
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
bool Matcher::match_unbound(HeadNormalForm term, const Spine& pattern, Level depth) {
  const Term body = term.binders == Level{0} ? term.body : expanded_variable(term);
  if (!is_variable(spine_of(body).head) || pattern.size() > 2) return false;
  if (pattern.size() == 0) return true;
  const TermParts parts = parts_of(store_, body);
  if (pattern.size() == 2) pairs_.push({parts.arguments, pattern[1], depth});
  pairs_.push({parts.head, pattern[0], depth});
  return true;
}

Term Matcher::as_structure(Term term, Term header) {
  term = store_.reducer.head_normalize(term);
  if (!term.is_abstraction()) return term;
  const NewNode made = store_.heap.node(header, header.node_size(), Tag::Structure);
  std::fill_n(made.fields, header.arity(), Term::variable_header(universe_, kUnknownType));
  return match(term, made.term) ? made.term : term;
}

}  // namespace lamprey
