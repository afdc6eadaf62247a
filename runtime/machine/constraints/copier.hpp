// Copies a term with some of its parts replaced. Parts that are shared stay so.
#pragma once

#include <unordered_map>

#include "unify/store.hpp"

namespace lamprey {

class Copier {
 public:
  // A field of the copy, and the term that belongs in it, which lies under `depth` binders.
  struct Hole {
    bool take(Term value) const {
      *field = value;
      return true;
    }

    Term* field;
    Term term;
    Level depth;
  };

  explicit Copier(Heap& heap)
      : heap_(heap), holes_(&heap.budget()), visited_(heap), copies_(&heap.budget()) {}

  // `replace` is given each part, from the top. It either fills the hole and returns true, or
  // returns false and has the node copied. It may first put an equal term in the hole's `term`.
  Term copy(Term whole, const auto& replace) {
    Term result = Term::nothing();
    holes_.clear();
    for (holes_.push({&result, whole, Level{0}}); !holes_.empty(); heap_.watchdog().tick()) {
      Hole hole = holes_.pop();
      hole.term = deref(hole.term);
      if (!replace(hole)) fill(hole);
    }
    visited_.clear();
    if (!copies_.empty()) copies_.clear();
    return result;
  }
  // For a part of what `replace` has made.
  void later(const Hole& hole) { holes_.push(hole); }

 private:
  void fill(const Hole& hole) {
    const Term term = hole.term;
    if (!term.is_pointer() || term.is_box() || is_variable(term)) {
      hold(*hole.field = term);
    } else if (!visited_.again(term.cell())) {
      *hole.field = copy_node(hole);
    } else {
      const auto [copy, is_new] = copies_.try_emplace(term.cell());
      if (is_new) copy->second = copy_node(hole);
      *hole.field = copy->second;
    }
  }

  // Of its marks, the copy keeps only "closed".
  Term copy_node(const Hole& hole) {
    const Term* node = hole.term.cell();
    const Term header =
        hole.term.is_structure()
            ? Term::structure_header(node->head_constant(), node->arity(), node->is_closed())
            : Term::node_header(node->node_kind(), node->count(), node->is_closed());
    const std::size_t size = header.node_size();
    const NewNode made = heap_.node(header, size, hole.term.tag());
    const Level depth = hole.term.is_abstraction() ? hole.depth + header.level() : hole.depth;
    for (std::size_t i = size - 1; i-- > 0;) later({made.fields + i, load(node[i + 1]), depth});
    return made.term;
  }

  Heap& heap_;
  WorkStack<Hole> holes_;
  Visited visited_;
  std::pmr::unordered_map<const Term*, Term> copies_;
};

}  // namespace lamprey
