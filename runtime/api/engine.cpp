#include "lamprey/engine.hpp"

#include <fmt/format.h>

#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/frontend/catalogue.hpp"
#include "runtime/api/disassembler.hpp"
#include "runtime/api/session.hpp"
#include "runtime/api/term_file.hpp"

namespace lamprey {
namespace {

std::string first_error(const std::vector<Diagnostic>& diagnostics) {
  const auto first = std::find_if(diagnostics.begin(), diagnostics.end(),
                                  [](const Diagnostic& d) { return d.is_error; });
  if (first == diagnostics.end()) return "refused";
  return first->place.empty() ? first->message : first->place + ": " + first->message;
}

std::vector<Diagnostic> no_predicate(front::Frontend& frontend, std::span<const std::string> names,
                                     front::Severity severity) {
  front::Diagnostics diagnostics;
  for (const std::string& name : names) {
    diagnostics.add(severity, {}, fmt::format("there is no predicate {}", front::in_quotes(name)),
                    similar_name(frontend, name));
  }
  return publish(diagnostics);
}

// For Options::strict.
void refuse_warnings(std::vector<Diagnostic> warnings) {
  if (warnings.empty()) return;
  for (Diagnostic& warning : warnings) warning.is_error = true;
  warnings.front().detail += "      = --strict makes each warning an error\n";
  throw SourceError(std::move(warnings));
}

}  // namespace

std::string_view version() { return LAMPREY_VERSION; }

std::string printable(std::string_view text) { return front::printable(text); }

bool is_complete(std::string_view text) {
  std::size_t scanned = 0;
  return front::find_full_stop(text, scanned).has_value();
}

SourceError::SourceError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(first_error(diagnostics)),
      diagnostics_(std::make_shared<const std::vector<Diagnostic>>(std::move(diagnostics))) {}

bool Query::next() { return session_->next(); }
bool Query::may_have_more() const { return session_->may_have_more(); }
Answer Query::answer() { return session_->answer({}); }
Answer Query::answer(const AnswerStyle& style) { return session_->answer(style); }
Value Query::value(std::string_view variable) { return session_->value(variable); }
bool Query::was_cut_short() const { return session_->was_cut_short(); }
bool Query::halted() const { return session_->halted(); }
const std::vector<Diagnostic>& Query::warnings() const { return session_->warnings(); }
const std::vector<Diagnostic>& Query::notes() const { return session_->notes(); }
Statistics Query::statistics() const { return session_->statistics(); }

struct Engine::Parts {
  explicit Parts(Options options) : options(std::move(options)) {}
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;
  ~Parts() {
    if (session) session->close();
  }

  void end_query() {
    if (session && session->is_busy())
      throw std::logic_error("a built-in cannot use its own engine");
    if (session) std::exchange(session, nullptr)->close();
  }

  std::vector<Diagnostic> load(const std::filesystem::path& path,
                               std::optional<std::string_view> text) {
    front::Diagnostics diagnostics(options.all_warnings || options.strict);
    const bool is_elpi =
        options.dialect ? options.dialect == Dialect::Elpi : front::has_extension(path, ".elpi");
    const front::LoadRequest request{path,
                                     text,
                                     options.include_folders,
                                     foreign,
                                     options.sandbox,
                                     is_elpi,
                                     options.defined,
                                     load_limit(options)};
    auto loaded = within_load_limit(
        [&] { return std::make_unique<LoadedProgram>(request, builtins, diagnostics); });
    if (options.strict) refuse_warnings(publish(diagnostics));
    end_query();
    current = std::move(loaded);
    return publish(diagnostics);
  }

  LoadedProgram& program() {
    if (!current) load("<program>", "");
    current->set_limit(options);
    return *current;
  }

  // Its constants are those of the terms so far. Each new one has it compiled again, so it is
  // replaced before it grows large.
  LoadedProgram& program_for_terms() {
    constexpr std::size_t kMostConstants = 4096;
    end_query();
    if (!untyped || untyped->frontend().program().constants.size() > kMostConstants) {
      front::Diagnostics diagnostics;
      untyped = std::make_unique<LoadedProgram>(front::LoadRequest{"<program>", "", {}, {}},
                                                std::vector<Builtin>{}, diagnostics);
    }
    untyped->set_limit(options);
    return *untyped;
  }

  Session& start(LoadedProgram& on, ReadPhrase phrase, const StepWriter::Sink& on_step = {}) {
    session = within_load_limit([&] {
      return std::make_shared<Session>(on, options, strategies.find(options.strategy), unread_input,
                                       std::move(phrase), on_step);
    });
    return *session;
  }

  Session& start_query(std::string_view goal) {
    end_query();
    ReadPhrase query = program().read(goal, front::PhraseKind::Query);
    if (options.strict) refuse_warnings(query.warnings);
    return start(program(), std::move(query));
  }

  Reduction reduce(LoadedProgram& on, ReadPhrase term, const StepWriter::Sink& on_step) {
    Session& reduction = start(on, std::move(term), on_step);
    Reduction result{reduction.normal_form(), reduction.statistics()};
    end_query();
    return result;
  }

