#include "runtime/compiler/clause_compiler.hpp"

#include <algorithm>

#include "runtime/compiler/steps.hpp"
#include "runtime/compiler/term_compiler.hpp"

namespace lamprey {
namespace {

using front::Expr;
using front::Goal;
using front::VariableId;
using K = Step::Kind;

// A routine that is yet to be compiled.
struct Job {
  Routine* routine;
  // The number of the routine of its clause, which for a branch is another.
  std::uint32_t site;
  const Goal* body;
  // The inputs: first those that the head matches, then the values of these variables.
  std::vector<const Expr*> head{};
  std::span<const VariableId> received{};
  // The predicate to add it to, if any, and whether more clauses will follow there.
  Predicate* predicate = nullptr;
  bool has_successor = false;
  bool is_negated = false;
  bool is_query = false;
  std::uint32_t pi_depth = 0;
  // Before these are assumed, the variables `given` are made: they may not see their constants.
  std::span<const front::LibraryId> imports{};
  std::span<const VariableId> given{};
  front::Modes modes{};
  // It is a branch, and a cut in it leaves the choice of the next one.
  bool keeps_next_branch = false;
};

class RoutineCompiler {
 public:
  RoutineCompiler(Compiler& compiler, const ClauseContext& context, const Job& job,
                  std::deque<Job>& jobs)
      : compiler_(compiler),
        context_(context),
        job_(job),
        jobs_(jobs),
        steps_(linearise(*job.body, compiler.image().program)),
        code_(static_cast<std::uint32_t>(job.head.size() + job.received.size()),
              compiler.allowance()),
        terms_(code_, context, job.pi_depth) {}

  void run() {
    if (job_.is_negated && !ends_in(K::Fail)) steps_.push_back({K::Refute, nullptr});
    const bool imports = !job_.imports.empty() && !steps_.empty();
    const bool ends_in_scope = drop_final_scope_ends() || imports;
    const std::size_t guard = imports ? 0 : guard_length();
    const bool is_shallow = job_.has_successor && guard > 0;

    note_clause(!job_.routine->is_branch);
    for (std::size_t i = 0; i < job_.received.size(); ++i) {
      terms_.bind(job_.received[i], Assembler::input(job_.head.size() + i));
    }
    for (const VariableId variable : job_.received) {
      if (job_.is_query && context_.sharing.is_typed_at_run_time(variable))
        terms_.give_type(variable);
    }
    terms_.match_inputs(job_.head, job_.modes, is_given_wildcard());
    if (!job_.head.empty()) let_goals_wake();
    std::size_t next = 0;
    for (; next < guard; ++next) compile(steps_[next], false);
    if (is_shallow && steps_[guard - 1].is_test()) code_.emit({Op::neck});
    if (ends_in_scope) code_.emit({Op::protect_scope});
    code_.commit(is_shallow);
    if (imports) import_libraries();
    for (; next < steps_.size(); ++next) compile(steps_[next], next + 1 == steps_.size());
    if (ends_in(K::Fail) || ends_in(K::Refute)) {
      code_.call(Op::fail);
    } else if (steps_.empty() || !steps_.back().can_be_last_call()) {
      // On the way back from a recursion there is no call at which to collect.
      code_.call(has_called_ && code_.may_make_string() ? Op::collect_proceed : Op::proceed);
    }

    const Instruction* entry = compiler_.finish(code_, *job_.routine);
    if (job_.predicate != nullptr) job_.predicate->clauses.push_back({{entry, is_shallow}, keys()});
  }

 private:
  bool ends_in(K kind) const { return !steps_.empty() && steps_.back().kind == kind; }

  const front::Program& program() const { return compiler_.image().program; }

  bool is_given_wildcard() const {
    const Predicate* predicate = job_.routine->predicate;
    return predicate != nullptr && program()[id_of(predicate->key)].is_given_wildcard;
  }

  // A goal that a binding wakes runs before anything else does.
  void let_goals_wake() {
    if (program().stores_goals) code_.emit({Op::wake});
  }

  // A call that only the ends of scopes follow is still a last call: protect_scope ends them.
  bool drop_final_scope_ends() {
    std::size_t kept = steps_.size();
    while (kept > 0 && steps_[kept - 1].leaves_scope()) --kept;
    if (kept == steps_.size() || !steps_[kept - 1].can_be_last_call()) return false;
    for (; steps_.size() > kept; steps_.pop_back()) unretracted_.insert(steps_.back().goal);
    return true;
  }

