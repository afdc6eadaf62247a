#include "runtime/api/session.hpp"

#include <fmt/format.h>

#include <iostream>
#include <map>

namespace lamprey {
namespace {

// Code that was left half made would hold on to the memory that the next query needs to be read.
CompiledQuery compile_or_drop(CompiledProgram& program, const front::Phrase& query) {
  try {
    return program.compiler.compile(query);
  } catch (const front::AllowanceSpent&) {
    program.drop_query();
    throw;
  }
}

}  // namespace

Session::Session(LoadedProgram& program, const Options& options, const ReducerFactory& strategy,
                 std::string& unread_input, ReadPhrase read, const StepWriter::Sink& on_step)
    : options_(options),
      steps_([this](Term leaf) { return print(leaf); },
             [this](const RuleStep& step) { step_cells_.add(step); }),
      step_cells_(on_step),
      host_{options_,
            program.frontend(),
            {options.input != nullptr ? *options.input : std::cin, unread_input,
             options.output != nullptr ? *options.output : std::cout,
             options.errors != nullptr ? *options.errors : std::cerr},
            [this, &program](std::size_t number, std::span<const Term> arguments) {
              return call_foreign(program.builtin(number), arguments);
            },
            on_step ? &steps_ : nullptr},
      warnings_(std::move(read.warnings)),
      phrase_(std::move(read.owned)) {
  const front::Phrase& phrase = phrase_->phrase;
  const bool is_query = phrase.goal != nullptr;
  std::vector<bool> is_kept;
  for (const front::VariableId variable : phrase.free) {
    const std::string_view name = phrase.variables[front::index_of(variable)].name;
    const bool is_shown = !name.starts_with('_');
    is_kept.push_back(is_shown || (options_.trace && name != "_"));
    if (is_shown) shown_.push_back(kept_.size());
    if (is_kept.back()) kept_.emplace_back(name);
    taken_.emplace(name);
  }
  compiled_ = &program.compiled(options_, is_query ? &phrase : nullptr);
  compiled_->drop_query();
  const CompiledQuery compiled = is_query ? compile_or_drop(*compiled_, phrase) : CompiledQuery{};
  Machine::link(compiled_->image.query_code);
  machine_.reset(new (image()) Machine(host_, image(), compiled_->compiler.passing(),
                                       compiled_->index, strategy));
  if (is_query) {
    machine_->start(compiled, is_kept);
  } else {
    machine_->start_term(phrase.place);
  }
  machine_->builtins().printer().name_variables_by([this](const Term* variable) -> std::string {
    const std::span<const Term> roots = machine_->variables();
    for (std::size_t i = 0; i < roots.size(); ++i) {
      if (deref(roots[i]) == Term::pointer(variable)) return kept_[i];
    }
    return "";
  });
}

// Times work on the machine. An exception ends the query, since it may leave any work half done.
// Inside a built-in of the embedding program, the call that is already guarded does both.
template <typename Work>
auto Session::guarded(const Work& work) {
  if (is_busy_) return work();
  const auto started = std::chrono::steady_clock::now();
  const auto finish = [&] {
    spent_ += std::chrono::steady_clock::now() - started;
    is_busy_ = false;
  };
  is_busy_ = true;
  image().heap.watchdog().resume(spent_);
  try {
    try {
      auto result = work();
      finish();
      return result;
    } catch (...) {
      machine_->rethrow_with_place();
    }
  } catch (...) {
    finish();
    close();
    throw;
  }
}

bool Session::next() {
  if (is_busy_) throw std::logic_error("a built-in cannot run its own query");
  if (!machine_) return false;
  ++epoch_;
  names_.clear();
  last_invented_ = 0;
  const bool is_first = !has_answer_;
  has_answer_ = guarded([&] {
    const Search& search = machine_->search();
    try {
      const bool found = machine_->next();
      if (found) name_variables(machine_->variables());
      if (!found && is_first) {
        note_search(search.dropped_at(), "a cut dropped its other unifiers");
        note_search(search.cut_short_at(), "reached --huet-depth");
      }
      return found;
    } catch (const LimitError&) {
      note_search(search.open_at(), "had not ended");
      throw;
    } catch (const front::AllowanceSpent& spent) {
      // The program has read a term. To let that goal fail would give wrong answers.
      throw LimitError(Limit::Memory, fmt::format("{} in a term that was read; {}", spent.what(),
                                                  load_limit(options_).hint));
    } catch (const Stopped& stopped) {
      halted_ = stopped.halts;
      machine_->builtins().streams().flush_files();
      return false;
    }
  });
  if (!has_answer_) close();
  return has_answer_;
}

void Session::note_search(const Instruction* started_at, std::string_view what_happened) {
  if (started_at == nullptr || options_.unification != Unification::Huet) return;
  notes_.push_back({false, machine_->place_at(started_at),
                    fmt::format("Huet's search began here, and {}", what_happened),
                    "      = a program that was written for Teyjus 2 may need --unify late\n"});
}

bool Session::call_foreign(const Engine::Builtin& builtin, std::span<const Term> arguments) {
  Call call(*this, arguments);
  const bool succeeded = builtin(call);
  ++epoch_;
  names_.clear();
  return succeeded;
}

void Session::close() {
  if (!machine_) return;
  final_statistics_ = statistics();
  was_cut_short_ = was_cut_short();
  has_answer_ = false;
  ++epoch_;
  machine_.reset();
  compiled_->drop_query();
}

Statistics Session::statistics() {
  if (!machine_) return final_statistics_;
  Statistics result = machine_->statistics();
  result.seconds = spent_.count();
  return result;
}

void Session::require_answer() const {
  if (!has_answer_ || is_busy_) throw std::logic_error("the query has no answer at present");
}

// An unbound variable keeps its name in the query, or takes the first name that stands for it.
void Session::name_variables(std::span<const Term> variables) {
  for (const std::size_t i : shown_) {
    const Term value = deref(variables[i]);
    if (is_variable(value) && seat_of(value.target()) == variables[i].target())
      names_[value.target()] = kept_[i];
  }
  for (const std::size_t i : shown_) {
    const Term value = expanded_variable(machine_->unifier().store().normalize(variables[i]));
    if (!value.is_nothing()) names_.try_emplace(value.target(), kept_[i]);
  }
}

std::string Session::name_of(Term* variable) {
  std::string& name = names_[variable];
  while (name.empty()) {
    name = fmt::format("_T{}", ++last_invented_);
    if (taken_.contains(name)) name.clear();
  }
  return name;
}

Term Session::normalize(Term term) {
  return guarded([&] { return machine_->unifier().store().reducer.head_normalize(term); });
}

std::string Session::print(Term term) {
  const Printer::Style style{[this](Term* variable) { return name_of(variable); }, &taken_};
  return guarded([&] { return machine_->builtins().printer().print(term, style); });
}

PrintedTerm Session::print_part(Answer& answer, Term term, const AnswerStyle& style,
                                bool number_locals) {
  PrintedTerm printed;
  const Printer::Style printing{
      .variable = [this](Term* variable) { return name_of(variable); },
      .taken = &taken_,
      .number_locals = number_locals,
      .most_bytes = style.most_bytes,
      .bracket_lists = style.bracket_lists,
      .variable_extents = style.with_shape ? &printed.variables : nullptr};
  std::string& text = printed.text;
  text = guarded([&] { return machine_->builtins().printer().print(term, printing); });
  if (text.size() <= style.most_bytes) return printed;
  answer.is_abridged = true;
  // Half a name or number would read as another.
  const std::size_t space = text.rfind(' ', style.most_bytes);
  std::size_t end = space < text.size() && space > style.most_bytes / 2 ? space : style.most_bytes;
  while (end > 0 && front::utf8_length(std::string_view(text).substr(end)) == 0) --end;
  text.replace(end, std::string::npos, " ...");
  return printed;
}

Answer Session::answer(const AnswerStyle& style) {
  require_answer();
  Answer answer;
  AnswerShape shape;
  for (const std::size_t i : shown_) {
    PrintedTerm value = print_part(answer, machine_->variables()[i], style);
    if (style.with_shape) shape.add(value);
    answer.bindings.push_back({kept_[i], std::move(value.text)});
  }
  add_constraints(answer, style, shape);
  add_suspended(answer, style, shape);
  answer.shape = shape.take();
  return answer;
}

void Session::add_constraints(Answer& answer, const AnswerStyle& style, AnswerShape& shape) {
  WaitingPairs& waiting = machine_->unifier().store().waiting;
  std::set<std::pair<std::string, std::string>> seen;
  for (const WaitingPairs::List* pairs : {&waiting.flex_rigid(), &waiting.flex_flex()}) {
    // They are shown in the order in which they last came to wait, whatever their ages.
    std::map<Stamp, const WaitingPair*> by_birth;
    for (const WaitingPair& pair : *pairs) by_birth.emplace(pair.born, &pair);
    for (const auto& [born, pair] : by_birth) {
      const PrintedTerm left = print_part(answer, pair->flexible, style);
      const PrintedTerm right = print_part(answer, pair->other, style);
      if (left.text == right.text || !seen.insert(std::minmax(left.text, right.text)).second)
        continue;
      answer.constraints.push_back({left.text, right.text, pair->is_flex_rigid});
      if (!style.with_shape) continue;
      shape.add(left);
      shape.add(right);
    }
  }
}

void Session::add_suspended(Answer& answer, const AnswerStyle& style, AnswerShape& shape) {
  Constraints* constraints = machine_->constraints();
  if (constraints == nullptr) return;
  const auto text_of = [&](Term term) {
    PrintedTerm printed =
        term.is_nothing() ? PrintedTerm{"_", {}} : print_part(answer, term, style, true);
    if (style.with_shape) shape.add(printed);
    return std::move(printed.text);
  };
  for (const Constraints::Waiting& waiting : guarded([&] { return constraints->waiting(); })) {
    Answer::Suspended shown{text_of(waiting.goal), {}, {}};
    for (const Term key : waiting.keys) shown.keys.push_back(text_of(key));
    for (const Term head : waiting.assumed) shown.assumed.push_back(text_of(head));
    answer.suspended.push_back(std::move(shown));
  }
}

Value Session::value(std::string_view variable) {
  require_answer();
  const auto found =
      std::ranges::find_if(shown_, [&](std::size_t i) { return kept_[i] == variable; });
  if (found == shown_.end())
    throw std::out_of_range(fmt::format("the answer has no variable '{}'", variable));
  return wrap(machine_->variables()[*found]);
}

std::string Session::normal_form() {
  const front::Phrase& phrase = phrase_->phrase;
  const BuiltPhrase built = guarded([&] { return build_phrase(image(), phrase, Universe{0}); });
  for (const front::VariableId variable : phrase.free) {
    const std::string_view name = phrase.variables[front::index_of(variable)].name;
    if (name != "_") names_.try_emplace(built.variables[front::index_of(variable)].target(), name);
  }
  take_names_of_constants(*phrase.term);
  step_cells_.start(image().heap);
  const Printer::Collection collection{
      [this] { return machine_->is_collection_due(); },
      [this](std::span<Term> unprinted) { collect_while_printing(unprinted); }};
  const Printer::Style style{.variable = [this](Term* variable) { return name_of(variable); },
                             .taken = &taken_,
                             .with_lambdas = options_.notation == Notation::Lambda,
                             .collection = &collection};
  std::string text;
  try {
    text = guarded([&] { return machine_->builtins().printer().print(built.term, style); });
  } catch (const LimitError&) {
    step_cells_.flush();
    throw;
  }
  step_cells_.flush();
  return text;
}

// In a bare term, a constant may have any name that the printer would give to a bound variable.
void Session::take_names_of_constants(const front::Expr& term) {
  for (std::vector<const front::Expr*> unvisited{&term}; !unvisited.empty();) {
    const front::Expr& part = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), part.parts.begin(), part.parts.end());
    if (part.kind == front::Expr::Kind::Constant)
      taken_.emplace(image().program[part.constant()].name);
  }
}

// What has been printed is garbage. Variables are named by their addresses, which change.
void Session::collect_while_printing(std::span<Term> unprinted) {
  std::vector<Term> roots(unprinted.begin(), unprinted.end());
  std::vector<std::string> names;
  for (auto& [variable, name] : std::exchange(names_, {})) {
    roots.push_back(Term::pointer(variable));
    names.push_back(std::move(name));
  }
  machine_->collect(roots);
  std::copy_n(roots.begin(), unprinted.size(), unprinted.begin());
  for (std::size_t i = 0; i < names.size(); ++i)
    names_[roots[unprinted.size() + i].target()] = std::move(names[i]);
}

}  // namespace lamprey
