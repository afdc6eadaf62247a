// One query, or one reduction, from its text to its end.
#pragma once

#include <chrono>

#include "runtime/api/answer_shape.hpp"
#include "runtime/api/loaded_program.hpp"
#include "runtime/api/step_cells.hpp"
#include "runtime/machine/machine.hpp"

namespace lamprey {

class Session : public std::enable_shared_from_this<Session> {
 public:
  // The program and `unread_input` must last until close().
  Session(LoadedProgram& program, const Options& options, const ReducerFactory& strategy,
          std::string& unread_input, ReadPhrase read, const StepWriter::Sink& on_step);

  bool next();
  Answer answer(const AnswerStyle& style);
  Value value(std::string_view variable);
  // For a session on an untyped term.
  std::string normal_form();
  // Frees the machine, and keeps the statistics.
  void close();

  bool is_busy() const { return is_busy_; }
  bool may_have_more() const { return machine_ && (!has_answer_ || machine_->has_choices()); }
  bool was_cut_short() const {
    return machine_ ? machine_->search().cut_short_at() != nullptr : was_cut_short_;
  }
  bool halted() const { return halted_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }
  const std::vector<Diagnostic>& notes() const { return notes_; }
  Statistics statistics();

  // For Value and Call. Terms move when the machine runs, which begins a new epoch.
  std::uint64_t epoch() const { return epoch_; }
  Value wrap(Term term, bool closed = true) { return {shared_from_this(), term, closed}; }
  Term normalize(Term term);
  std::string print(Term term);
  Machine& machine() { return *machine_; }
  const Image& image() const { return compiled_->image; }
  front::Frontend& frontend() { return host_.frontend; }

 private:
  template <typename Work>
  auto guarded(const Work& work);
  bool call_foreign(const Engine::Builtin& builtin, std::span<const Term> arguments);
  void note_search(const Instruction* started_at, std::string_view what_happened);
  void require_answer() const;
  void name_variables(std::span<const Term> variables);
  std::string name_of(Term* variable);
  PrintedTerm print_part(Answer& answer, Term term, const AnswerStyle& style,
                         bool number_locals = false);
  void add_suspended(Answer& answer, const AnswerStyle& style, AnswerShape& shape);
  void add_constraints(Answer& answer, const AnswerStyle& style, AnswerShape& shape);
  void take_names_of_constants(const front::Expr& term);
  void collect_while_printing(std::span<Term> unprinted);

  Options options_;
  StepWriter steps_;
  StepCells step_cells_;
  Host host_;
  std::vector<Diagnostic> warnings_;
  std::vector<Diagnostic> notes_;
  std::unique_ptr<front::OwnedPhrase> phrase_;
  CompiledProgram* compiled_;
  std::unique_ptr<Machine> machine_;

  // The names of the machine's variables(). Answers leave out those that begin with `_`, which are
  // kept only for a trace.
  std::vector<std::string> kept_;
  // The positions in `kept_` of the variables that answers show.
  std::vector<std::size_t> shown_;
  // The names of all the query's variables.
  std::unordered_set<std::string> taken_;
  // The names of unbound variables, in this epoch.
  std::unordered_map<const Term*, std::string> names_;
  std::size_t last_invented_ = 0;

  std::uint64_t epoch_ = 0;
  bool is_busy_ = false;
  bool has_answer_ = false;
  bool was_cut_short_ = false;
  bool halted_ = false;
  std::chrono::duration<double> spent_{};
  Statistics final_statistics_;
};

}  // namespace lamprey