  // The leading steps that may run before a choice point is pushed: up to a cut, or the last test.
  std::size_t guard_length() const {
    const auto needs_choice = [](const Step& step) {
      return step.kind == K::Cut || step.kind == K::CallTerm;
    };
    if (job_.keeps_next_branch && std::any_of(steps_.begin(), steps_.end(), needs_choice)) return 0;
    std::size_t length = 0;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const Step& step = steps_[i];
      if (step.kind == K::Cut || step.kind == K::Refute) return i + 1;
      if (!step.is_inline()) break;
      if (step.is_test()) length = i + 1;
    }
    return length;
  }

  std::vector<HeadKey> keys() {
    std::vector<HeadKey> found;
    if (!job_.has_successor && job_.predicate->clauses.empty()) return found;
    for (const Expr* input : job_.head) terms_.add_keys(*input, found);
    return found;
  }

  // Its operand is twice the site, and one more at the entry.
  void note_clause(bool is_entry) {
    if (compiler_.is_observed())
      code_.emit({.op = Op::note_clause,
                  .c = 2 * job_.site + (is_entry ? 1U : 0U),
                  .term = address_term(job_.routine)});
  }

  void import_libraries() {
    for (const VariableId variable : job_.given) terms_.variable(variable);
    for (std::size_t i = job_.imports.size(); i-- > 0;)
      code_.emit({.op = Op::assume_library, .c = raw(job_.imports[i])});
  }

  void compile(const Step& step, bool is_last) {
    code_.begin_goal(step.goal != nullptr ? step.goal->place : front::Place{});
    switch (step.kind) {
      case K::Cut:
        return job_.keeps_next_branch ? code_.emit({.op = Op::cut, .a = cut_level()})
                                      : cut_to_barrier();
      case K::Refute: return cut_to_barrier();
      case K::Fail: return;
      case K::EnterPi: return enter_pi(step.goal->variable);
      case K::LeavePi: --terms_.pi_depth(); return code_.emit({Op::leave_pi});
      case K::Assume: return assume(*step.goal);
      case K::Retract: code_.emit({.op = Op::set_context, .a = contexts_.at(step.goal)}); return;
      case K::AllowWildcards: reaches_[step.goal] = code_.define({Op::allow_wildcards}); return;
      case K::RestoreReach: return code_.emit({.op = Op::set_reach, .a = reaches_.at(step.goal)});
      case K::Builtin: return call(compiler_.predicate(*step.goal->term), *step.goal->term, false);
      case K::Call: return call(compiler_.predicate(*step.goal->term), *step.goal->term, is_last);
      case K::CallTerm: return call_term(*step.goal->term, is_last);
      case K::Branch: return branch(*step.goal, is_last);
      default:
        compile_inline(step);
        if (!step.is_test()) let_goals_wake();
    }
  }

  void compile_inline(const Step& step) {
    const Expr& atom = *step.goal->term;
    const Expr& left = *atom.parts[2];
    const Expr& right = *atom.parts[3];
    if (step.kind == K::Unify) return terms_.unify(left, right);
    if (step.kind == K::Evaluate) return terms_.evaluate(left, right);
    if (step.kind != K::Differ)
      return terms_.compare(atom.head().constant(), left, right, step.kind == K::NegatedCompare);
    const ValueId first = code_.in_register(terms_.build(left));
    const ValueId second = code_.in_register(terms_.build(right));
    code_.emit({.op = Op::differ, .a = first, .b = second});
  }

  // Cuts.

  ValueId barrier() {
    if (!barrier_) barrier_ = code_.define_first(Op::get_barrier);
    return *barrier_;
  }

  // What a cut in the body goes back to.
  ValueId cut_level() {
    if (!job_.keeps_next_branch) return barrier();
    if (!choice_) choice_ = code_.define_first(Op::get_choice);
    return *choice_;
  }

  void cut_to_barrier() {
    code_.emit(has_called_ ? Operation{.op = Op::cut, .a = barrier()} : Operation{Op::neck_cut});
  }

  // Calls.

  std::vector<Operand> build_all(std::span<const Expr* const> terms, const Expr& atom) {
    std::vector<Operand> operands;
    operands.reserve(terms.size() + 2);
    const bool is_named = atom.head().kind == Expr::Kind::Constant;
    const std::size_t hidden = is_named ? program()[atom.head().constant()].hidden : 0;
    for (const Expr* term : terms) {
      const bool is_variable =
          term->is_wildcard() && program().is_plain_wildcard(atom, hidden + operands.size());
      operands.push_back(is_variable ? terms_.anonymous_variable() : terms_.build(*term));
    }
    return operands;
  }

