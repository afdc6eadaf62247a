#include "lamprey/reducer.hpp"

#include "lamprey/packed.hpp"

namespace lamprey {

Term Reducer::head_normalize_leaving_packed(Term term) {
  term = deref(term);
  if (is_packed_flexible(spine_of(strip_binders(term).body).head)) return term;
  workspace_.leaves_packed_ = true;
  try {
    term = head_normalize(term);
  } catch (...) {
    workspace_.leaves_packed_ = false;
    throw;
  }
  workspace_.leaves_packed_ = false;
  return term;
}

}  // namespace lamprey
