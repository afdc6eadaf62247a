#include "parser/frontend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/check/inference.hpp"
#include "parser/check/resolver.hpp"
#include "parser/modules/loader.hpp"
#include "parser/teyjus/lexer.hpp"

namespace lamprey::front {

Frontend::Frontend(const LoadRequest& request, Diagnostics& diagnostics)
    : prelude_(make_prelude({program_, arena_}, request.foreign, primitives_, diagnostics)),
      library_(program_, arena_, primitives_) {
  primitives_.prelude = &prelude_;
  Files files(request.folders, diagnostics);
  if (request.is_confined) files.confine_to(request.path);
  diagnostics.attempt([&] {
    const Module top = request.text ? files.module_from_text(request.path.string(), *request.text)
                                    : files.open_module(request.path, {});
    query_scope_ = Loader(files, prelude_, {program_, arena_, &library_}, diagnostics).load(top);
  });
  units_ = files.take_units();
  library_.respect_private_names();
  query_scope_.provider = nullptr;
  std::erase_if(query_scope_.constants, [](const auto& entry) { return !entry.second.is_global; });
  std::erase_if(query_scope_.kinds, [](const auto& entry) { return !entry.second.is_global; });
}

std::vector<std::string> Frontend::visible_names() {
  const std::vector<std::string_view> offered = library_.constant_names();
  std::vector<std::string> names(offered.begin(), offered.end());
  for (const Scope* scope : {&query_scope_, &prelude_}) {
    for (const auto& [name, entry] : scope->constants) names.emplace_back(name);
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

std::optional<ConstantId> Frontend::find(std::string_view name) const {
  const ConstantEntry* entry = query_scope_.find_constant(name);
  return entry != nullptr ? std::optional(entry->id) : std::nullopt;
}

std::unique_ptr<OwnedPhrase> Frontend::read(std::string name, std::string_view text,
                                            PhraseKind kind, Diagnostics& diagnostics) {
  auto result = std::make_unique<OwnedPhrase>(std::move(name), text);
  const std::vector<Token> tokens =
      tokenize(result->source, diagnostics, kind == PhraseKind::Input);
  query_scope_.provider = kind != PhraseKind::Input ? &library_ : nullptr;
  if (!diagnostics.has_errors())
    diagnostics.attempt([&] { read_phrase(*result, tokens, kind, diagnostics); });
  query_scope_.provider = nullptr;
  if (diagnostics.has_errors()) return nullptr;
  return result;
}

Scope Frontend::untyped_scope(std::span<const Token> tokens) {
  Scope scope{{}, {}, &prelude_};
  const Scheme scheme{prelude_.kinds.at("o").definition};
  for (const Token& token : tokens) {
    if (token.kind != TokenKind::Name || scope.constants.contains(token.text())) continue;
    const std::string_view name = arena_.copy(token.text());
    const ConstantId id = SymbolTable{program_, arena_}.add_constant(token.place, {name}, scheme);
    scope.constants[name] = {id, scheme, {}, true, {}};
  }
  return scope;
}

void Frontend::read_phrase(OwnedPhrase& result, std::span<const Token> tokens, PhraseKind kind,
                           Diagnostics& diagnostics) {
  const bool is_typed = kind != PhraseKind::Untyped;
  const Scope untyped = is_typed ? Scope{} : untyped_scope(tokens);
  const Scope& scope = is_typed ? query_scope_ : untyped;
  Draft draft;
  const Token* next = tokens.data();
  read_draft(next, scope, draft);
  if (next->kind == TokenKind::Stop) {
    ++next;
  } else if (kind == PhraseKind::Input) {
    throw Refusal(next->place, "a term that is read must end in '.'");
  }
  if (next->kind != TokenKind::End) {
    throw Refusal(next->place,
                  fmt::format("expected nothing after the '.', found {}", next->describe()));
  }
  if (kind != PhraseKind::Input) check_variables(draft, true, diagnostics);

  Phrase& phrase = result.phrase;
  phrase.place = draft.root->place;
  Type* type = is_typed ? infer_types(draft, scope, program_, kind == PhraseKind::Query)
                        : leave_untyped(draft);
  for (std::uint32_t i = 0; i < draft.variables.size(); ++i) {
    if (draft.variables[i].is_free) phrase.free.push_back(VariableId{i});
  }
  Elaborator elaborator(draft, program_, result.arena, diagnostics, nullptr);
  if (kind == PhraseKind::Query) {
    phrase.goal = elaborator.goal(draft.root);
  } else {
    phrase.term = elaborator.term(draft.root);
    phrase.type = elaborator.type(type);
    phrase.type_text = TypePrinter(program_)(type);
  }
  phrase.variables = elaborator.variables();
}

}  // namespace lamprey::front