  void emit_call(Op op, std::vector<Operand> arguments, const Predicate* predicate) {
    code_.call(op, std::move(arguments), predicate);
    has_called_ = true;
    if (op == Op::call || op == Op::call_goal) note_clause(false);
  }

  void call(const Predicate& predicate, const Expr& atom, bool is_last) {
    emit_call(is_last ? Op::execute : Op::call, build_all(compiler_.passing().inputs(atom), atom),
              &predicate);
  }

  void call_term(const Expr& goal, bool is_last) {
    const bool is_named = goal.head().kind == Expr::Kind::Constant;
    std::vector<Operand> arguments =
        build_all(goal.arguments().first(is_named ? 0 : goal.arguments().size()), goal);
    arguments.push_back(terms_.build(is_named ? goal : goal.head()));
    arguments.emplace_back(cut_level());
    emit_call(is_last ? Op::execute_goal : Op::call_goal, std::move(arguments), nullptr);
  }

  Routine* new_routine(const front::Place& place, const Predicate* predicate, bool is_branch) {
    Routine& routine = compiler_.space().routines.emplace_back();
    routine.place = place;
    routine.predicate = predicate;
    routine.is_branch = is_branch;
    return &routine;
  }

  void branch(const Goal& goal, bool is_last) {
    static constexpr Goal kTrue{Goal::Kind::All};
    const std::vector<VariableId>& shared = context_.sharing.of(goal);
    Predicate& predicate = compiler_.add_predicate({});
    predicate.arity = predicate.inputs = static_cast<std::uint32_t>(shared.size());
    const bool is_negation = goal.kind == Goal::Kind::Not;
    std::vector<const Goal*> bodies(goal.parts.begin(), goal.parts.end());
    if (is_negation) bodies.push_back(&kTrue);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      jobs_.push_back({.routine = new_routine(job_.routine->place, job_.routine->predicate, true),
                       .site = job_.site,
                       .body = bodies[i],
                       .received = shared,
                       .predicate = &predicate,
                       .has_successor = i + 1 < bodies.size(),
                       .is_negated = is_negation && i == 0,
                       .pi_depth = terms_.pi_depth(),
                       .keeps_next_branch = !goal.cuts_branches});
    }
    std::vector<Operand> arguments;
    arguments.reserve(shared.size());
    for (const VariableId variable : shared) arguments.emplace_back(terms_.variable(variable));
    emit_call(is_last ? Op::execute : Op::call, std::move(arguments), &predicate);
  }

  // Scopes.

  void enter_pi(VariableId variable) {
    ++terms_.pi_depth();
    const TypeId type = context_.types.local_type(context_.variables[front::index_of(variable)]);
    terms_.bind(variable,
                code_.define({.op = Op::enter_pi, .term = Term::local(Universe{0}, type)}));
  }

  void assume(const Goal& goal) {
    if (!unretracted_.contains(&goal)) contexts_[&goal] = code_.define({Op::get_context});
    if (goal.kind == Goal::Kind::AssumeTerm) {
      code_.emit({.op = Op::assume_term, .a = code_.in_register(terms_.build(*goal.term))});
    }
    for (std::size_t i = goal.clauses.size(); i-- > 0;) assume(goal.clauses[i]);
  }

