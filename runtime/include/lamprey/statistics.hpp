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

// What the reducer's cells were for. When a call of the reducer returns, each cell that it has made
// is of one kind.
struct CellKinds {
  // The binders and the top application of the head normal form that was asked for.
  std::uint64_t head = 0;
  // Other applications and abstractions that survive: built before anyone asked.
  std::uint64_t ahead = 0;
  // Suspensions and environment entries that survive: work put off.
  std::uint64_t deferred = 0;
  // Already unreachable, or part of a node that was overwritten by its value.
  std::uint64_t passing = 0;

  std::uint64_t total() const { return head + ahead + deferred + passing; }
  CellKinds& operator+=(const CellKinds& more) {
    head += more.head;
    ahead += more.ahead;
    deferred += more.deferred;
    passing += more.passing;
    return *this;
  }
  friend bool operator==(const CellKinds&, const CellKinds&) = default;
};

// A clause, the query or a bare term, and what was made while it ran. That includes the built-ins
// that it called, and choosing a clause for each of its calls.
struct Site {
  // FILE:LINE:COLUMN
  std::string place;
  std::string predicate;
  // How often it was entered.
  std::uint64_t calls = 0;
  std::uint64_t reducer_cells = 0;
  // Those, and what clauses and the unifier built.
  std::uint64_t heap_cells = 0;
  CellKinds kinds;
  // The calls that it made.
  std::uint64_t inferences = 0;
  std::string file;
  std::uint32_t line = 0;
  // From its start to the end of that line; a very long one is cut.
  std::string text;
};

// The heap after so many inferences.
struct Sample {
  // A timeline has no more.
  static constexpr std::size_t kMost = 200;

  std::uint64_t inferences = 0;
  // Made so far, and still on the heap.
  std::uint64_t cells = 0;
  std::uint64_t in_use = 0;
};

struct SourceFile {
  std::string name;
  std::string text;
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

  // These too come with Options::profile. The kinds add up to reducer.cells, and the sites, most
  // reducer cells first, to the kinds, heap_cells and inferences.
  CellKinds kinds{};
  std::vector<Site> sites{};
  // Evenly spaced.
  std::vector<Sample> timeline{};
  // The texts in which the sites of a query lie.
  std::vector<SourceFile> sources{};
};

}  // namespace lamprey
