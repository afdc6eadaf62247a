// The answers that `findall` has gathered. They are copied off the heap, so that they outlive
// backtracking, and back onto it in one piece. The bags of nested calls form a stack. A shelf holds
// such copies for the rest of the query.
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
  // The copy is normal and has new variables. The pairs that wait on them are copied too.
  void keep(Term answer);
  // Ends the newest bag, and gives its answers as a list. Its pairs go on the agenda.
  Term take();

  // The collector must keep these up to date.
  std::span<Term> roots() { return shared_; }

  std::size_t shelves() const { return shelves_.size(); }
  void add_shelf() { shelves_.emplace_back(); }
  // The pairs that wait on its variables are left behind.
  void shelve(std::size_t shelf, Term term);
  // A list of new copies, the oldest first.
  Term shelved(std::size_t shelf);

 private:
  struct Bag {
    Term* first_cell;
    // Where the list goes on.
    Term* tail;
    std::size_t first_pair;
    // If it shares, the first of these is a cell that is newer than all that it shares.
    std::size_t first_shared;
  };
  // A field of the copy, and the term that belongs in it.
  struct Hole {
    Term* field;
    Term term;
  };

  // Cells whose pointers lead only to one another.
  using Copy = std::pmr::vector<Term>;

  std::span<const Term> close(const Bag& bag);
  bool is_shared(Term term);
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

  // Variables on the heap, and the field of a copy that each belongs in.
  std::pmr::vector<Term> shared_;
  std::pmr::vector<Term*> sharers_;
  std::pmr::vector<std::pmr::vector<Copy>> shelves_;

  // For one answer.
  WorkStack<Hole> holes_;
  Visited visited_;
  // By the node or the pair.
  using Copies = std::pmr::unordered_map<const void*, Term>;
  Copies copies_;
};

}  // namespace lamprey
