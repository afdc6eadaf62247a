// The profile of one query: its cells by clause, by predicate and by kind, and the heap over time.
//
// At any moment one site is running, and is charged for what is made. A clause makes itself that
// site when it is entered, and again after each of its calls. The memory of a profile depends on
// the size of the program, and not on the length of the run.
#pragma once

#include <map>
#include <utility>

#include "runtime/code/image.hpp"
#include "runtime/machine/observers/census.hpp"

namespace lamprey {

class Profiler final : private CensusTaker::Ledger {
 public:
  explicit Profiler(const Image& image);
  Profiler(const Profiler&) = delete;
  Profiler& operator=(const Profiler&) = delete;

  // The strategy, with its cells booked here.
  ReducerFactory watch(const ReducerFactory& strategy);
  // There is no query, but a bare term to normalise.
  void start_term(const front::Place& place);

  // `head` is a predicate's key, a `pi` constant, or nothing for a disjunction.
  void call(Term head) {
    ++site_->inferences;
    if (head.is(AtomKind::Constant)) [[likely]] {
      row_ = &rows_[raw(head.symbol())];
      ++row_->calls;
    } else if (!head.is_nothing()) {
      call_local(head);
    }
    if (--calls_to_sample_ == 0) [[unlikely]]
      take_sample();
  }
  // Takes the operand of note_clause: twice the number of the clause's routine, and one more if the
  // clause is being entered.
  void clause(std::uint32_t operand) {
    Account* site = &accounts_[operand / 2];
    site->calls += operand % 2;
    if (site != site_) switch_to(site);
    if (site->row != nullptr) row_ = site->row;
  }
  // Backtracking has gone back into Huet's search, which that instruction began.
  void resume_at(const Instruction* pc);
  // Printing an answer is charged to the query.
  void return_to_query();

  void report(Statistics& statistics);

 private:
  // Of a predicate.
  struct Row {
    std::uint64_t calls = 0;
    std::uint64_t reducer_cells = 0;
  };
  // Of a site.
  struct Account {
    // Null for the machine's own routines.
    const front::Place* place = nullptr;
    // Null for a clause of a `pi` constant, which has the row of whichever was called.
    Row* row = nullptr;
    std::uint64_t calls = 0;
    std::uint64_t inferences = 0;
    std::uint64_t heap_cells = 0;
    CellKinds kinds{};
  };

  void book(const CellKinds& kinds) override;
  void switch_to(Account* site) {
    const std::uint64_t cells = heap_.cells_allocated();
    site_->heap_cells += cells - std::exchange(cells_charged_, cells);
    site_ = site;
  }
  void call_local(Term head);
  Sample sample() const;
  void take_sample();
  Site site_of(const Account& account) const;
  std::vector<ProfileRow> predicates() const;

  const Image& image_;
  const Heap& heap_;
  const Term* floor_;
  // By symbol; and by the type of a `pi` constant, which carries its name.
  std::vector<Row> rows_;
  std::map<TypeId, Row> local_rows_;
  Row query_row_{1, 0};
  Row* row_ = &query_row_;
  // By the number of the routine. A bare term has none, and takes the one after the last.
  std::vector<Account> accounts_;
  Account* query_;
  Account* site_;
  std::uint64_t cells_charged_ = 0;
  // Whenever the timeline is full, every other sample is dropped and the stride doubles.
  std::vector<Sample> timeline_;
  std::uint64_t stride_ = 1;
  std::uint64_t calls_to_sample_ = 1;
};

}  // namespace lamprey
