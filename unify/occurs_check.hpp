// Decides, without reducing anything, that a variable may take a term as it stands. The walk goes
// through suspensions and environments as plain graphs, which is what keeps them unforced, and
// marks the nodes that it finds ground, so that no later walk enters them.
#pragma once

#include "unify/store.hpp"

namespace lamprey {

class OccursCheck {
 public:
  explicit OccursCheck(Store& store)
      : store_(store), frames_(&store.heap.budget()), visited_(store.heap) {}

  // Whether the dereferenced `term` cannot reach the cell `forbidden` and mentions nothing above
  // `universe`. Variables at rigid places are lowered to make it so. "No" is not a proof of
  // failure: reduction may yet drop the culprit. With kNotGround it only looks for the cell.
  bool admits(const Term* forbidden, Universe universe, Term term) {
    return admits(forbidden, Term::variable_header(universe, kUnknownType), term);
  }
  // The same for the variable that has this header, and is about to take the term.
  [[gnu::always_inline]] bool admits(const Term* forbidden, Term variable, Term term) {
    if (is_variable(term)) {
      hold(term);
      if (header_of(term).universe() <= variable.universe()) return term.target() != forbidden;
    } else if (admits_at_once(variable, term)) {
      return true;
    }
    return walk(forbidden, variable.universe(), term);
  }
  // True only if admits() would be, and needs no walk to know it. The term must not be a variable.
  [[gnu::always_inline]] bool admits_at_once(Term variable, Term term) const {
    if (term.is_small() || term.is_box()) return true;
    const Universe universe = variable.universe();
    if (!term.is_pointer()) return store_.universe_of(term) <= universe;
    if (header_of(term).is_ground()) return header_of(term).ground_universe() <= universe;
    return variable.is_unheld() && universe >= store_.newest_universe();
  }

  void mark_ground_parts(Term term) { admits(nullptr, kNotGround, deref(term)); }
  // Whether it holds no variable as it stands. The walk ends at the first variable that it meets.
  bool is_plainly_ground(Term term);

 private:
  struct Frame {
    Term* node;
    const Term* next;
    const Term* end;
    // The highest universe of the fields so far, or kNotGround.
    Universe highest;
    // Only structures and abstractions lie above, so no reduction can drop these fields.
    bool rigid;
  };

  // Mark is the usual one. Look marks nothing. Normalise reduces the rigid parts, and marks only
  // those, so that a ground term is then also a normal one. Test is as Mark, but refuses any
  // variable.
  enum class Pass : std::uint8_t { Mark, Look, Normalise, Test };

  bool walk(const Term* forbidden, Universe universe, Term term);
  template <Pass pass>
  bool walk(const Term* forbidden, Universe universe, Term term);
  template <Pass pass>
  bool walk_fields(const Term* forbidden, Universe universe, Term term);

  Store& store_;
  WorkStack<Frame> frames_;
  Visited visited_;
};

}  // namespace lamprey
