#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lamprey/conditions.hpp"
#include "lamprey/meter.hpp"

namespace lamprey {

struct ProfileRow {
  std::string predicate;
  std::uint64_t calls = 0;
  // What the reducer made while a clause of the predicate was running, or being selected.
  std::uint64_t reducer_cells = 0;
};

// Of one query so far, the printing of its answers included.
struct Statistics {
  std::string strategy;
  bool annotations = true;
  double seconds = 0;
  // Calls of predicates; a disjunction or negation counts as one, and so does the query.
  std::uint64_t inferences = 0;
  // Imitations and projections tried.
  std::uint64_t huet_steps = 0;
  Meter reducer;

  // All that was put on the heap, whatever backtracking or the collector took back.
  std::uint64_t heap_cells = 0;
  std::uint64_t peak_bytes = 0;
  // The most that survived a collection; 0 if there was none.
  std::uint64_t peak_live_bytes = 0;
  std::uint64_t collections = 0;
  double gc_seconds = 0;

  // With Options::profile; most cells first.
  std::vector<ProfileRow> profile;

  Conditions conditions{};
};

}  // namespace lamprey
