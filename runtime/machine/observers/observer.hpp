// The tracer. The machine only comes here on its slow path, and from instructions that are compiled
// in on request, so it costs nothing when it is off.
#pragma once

#include "runtime/builtins/builtins.hpp"
#include "runtime/machine/state/state.hpp"

namespace lamprey {

class Observer {
 public:
  Observer(const Host& host, const Image& image, State& state, Printer& printer);

  // The arguments are in the registers. `head` is a predicate's key or a `pi` constant. A traced
  // call gets a frame and a choice point of its own, through which it exits and fails. False if
  // it must fail now.
  bool call(Term head, std::uint32_t arity, const Instruction* site);
  void clause(const Routine& routine, bool is_entry);
  void assumed(Term head, const AssumedClause& clause, std::span<const Term> captured);
  void assumed(Term head, Term clause, const front::Place& place, std::string_view suffix = "");
  // Shows what has happened to a goal of the store.
  void stored(std::string_view event, Term goal);
  // Returns where to go on, or null to backtrack.
  const Instruction* port(Port port);

 private:
  bool is_traced(Term head);
  std::string name_of(Term head);
  void push_port(const Instruction* port, Term goal);
  std::string text_of(Term goal);
  void show(std::string_view port, std::string_view goal, const front::Place& place,
            std::string_view suffix = "");
  bool pass(Port port, std::string_view goal, const front::Place& place);
  bool is_skipped() const { return depth_ > deepest_shown_; }
  void cut_to_fail_port();
  const Instruction* exit();

  const Options& options_;
  std::ostream& sink_;
  const Image& image_;
  State& state_;
  Printer& printer_;
  std::int64_t depth_ = 0;
  std::int64_t deepest_shown_ = INT64_MAX;
};

}  // namespace lamprey
