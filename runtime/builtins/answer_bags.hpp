// The answers that `findall` has gathered. They are copied off the heap, so that they outlive
// backtracking, and back onto it in one piece. The bags of nested calls form a stack.
#pragma once

#include <optional>
#include <unordered_map>

#include "runtime/builtins/streams.hpp"
#include "unify/store.hpp"

namespace lamprey {

class AnswerBags {
 public:
  AnswerBags(Store& store, Streams& streams);

  void begin();
  // The copies in this bag will share the variables that exist already.
  void begin_sharing();
  // The copies in this bag, and in those inside it, will share the largest parts of the term that
  // are marked ground and closed. It must come before the first answer, and before the search for
  // one.
  void share_ground_parts(Term term);
  // The copy is normal and has new variables. The pairs that wait on them are copied too.
  void keep(Term answer);
  // Ends the newest bag, and gives its answers as a list. Its pairs go on the agenda.
  Term take();

  // The collector must keep these up to date.
  std::span<Term> roots() { return shared_; }

  // Cells whose pointers lead only to one another. The first cell is a term.
  using Copy = std::pmr::vector<Term>;
  // A copy of the term that shares nothing. The pairs that wait on its variables are left behind.
  Copy copy_alone(Term term);
  // Writes the cells at `to`, which it returns.
  static Term* relocate(std::span<const Term> cells, Term* to);

 private:
  struct Bag {
    Term* first_cell;
    // Where the list goes on.
    Term* tail;
    std::size_t first_pair;
    std::size_t first_shared;
    // The first of those is then a cell that is newer than all the variables that it shares.
    bool shares_variables;
    // The places in `shared_` of the ground terms that it shares, which are sorted by address. The
    // collector keeps that order.
    std::size_t first_ground;
    std::size_t end_ground;
  };
  // A field of the copy, and the term that belongs in it.
  struct Hole {
    Term* field;
    Term term;
  };

  std::span<const Term> close(const Bag& bag);
  bool is_shared_variable(Term term);
  bool is_shared_ground(Term term);
  void share(Term* field, Term term);
  void drop(const Bag& bag);
  Term* allocate(std::size_t cells);
  Term copy_node(Term term);
  Term copy_variable(Term* variable);

  Store& store_;
  Streams& streams_;
  // Reserved at the first use.
  std::optional<Area> area_;
  Term* top_ = nullptr;
  WorkStack<Bag> bags_;
  // Each is the first of two cells.
  WorkStack<Term*> pairs_;

  // Terms on the heap, and the field of a copy that each belongs in, if any.
  std::pmr::vector<Term> shared_;
  std::pmr::vector<Term*> sharers_;

  // For one answer.
  WorkStack<Hole> holes_;
  Visited visited_;
  // By the node or the pair.
  using Copies = std::pmr::unordered_map<const void*, Term>;
  Copies copies_;
};

}  // namespace lamprey
