// Checks the promises that term.hpp, suspension.hpp, packed.hpp, heap.hpp and wildcards.hpp make
// about the heap. It walks all that the given terms reach, works out the truth about each node, and
// holds the node's marks against that.
//
// It only reads, and its memory is not the query's, so it changes no count and meets no limit.
#pragma once

#include <stdexcept>
#include <vector>

#include "lamprey/heap.hpp"
#include "unify/types.hpp"

namespace lamprey {

// A fault in lamprey, or in a strategy that was plugged in; never one in the λProlog program.
struct BrokenPromise : std::logic_error {
  explicit BrokenPromise(const std::string& what)
      : std::logic_error("the heap is corrupt: " + what) {}
};

class Verifier {
 public:
  // `ground_is_normal` under the condition normal-binding.
  Verifier(const Heap& heap, const Signature& signature, bool ground_is_normal)
      : heap_(heap), signature_(signature), ground_is_normal_(ground_is_normal) {}

  // Forgets the last walk. The marks are those of the choice points, the oldest first.
  void begin(std::vector<Heap::Mark> choices);

  // These throw BrokenPromise. Each node is looked at once between two calls of begin().

  // A term that can be used now: it is closed, and mentions nothing above that universe.
  void check_present(Term term, Universe universe);
  // A part of one, which may have free indices.
  void check_under_binders(Term term);
  // One that may belong to scopes which have ended. No check_present() may follow.
  void check_kept(Term term);
  void check_watched(Term flexible_side);
  // The values of the variables whose bindings are on the trail.
  void check_bindings();

 private:
  // Some of the free indices of a term: all up to 64, and the highest. Any other may go unnoticed.
  struct FreeIndices {
    void add(std::uint64_t index);
    void add_shifted(const FreeIndices& other, std::int64_t shift);
    void for_each(const auto& visit) const;

    std::uint64_t low = 0;
    std::uint64_t highest = 0;
  };

  struct Facts {
    void include(const Facts& part);

    FreeIndices free;
    // Of its constants and variables.
    Universe highest{};
    // Of an environment.
    std::uint32_t length = 0;
    // Of an environment that is a row of `pi` constants, the universe of the first; else 0.
    Universe first_of_row{};
    bool has_variable = false;
    bool has_unwatched_variable = false;
    bool has_redex = false;
    bool has_wildcard = false;
    // False while its parts are being walked.
    bool is_complete = false;
  };

  struct Visit {
    const Term* node;
    std::span<const Term> unseen;
  };

  Facts check(Term root, Universe universe);
  Facts walk(Term root);
  void enter(const Term* node);
  const Term* checked_target(Term pointer) const;
  void check_field(const Term& field) const;
  Facts facts_of(Term term) const;
  Facts work_out(const Term* node) const;
  Facts of_variable(const Term* variable) const;
  Facts of_entry(const Term* entry) const;
  Facts of_suspension(const Term* suspension) const;
  Facts of_application(const Term* application) const;
  Facts of_packed(const Term* node) const;
  void check_marks(const Term* node, const Facts& facts) const;
  void require(bool condition, const Term* cell, const char* broken) const;
  std::size_t offset(const Term* cell) const {
    return static_cast<std::size_t>(cell - heap_.base());
  }

  const Heap& heap_;
  const Signature& signature_;
  bool ground_is_normal_;
  // A private constant has a universe only while its module is in scope.
  bool knows_private_universes_ = true;
  std::vector<Heap::Mark> choices_;

  // By cell: its place in `facts_` and its newest entry in the trail, both from 1, or 0 for none.
  struct Note {
    std::size_t facts = 0;
    std::size_t trail = 0;
  };
  std::vector<Note> notes_;
  std::vector<std::size_t> noted_cells_;
  std::vector<Facts> facts_;
  std::vector<Visit> path_;
  // The fields of tuples and watched variables. They are kept alive, but are no part of a term.
  std::vector<const Term*> attached_;
};

}  // namespace lamprey