  void assume(const front::Clause& clause) {
    const std::vector<VariableId>& captured = context_.sharing.of(clause);
    const auto position = [&](VariableId variable) -> std::optional<std::uint32_t> {
      const auto found = std::ranges::lower_bound(captured, variable);
      if (found == captured.end() || *found != variable) return std::nullopt;
      return static_cast<std::uint32_t>(found - captured.begin());
    };
    const auto source = [&](const Expr& term) {
      const bool is_variable = term.kind == Expr::Kind::Variable;
      return AssumedClause::Source{terms_.key(term),
                                   is_variable ? position(term.variable()) : std::nullopt};
    };
    const std::vector<const Expr*> head = compiler_.passing().inputs(*clause.head);
    AssumedClause& assumed = compiler_.space().assumed.emplace_back();
    if (clause.head->head().kind == Expr::Kind::Constant)
      assumed.predicate = &compiler_.predicate(*clause.head);
    assumed.head = assumed.predicate != nullptr ? AssumedClause::Source{assumed.predicate->key, {}}
                                                : source(clause.head->head());
    for (std::size_t i = 0; i < head.size() && i < AssumedClause::kKeys; ++i)
      assumed.keys.at(i) = source(*head[i]);
    assumed.outline = TermBuilder(compiler_.image(), [&](VariableId variable) {
                        const std::optional<std::uint32_t> found = position(variable);
                        return found ? Term::placeholder(*found) : kNoKey;
                      }).build(*clause.head);
    Routine* routine = new_routine(clause.place, assumed.predicate, false);
    assumed.routine = routine;
    assumed.source = &clause;
    if (compiler_.is_observed()) assumed.captured = captured;
    jobs_.push_back(
        {.routine = routine,
         .site = compiler_.last_routine_number(),
         .body = clause.body,
         .head = head,
         .received = captured,
         .modes = assumed.predicate != nullptr ? assumed.predicate->modes : front::Modes{}});

    for (const VariableId variable : captured) terms_.variable(variable);
    const Term header = Assumption::header(captured.size());
    const ValueId record = code_.define({.op = Op::put_node,
                                         .b = raw(Tag::Reference),
                                         .c = static_cast<std::uint32_t>(header.node_size()),
                                         .term = header});
    for (const VariableId variable : captured)
      code_.emit({.op = Op::set_value, .a = terms_.variable(variable)});
    code_.emit({.op = Op::assume, .a = record, .term = address_term(&assumed)});
  }

  Compiler& compiler_;
  const ClauseContext& context_;
  const Job& job_;
  std::deque<Job>& jobs_;
  std::vector<Step> steps_;
  Assembler code_;
  TermCompiler terms_;
  std::optional<ValueId> barrier_;
  std::optional<ValueId> choice_;
  bool has_called_ = false;
  // The assumptions before each `=>`, and the `=>` goals that never need them again.
  std::unordered_map<const Goal*, ValueId> contexts_;
  std::unordered_set<const Goal*> unretracted_;
  // The reach before each goal that is given wildcards.
  std::unordered_map<const Goal*, ValueId> reaches_;
};

// Jobs run in order, so the branches of a disjunction are added to their predicate in order.
void run_jobs(Compiler& compiler, const ClauseContext& context, const Job& first) {
  std::deque<Job> jobs;
  RoutineCompiler(compiler, context, first, jobs).run();
  for (; !jobs.empty(); jobs.pop_front())
    RoutineCompiler(compiler, context, jobs.front(), jobs).run();
}

}  // namespace

void compile_clause(Compiler& compiler, TermBuilder& statics, const front::Sentence& sentence,
                    const front::Clause& clause, Predicate& predicate, bool has_successor) {
  std::vector<VariableId> given;
  for (std::uint32_t i = 0; i < sentence.variables.size() && !sentence.imports.empty(); ++i) {
    const front::Variable& variable = sentence.variables[i];
    if (variable.type != nullptr && variable.clause_depth == 0 && !variable.is_bound_by_goal)
      given.push_back(VariableId{i});
  }
  const Sharing sharing(compiler.passing(), sentence.variables, clause, given);
  Routine& routine = compiler.space().routines.emplace_back();
  routine.place = clause.place;
  routine.predicate = &predicate;
  run_jobs(compiler,
           {statics, compiler.types(), sentence.variables, sharing,
            compiler.image().program.has_wildcards},
           {.routine = &routine,
            .site = compiler.last_routine_number(),
            .body = clause.body,
            .head = compiler.passing().inputs(*clause.head),
            .predicate = &predicate,
            .has_successor = has_successor,
            .imports = sentence.imports,
            .given = given,
            .modes = predicate.modes});
}

const Instruction* compile_query(Compiler& compiler, const front::Phrase& query) {
  TermBuilder statics(compiler.image());
  const Sharing sharing(compiler.passing(), query.variables, {nullptr, query.goal, query.place},
                        query.free);
  Routine& routine = compiler.space().routines.emplace_back();
  routine.place = query.place;
  run_jobs(
      compiler,
      {statics, compiler.types(), query.variables, sharing, compiler.image().program.has_wildcards},
      {.routine = &routine,
       .site = compiler.last_routine_number(),
       .body = query.goal,
       .received = query.free,
       .is_query = true});
  return routine.code.data();
}

}  // namespace lamprey
