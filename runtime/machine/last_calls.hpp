// A clause's last call replaces the clause, so the stack does not show who made it. After an error,
// this finds the caller again in the code: it follows the last calls that lead from a call which is
// still on the stack down to the library's clause that is running. A run pays nothing for that.
#pragma once

#include <unordered_map>
#include <vector>

#include "runtime/code/image.hpp"

namespace lamprey {

// It is compiled from the user's program or query: not from the library, nor the machine's own.
bool is_users(const Routine& routine);

class LastCalls {
 public:
  struct Callers {
    // Last calls in the user's clauses.
    std::vector<const Instruction*> calls{};
    // One of them was surely made. Otherwise the library may have been called in another way.
    bool is_complete = true;
  };

  explicit LastCalls(const Image& image);

  // The ways in which the user's clauses can lead from the instruction `outer` to the routine
  // `inner` by last calls alone. A null `outer` stands for the start of the query.
  Callers between(const Instruction* outer, const Routine& inner) const;

 private:
  using Routines = std::vector<const Routine*>;
  enum class Leads : std::uint8_t { No, Perhaps, Yes };

  Routines entered_by(const Instruction& call) const;
  Leads leads_to(const Instruction& call, const Routine& inner) const;
  Callers from(Routines unvisited, const Routine& inner) const;
  Callers from_anywhere(const Routine& inner) const;

  const Image& image_;
  // The clauses that may be assumed for a predicate, by `=>` or by importing a module.
  std::unordered_map<const Predicate*, Routines> assumed_;
};

}  // namespace lamprey
