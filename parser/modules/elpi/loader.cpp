#include "parser/modules/elpi/loader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parser/check/elaborator.hpp"
#include "parser/check/inference.hpp"
#include "parser/check/resolver.hpp"
#include "parser/dialects/elpi/lexer.hpp"
#include "parser/modules/elpi/needs.hpp"
#include "parser/modules/elpi/rule_blocks.hpp"
#include "parser/modules/usage.hpp"

namespace lamprey::front {
namespace {

// Where a type error has left open which declaration a name means, its arguments decide.
void choose_by_arity(Draft& draft) {
  for (std::vector<Node*> unvisited{draft.root}; !unvisited.empty();) {
    Node& node = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), node.parts.begin(), node.parts.end());
    if (node.kind != Node::Kind::Apply || node.parts[0]->kind != Node::Kind::Constant) continue;
    const ConstantEntry* entry = node.parts[0]->constant;
    while (entry != nullptr && !result_type(entry->scheme.type)->is(ConstantId::Any) &&
           count_arrows(entry->scheme.type) != node.parts.size() - 1)
      entry = entry->alternative;
    if (entry != nullptr) node.parts[0]->constant = entry;
  }
}

}  // namespace

ElpiLoader::ElpiLoader(SymbolTable symbols, const Scope& primitives)
    : program_(symbols.program),
      arena_(symbols.arena),
      reader_(program_.allowance),
      shapes_(program_.allowance),
      names_(symbols, primitives, shapes_) {
  program_.conventions = {.integers_wrap = true,
                          .constants_are_values = true,
                          .brackets_lists = true,
                          .reals_are_unbounded = true,
                          .empty_list_is_first = true};
}

void ElpiLoader::load(const std::filesystem::path& path, std::optional<std::string_view> text,
                      Files& files, std::span<const std::string> flags, Diagnostics& diagnostics) {
  const auto opener = [&](const elpi::Item::Word& file, const std::string& name_space) {
    const auto& [name, place, meaning] = file;
    const bool is_whole = has_extension(name, ".elpi") || has_extension(name, ".sig");
    return open(
        is_whole ? files.find(name, place, {""}) : files.find(name, place, {".elpi", ".mod"}),
        place, name_space, files);
  };
  std::vector<const Source*> library;
  for (const auto& [name, bytes] : elpi::library_files())
    library.push_back(&sources_.emplace_back(fmt::format("<library>/elpi/{}", name), bytes));
  std::vector<Sentence> sentences;
  texts_[0] = reader_.read(library, opener, flags, diagnostics);
  add_text(texts_[0], sentences, diagnostics);
  names_.close_library();

  const std::vector<const Source*> own =
      text ? std::vector<const Source*>{&sources_.emplace_back(path.string(), *text)}
           : open(path, {}, "", files);
  texts_[1] = reader_.read(own, opener, flags, diagnostics);
  if (diagnostics.has_errors()) return;
  const elpi::Version& version = reader_.version();
  names_.be_strict(version.has_form_of_3 && !version.has_form_of_1 && !version.has_free_arrow);
  open_comparisons(texts_[1], diagnostics);
  add_text(texts_[1], sentences, diagnostics);

  std::vector<elpi::Rule> rules = texts_[0].rules;
  rules.insert(rules.end(), texts_[1].rules.begin(), texts_[1].rules.end());
  for (const std::size_t rule : elpi::grafted_order(rules, diagnostics))
    program_.sentences.push_back(sentences[rule]);
}

// A comparison that the program has clauses for gets the library's as its first.
void ElpiLoader::open_comparisons(elpi::Text& text, Diagnostics& diagnostics) {
  elpi::Shapes own(program_.allowance);
  own.learn(text);
  std::string clauses;
  for (const auto& [name, builtin] : kOpenComparisons) {
    if (own.has_clauses(name)) clauses += fmt::format("X {} Y :- {} X Y.\n", name, builtin);
  }
  if (clauses.empty()) return;
  const Source* source = &sources_.emplace_back("<library>/elpi/comparisons", clauses);
  const elpi::Text first = reader_.read_more(*source, diagnostics);
  text.rules.insert(text.rules.begin(), first.rules.begin(), first.rules.end());
}

