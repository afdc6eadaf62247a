#include "runtime/machine/generic_types.hpp"

#include "runtime/code/image.hpp"

namespace lamprey {
namespace {

// A field of the copy, and the term that belongs in it.
struct Hole {
  Term* field;
  Term term;
  Level depth;
};

// In the copy, the nth of `generics` is the nth index that is free.
Term copy_abstracting(Store& store, Term formula, std::vector<Term>& generics) {
  Heap& heap = store.heap;
  Term copy = formula;
  WorkStack<Hole> holes(&heap.budget());
  for (holes.push({&copy, formula, Level{0}}); !holes.empty(); heap.watchdog().tick()) {
    const auto [field, original, depth] = holes.pop();
    const Term term = *field = store.reducer.head_normalize(original);
    if (is_variable(term)) {
      if (store.signature.types[header_of(term).type()].form != TypeTable::Form::Generic) continue;
      auto found = std::ranges::find(generics, term);
      if (found == generics.end()) found = generics.insert(found, term);
      *field = Term::bound(static_cast<Index>(found - generics.begin() + 1) + depth);
    } else if (term.is_abstraction() && !header_of(term).is_ground()) {
      const NewNode made = heap.abstraction(binders_of(term), false);
      *field = made.term;
      holes.push({made.fields, body_of(term), depth + binders_of(term)});
    } else if (const Spine spine = spine_of(term);
               spine.size() > 0 && !header_of(term).is_ground()) {
      const NewNode made = heap.application(spine.head, spine.size(), false);
      *field = made.term;
      for (std::size_t i = 0; i < spine.size(); ++i) holes.push({made.fields + i, spine[i], depth});
    }
  }
  return copy;
}

}  // namespace

Term quantify_generic_types(Store& store, Term formula) {
  if (!store.signature.types.has_generics()) return formula;
  std::vector<Term> generics;
  Term result = copy_abstracting(store, formula, generics);
  for (const Term variable : generics) {
    const Term mark = Term::small(store.signature.types[header_of(variable).type()].left - 1);
    const bool closed = variable == generics.back();
    result =
        store.heap.apply(Term::constant(symbol_of(front::ConstantId::Pi)),
                         std::array{mark, store.heap.abstract(Level{1}, result, closed)}, closed);
  }
  return generics.empty() ? formula : result;
}

}  // namespace lamprey