  Options options;
  StrategyRegistry strategies;
  std::vector<front::ForeignPredicate> foreign;
  std::vector<Builtin> builtins;
  std::string unread_input;
  std::unique_ptr<LoadedProgram> current;
  std::unique_ptr<LoadedProgram> untyped;
  std::shared_ptr<Session> session;
};

Engine::Engine(Options options) : parts_(std::make_unique<Parts>(std::move(options))) {}
Engine::~Engine() = default;
Engine::Engine(Engine&& other) noexcept = default;
Engine& Engine::operator=(Engine&& other) noexcept = default;

Options& Engine::options() { return parts_->options; }
StrategyRegistry& Engine::strategies() { return parts_->strategies; }

void Engine::define(std::string name, std::string type, Builtin builtin) {
  parts_->foreign.push_back({std::move(name), std::move(type)});
  parts_->builtins.push_back(std::move(builtin));
}

std::vector<Diagnostic> Engine::load_file(const std::filesystem::path& path) {
  return parts_->load(path, std::nullopt);
}

std::vector<Diagnostic> Engine::load_string(std::string_view text, std::string name) {
  return parts_->load(std::move(name), text);
}

Query Engine::query(std::string_view goal) {
  return Query(parts_->start_query(goal).shared_from_this());
}

std::string Engine::type_of(std::string_view term) {
  return parts_->program().read(term, front::PhraseKind::Term).owned->phrase.type_text;
}

Reduction Engine::reduce(std::string_view term, const StepWriter::Sink& on_step) {
  LoadedProgram& program = parts_->program_for_terms();
  return parts_->reduce(program, program.read(term, front::PhraseKind::Untyped), on_step);
}

Reduction Engine::reduce(const TermFile& file, std::size_t number,
                         const StepWriter::Sink& on_step) {
  LoadedProgram& program = parts_->program_for_terms();
  const TermFile::Contents& terms = *file.contents_;
  try {
    return parts_->reduce(program, program.read_from(terms.source, terms.starts.at(number)),
                          on_step);
  } catch (const LimitError& error) {
    throw LimitError(error.limit(), error.what(), file.place(number));
  }
}

std::string Engine::with_value(std::string_view goal, std::string_view variable,
                               std::int64_t value) {
  parts_->end_query();
  front::Diagnostics diagnostics;
  std::string text = within_load_limit([&] {
    return parts_->program().frontend().with_value(
        "<query>", goal, variable, value < 0 ? fmt::format("({})", value) : std::to_string(value),
        diagnostics);
  });
  if (diagnostics.has_errors()) throw SourceError(publish(diagnostics));
  return text;
}

std::string Engine::disassemble() {
  Session& session = parts_->start_query("true");
  return lamprey::disassemble(session.image(), session.machine().builtins().printer());
}

void Engine::discard_input() { parts_->unread_input.clear(); }

bool Engine::is_complete(std::string_view text) {
  return parts_->program().frontend().is_complete(text);
}

std::vector<std::string> Engine::names() { return parts_->program().frontend().visible_names(); }

std::vector<Description> Engine::descriptions() {
  front::Frontend& frontend = parts_->program().frontend();
  std::vector<Description> all;
  for (const std::string& name : names()) {
    if (const auto type = front::declared_type(frontend, name))
      all.push_back({Description::Origin::Program, name, *type, ""});
  }
  const auto add = [&](Description::Origin origin, std::string_view name, std::string_view type,
                       std::string_view text) {
    all.push_back({origin, std::string(name), std::string(type), std::string(text)});
  };
  const std::vector<front::Offer> offers = frontend.offers();
  for (const front::Offer& offer : offers) {
    if (offer.is_builtin) add(Description::Origin::Builtin, offer.name, offer.type, offer.help);
  }
  for (const auto& [name, type] : parts_->foreign)
    add(Description::Origin::Builtin, name, type, "");
  for (const front::Offer& offer : offers) {
    if (!offer.is_builtin) add(Description::Origin::Library, offer.name, offer.type, offer.help);
  }
  return all;
}

std::string Engine::listing(std::string_view predicate) {
  front::Frontend& frontend = parts_->program().frontend();
  if (const std::optional<std::string> text = front::listing(frontend, predicate)) return *text;
  throw SourceError(
      no_predicate(frontend, std::array{std::string(predicate)}, front::Severity::Error));
}

std::vector<ClauseSite> Engine::clause_sites(std::string_view predicate) {
  const front::Program& program = parts_->program().frontend().program();
  std::vector<ClauseSite> sites;
  for (const front::Clause* clause : front::own_clauses(program, predicate)) {
    const front::Source& source = *clause->place.source;
    const front::Expr& head = *clause->head;
    sites.push_back({source.name(), source.line_at(clause->place.offset).number,
                     head.arguments().size() - program[head.head().constant()].hidden});
  }
  return sites;
}

std::vector<Diagnostic> Engine::check_trace() {
  front::Frontend& frontend = parts_->program().frontend();
  std::vector<std::string> names = options().trace.value_or(std::vector<std::string>{});
  std::erase_if(names, [&](const std::string& name) { return is_predicate_name(frontend, name); });
  return no_predicate(frontend, names, front::Severity::Warning);
}

}  // namespace lamprey