// A module comes with its signature.
std::vector<const Source*> ElpiLoader::open(const std::filesystem::path& path, const Place& place,
                                            const std::string& name_space, Files& files) {
  // Each level of namespaces can double the copies of a file.
  constexpr std::size_t kMostFiles = 10'000;
  if (opened_.size() >= kMostFiles)
    throw Refusal(place, fmt::format("a program can take in files at most {} times", kMostFiles));
  std::vector<const Source*> found;
  const auto signature =
      has_extension(path, ".mod") ? files.signature_of(path, place) : std::nullopt;
  for (const std::filesystem::path& file : {signature.value_or(path), path}) {
    if (opened_.emplace(identity_of(file), name_space).second)
      found.push_back(&sources_.emplace_back(file.string(), read_named(file, place)));
  }
  return found;
}

void ElpiLoader::add_text(const elpi::Text& text, std::vector<Sentence>& sentences,
                          Diagnostics& diagnostics) {
  shapes_.learn(text);
  names_.declare(text, diagnostics);
  // Only a program's clauses change what `if` or `not` means.
  if (&text == &library_text()) shapes_.forget_clauses();
  std::vector<std::optional<std::size_t>> blocks;
  for (const elpi::BlockHeader& header : text.blocks) {
    std::optional<std::size_t>& block = blocks.emplace_back();
    diagnostics.attempt([&] {
      for (const elpi::Terms& names : {header.shown, header.predicates}) {
        for (TermSyntax* name : names) names_.declare_missing(*name, diagnostics);
      }
      block = add_block(header, names_.scope(), program_);
    });
  }
  for (const elpi::Rule& rule : text.rules) {
    Sentence& sentence = sentences.emplace_back(
        Sentence{.variables = {}, .clauses = {}, .imports = {}, .place = rule.place});
    diagnostics.attempt([&] {
      const WorkSite site(program_.allowance, rule.place);
      Draft draft(program_.allowance);
      TermSyntax& term = *rewrite(rule.term, elpi::Reading::Clause, shapes_, draft.arena);
      names_.declare_missing(term, diagnostics);
      check(term, elpi::Reading::Clause, draft, diagnostics, rule.is_untyped);
      Elaborator elaborator(draft, program_, arena_, diagnostics, nullptr);
      sentence.clauses = elaborator.clauses(draft.root);
      sentence.variables = elaborator.variables();
      for (const Clause& clause : sentence.clauses) note_wildcards(clause, program_);
      if (rule.patterns.empty()) return;
      if (const std::optional<std::size_t> block = blocks[rule.block])
        add_rule(rule, sentence.clauses[0], *block, program_);
    });
  }
}

Type* ElpiLoader::check(const TermSyntax& term, elpi::Reading reading, Draft& draft,
                        Diagnostics& diagnostics, bool is_untyped) {
  resolve_names(term, names_.scope(), draft);
  for (const DraftVariable& variable : draft.variables) {
    const std::string_view name = variable.place.text();
    if (reading == elpi::Reading::Clause && !name.ends_with('_'))
      advise_of_singleton(variable, diagnostics);
  }
  Type* type = names_.any();
  try {
    type = infer_types(draft, names_.scope(), program_, reading != elpi::Reading::Term);
  } catch (const Refusal& refusal) {
    if (!is_untyped) names_.report_type_error(refusal, diagnostics);
    choose_by_arity(draft);
  }
  erase_types(draft, names_.any());
  return type;
}

Type* ElpiLoader::read_phrase(const Source& source, elpi::Reading reading, bool is_input,
                              Draft& draft, Diagnostics& diagnostics) {
  const std::vector<Token> tokens =
      elpi::tokenize(source, draft.arena.account(), diagnostics, is_input);
  if (diagnostics.has_errors()) return nullptr;
  TermSyntax* written = reader_.read_term(tokens, draft.arena);
  shapes_.learn_assumptions(written);
  TermSyntax& term = *rewrite(written, reading, shapes_, draft.arena);
  if (!is_input) names_.declare_missing(term, diagnostics);
  return check(term, reading, draft, diagnostics);
}

}  // namespace lamprey::front
