#include "parser/frontend/frontend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "parser/check/inference.hpp"
#include "parser/check/resolver.hpp"
#include "parser/dialects/elpi/lexer.hpp"
#include "parser/dialects/lambda/let.hpp"
#include "parser/dialects/lambda/scanner.hpp"
#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/modules/elpi/loader.hpp"
#include "parser/modules/elpi/needs.hpp"
#include "parser/modules/loader.hpp"
#include "parser/syntax/habits.hpp"

namespace lamprey::front {
namespace {

// Takes the token at which the parser of terms has stopped.
void expect_end(const Token* next) {
  if (next->kind == TokenKind::Stop) ++next;
  if (next->kind != TokenKind::End) {
    if (const auto refusal = binder_without_backslash(next[-2].place)) throw Refusal(*refusal);
    throw Refusal(next->place,
                  fmt::format("expected nothing after the '.', found {}", next->describe()));
  }
}

// The offsets at which the source names that free variable of the draft.
std::set<std::uint32_t> occurrences(Draft& draft, const Source& source, std::string_view variable) {
  std::set<std::uint32_t> offsets;
  for (std::vector<const Node*> unvisited{draft.root}; !unvisited.empty();) {
    const Node& node = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), node.parts.begin(), node.parts.end());
    if (node.kind == Node::Kind::Variable && draft[node.variable].is_free &&
        node.place.source == &source && node.place.text() == variable)
      offsets.insert(node.place.offset);
  }
  return offsets;
}

// While it lives, a name that the scope lacks is sought in the library, unless that is null.
class LibraryAccess {
 public:
  LibraryAccess(Scope& scope, StandardLibrary* library) : scope_(scope) {
    scope.provider = library;
  }
  ~LibraryAccess() { scope_.provider = nullptr; }
  LibraryAccess(const LibraryAccess&) = delete;
  LibraryAccess& operator=(const LibraryAccess&) = delete;

 private:
  Scope& scope_;
};

}  // namespace

Frontend::Frontend(const LoadRequest& request, Diagnostics& diagnostics)
    : prelude_(make_prelude({program_, arena_}, request.foreign, primitives_, diagnostics)),
      library_(program_, arena_, primitives_) {
  primitives_.prelude = untyped_scope_.prelude = &prelude_;
  program_.allowance->set_limit(request.memory);
  Files files(request.folders, program_.allowance, diagnostics);
  if (request.is_confined) files.confine_to(request.path);
  if (request.is_elpi) {
    elpi_ = std::make_unique<ElpiLoader>(SymbolTable{program_, arena_}, primitives_);
    diagnostics.attempt(
        [&] { elpi_->load(request.path, request.text, files, request.flags, diagnostics); });
    return;
  }
  prelude_.hidden_names = std::bind_front(&HiddenNames::explain, &hidden_names_);
  diagnostics.attempt([&] {
    const Module top = request.text ? files.module_from_text(request.path.string(), *request.text)
                                    : files.open_module(request.path, {});
    query_scope_ =
        Loader(files, prelude_, {program_, arena_, &library_}, hidden_names_, diagnostics)
            .load(top);
  });
  units_ = files.take_units();
  library_.respect_private_names();
  query_scope_.provider = nullptr;
  std::erase_if(query_scope_.constants, [](const auto& entry) { return !entry.second.is_global; });
  std::erase_if(query_scope_.kinds, [](const auto& entry) { return !entry.second.is_global; });
}

Frontend::~Frontend() = default;

const Scope& Frontend::query_scope() const { return elpi_ ? elpi_->scope() : query_scope_; }

const ConstantEntry* Frontend::library_constant(std::string_view name) {
  return elpi_ ? nullptr : library_.constant(name);
}

