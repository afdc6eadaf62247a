#include "lamprey/engine.hpp"

#include <fmt/format.h>

#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/frontend/catalogue.hpp"
#include "runtime/api/disassembler.hpp"
#include "runtime/api/session.hpp"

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
    front::Diagnostics diagnostics(options.all_warnings);
    const bool is_elpi =
        options.dialect ? options.dialect == Dialect::Elpi : path.extension() == ".elpi";
    auto loaded = std::make_unique<LoadedProgram>(
        front::LoadRequest{path, text, options.include_folders, foreign, options.sandbox, is_elpi,
                           options.defined},
        builtins, diagnostics);
    end_query();
    current = std::move(loaded);
    return publish(diagnostics);
  }

  LoadedProgram& program() {
    if (!current) load("<program>", "");
    return *current;
  }

  Session& start(LoadedProgram& on, std::string_view text, front::PhraseKind kind,
                 const StepWriter::Sink& on_step = {}) {
    end_query();
    session = std::make_shared<Session>(on, options, strategies.find(options.strategy),
                                        unread_input, text, kind, on_step);
    return *session;
  }

  Options options;
  StrategyRegistry strategies;
  std::vector<front::ForeignPredicate> foreign;
  std::vector<Builtin> builtins;
  std::string unread_input;
  std::unique_ptr<LoadedProgram> current;
  // The empty program that reduce() adds its constants to.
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
  return Query(parts_->start(parts_->program(), goal, front::PhraseKind::Query).shared_from_this());
}

std::string Engine::type_of(std::string_view term) {
  std::vector<Diagnostic> warnings;
  return parts_->program().read(term, front::PhraseKind::Term, warnings)->phrase.type_text;
}

Reduction Engine::reduce(std::string_view term, const StepWriter::Sink& on_step) {
  parts_->end_query();
  front::Diagnostics diagnostics;
  parts_->untyped = std::make_unique<LoadedProgram>(front::LoadRequest{"<program>", "", {}, {}},
                                                    std::vector<Builtin>{}, diagnostics);
  Session& session = parts_->start(*parts_->untyped, term, front::PhraseKind::Untyped, on_step);
  Reduction result{session.normal_form(), session.statistics()};
  parts_->end_query();
  return result;
}

std::string Engine::disassemble() {
  Session& session = parts_->start(parts_->program(), "true", front::PhraseKind::Query);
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

std::vector<Diagnostic> Engine::check_trace() {
  front::Frontend& frontend = parts_->program().frontend();
  std::vector<std::string> names = options().trace.value_or(std::vector<std::string>{});
  std::erase_if(names, [&](const std::string& name) { return is_predicate_name(frontend, name); });
  return no_predicate(frontend, names, front::Severity::Warning);
}

}  // namespace lamprey
