// Choice points in the middle of a clause: those of Huet's search, and of a `differ` that needs it.
// These functions return where to go on, or null to backtrack.
#pragma once

#include "lamprey/options.hpp"
#include "runtime/machine/state.hpp"
#include "unify/unifier.hpp"

namespace lamprey {

class Search {
 public:
  Search(State& state, const Image& image, Unifier& unifier, const Options& options)
      : state_(state), image_(image), unifier_(unifier), options_(options) {}

  // Finishes the unification that came before `pc`.
  const Instruction* settle(const Instruction* pc);
  const Instruction* retry();
  const Instruction* differ(const Instruction* pc);
  const Instruction* after_differ() { return pop_inline_choice({}); }

  // --huet-depth has pruned the search.
  bool was_cut_short() const { return was_cut_short_; }
  // Where the search that was last resumed had started.
  const Instruction* retried_at() const { return retried_at_; }

 private:
  const Instruction* search(const Instruction* pc, std::int64_t depth, std::size_t alternative);
  void push_inline_choice(const Instruction* pc, const Instruction* resume,
                          std::span<const Term> notes);
  const Instruction* pop_inline_choice(std::span<Term> notes);

  State& state_;
  const Image& image_;
  Unifier& unifier_;
  const Options& options_;
  const Instruction* retried_at_ = nullptr;
  bool was_cut_short_ = false;
};

}  // namespace lamprey