std::vector<Offer> Frontend::offers() {
  std::vector<Offer> all;
  if (elpi_) {
    for (const elpi::Declared& declared : elpi_->library_text().declarations) {
      const ConstantEntry* entry = query_scope().prelude->find_constant(declared.name);
      if (declared.sort == elpi::Declared::Sort::Constant && !elpi::is_helper(declared.name)) {
        all.push_back({!declared.name.starts_with("std."), declared.name,
                       TypePrinter(program_)(entry->scheme.type), declared.comment()});
      }
    }
    return all;
  }
  for (const Builtin& row : kBuiltins) {
    if (!row.help.empty()) all.push_back({true, row.name, std::string(row.type), row.help});
  }
  for (const auto& offer : library_.offers())
    all.push_back({false, offer.name, std::string(offer.type), offer.help});
  return all;
}

bool Frontend::is_complete(std::string_view text) const {
  std::size_t scanned = 0;
  return elpi_ ? elpi::has_full_stop(text) : find_full_stop(text, scanned).has_value();
}

std::vector<std::string> Frontend::visible_names() {
  std::vector<std::string> names;
  if (!elpi_) {
    for (const std::string_view name : library_.constant_names()) names.emplace_back(name);
  }
  for (const Scope* scope = &query_scope(); scope != nullptr; scope = scope->prelude) {
    for (const auto& [name, entry] : scope->constants) {
      if (!elpi::is_helper(name)) names.emplace_back(name);
    }
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

std::optional<ConstantId> Frontend::find(std::string_view name) const {
  const ConstantEntry* entry = query_scope().find_constant(name);
  return entry != nullptr ? std::optional(entry->id) : std::nullopt;
}

std::unique_ptr<OwnedPhrase> Frontend::read(std::string name, std::string_view text,
                                            PhraseKind kind, Diagnostics& diagnostics) {
  auto result = std::make_unique<OwnedPhrase>(std::move(name), text, program_.allowance);
  const WorkSite site(program_.allowance, {&result->source});
  const LibraryAccess access(query_scope_, kind != PhraseKind::Input ? &library_ : nullptr);
  diagnostics.attempt([&] {
    Draft draft(program_.allowance);
    Type* type = kind == PhraseKind::Untyped
                     ? read_untyped(result->source, std::nullopt, draft, diagnostics)
                     : read_typed(result->source, kind, draft, diagnostics);
    elaborate(draft, type, kind, *result, diagnostics);
  });
  if (diagnostics.has_errors()) return nullptr;
  return result;
}

std::unique_ptr<OwnedPhrase> Frontend::read_from(const Source& file, std::uint32_t offset,
                                                 Diagnostics& diagnostics) {
  auto result = std::make_unique<OwnedPhrase>(file.name(), "", program_.allowance);
  const WorkSite site(program_.allowance, {&file, offset});
  diagnostics.attempt([&] {
    Draft draft(program_.allowance);
    elaborate(draft, read_untyped(file, offset, draft, diagnostics), PhraseKind::Untyped, *result,
              diagnostics);
  });
  if (diagnostics.has_errors()) return nullptr;
  return result;
}

std::string Frontend::with_value(std::string name, std::string_view query,
                                 std::string_view variable, std::string_view value,
                                 Diagnostics& diagnostics) {
  const Source source(std::move(name), query);
  std::string text;
  const WorkSite site(program_.allowance, {&source});
  const LibraryAccess access(query_scope_, &library_);
  diagnostics.attempt([&] {
    Draft draft(program_.allowance);
    if (read_typed(source, PhraseKind::Query, draft, diagnostics) == nullptr) return;
    std::size_t copied = 0;
    for (const std::uint32_t offset : occurrences(draft, source, variable)) {
      text.append(source.text().substr(copied, offset - copied)).append(value);
      copied = offset + variable.size();
    }
    if (copied == 0) {
      throw Refusal({&source, 0, static_cast<std::uint32_t>(source.text().size())},
                    fmt::format("the goal has no free variable {}", in_quotes(variable)));
    }
    text += source.text().substr(copied);
  });
  return text;
}

// Every name becomes a constant, which a binder may hide.
TermSyntax* Frontend::parse_untyped(const std::vector<Token>& tokens, Arena& arena) {
  const Scheme scheme{prelude_.kinds.at("o").definition};
  for (const Token& token : tokens) {
    if (token.kind != TokenKind::Name || untyped_scope_.constants.contains(token.text())) continue;
    const std::string_view name = arena_.copy(token.text());
    const ConstantId id = SymbolTable{program_, arena_}.add_constant(token.place, {name}, scheme);
    untyped_scope_.constants[name] = {id, scheme, {}, true, {}};
  }
  const Token* next = tokens.data();
  TermSyntax* term = parse_in_scope(next, untyped_scope_, arena);
  expect_end(next);
  return term;
}

// Null unless the text is a term of λProlog, and has no `let`.
TermSyntax* Frontend::parse_as_prolog(const Source& source, Arena& arena) {
  TermSyntax* term = nullptr;
  Diagnostics trial;
  const std::vector<Token> tokens = tokenize(source, arena.account(), trial);
  if (!trial.has_errors() && !lambda::has_let(tokens))
    trial.attempt([&] { term = parse_untyped(tokens, arena); });
  return term;
}

// A term of a file has an offset. Null after an error.
Type* Frontend::read_untyped(const Source& source, std::optional<std::uint32_t> offset,
                             Draft& draft, Diagnostics& diagnostics) {
  TermSyntax* term = offset ? nullptr : parse_as_prolog(source, draft.arena);
  if (term == nullptr) {
    const std::vector<Token> tokens = lambda::scan_term(
        source, offset.value_or(0), offset ? lambda::Layout::Lines : lambda::Layout::Whole,
        draft.arena.account(), diagnostics);
    if (diagnostics.has_errors()) return nullptr;
    term = parse_untyped(tokens, draft.arena);
    lambda::make_lets_redexes(*term, draft.arena);
  }
  resolve_names(*term, untyped_scope_, draft);
  return erase_types(draft, draft.arena.make(Type{}));
}

// Null after an error.
Type* Frontend::read_typed(const Source& source, PhraseKind kind, Draft& draft,
                           Diagnostics& diagnostics) {
  if (elpi_) {
    return elpi_->read_phrase(source,
                              kind == PhraseKind::Query ? elpi::Reading::Goal : elpi::Reading::Term,
                              kind == PhraseKind::Input, draft, diagnostics);
  }
  const std::vector<Token> tokens =
      tokenize(source, draft.arena.account(), diagnostics, kind == PhraseKind::Input);
  if (diagnostics.has_errors()) return nullptr;
  const Token* next = tokens.data();
  read_draft(next, query_scope_, draft, true);
  if (kind == PhraseKind::Input && next->kind != TokenKind::Stop)
    throw Refusal(next->place, "a term that is read must end in '.'");
  expect_end(next);
  if (kind != PhraseKind::Input) check_variables(draft, true, diagnostics);
  return infer_types(draft, query_scope_, program_, kind == PhraseKind::Query);
}

// It does nothing if there is no type, as after an error.
void Frontend::elaborate(Draft& draft, Type* type, PhraseKind kind, OwnedPhrase& result,
                         Diagnostics& diagnostics) {
  if (type == nullptr) return;
  Phrase& phrase = result.phrase;
  phrase.place = draft.root->place;
  for (std::uint32_t i = 0; i < draft.variables.size(); ++i) {
    // Not those of a macro.
    const DraftVariable& variable = draft.variables[i];
    if (variable.is_free && variable.place.source == &result.source)
      phrase.free.push_back(VariableId{i});
  }
  Elaborator elaborator(draft, program_, result.arena, diagnostics, nullptr);
  if (kind == PhraseKind::Query) {
    phrase.goal = elaborator.goal(draft.root);
    if (elpi_) note_wildcards({nullptr, phrase.goal, phrase.place}, program_);
  } else {
    phrase.term = elaborator.term(draft.root);
    phrase.type = elaborator.type(elpi_ ? primitives_.kinds.at("any").definition : type);
    phrase.type_text = TypePrinter(program_)(type);
  }
  phrase.variables = elaborator.variables();
}

}  // namespace lamprey::front
