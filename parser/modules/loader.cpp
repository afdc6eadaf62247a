#include "parser/modules/loader.hpp"

#include <fmt/format.h>

#include "parser/check/inference.hpp"
#include "parser/check/resolver.hpp"
#include "platform/deep_stack.hpp"

namespace lamprey::front {
namespace {

using Role = Contribution::Role;

// Modules that each accumulate the next one twice would otherwise never end.
constexpr std::size_t kMostCopies = 20'000;

void take_in(std::vector<Contribution>& all, const Interface& interface, Role role, bool is_used) {
  for (const Interface::Part& part : interface.parts) {
    all.push_back({part.interface->unit, &part.interface->kinds, role, is_used || part.is_used});
  }
}

}  // namespace

Scope Loader::load(const Module& top) {
  Scope scope = instantiate(top, nullptr, LibraryId::Main);
  if (!diagnostics_.has_errors()) usage_.report_undefined(diagnostics_);
  return scope;
}

std::vector<Contribution> Loader::contributions(const Module& module,
                                                std::vector<Child>& children) {
  std::vector<Contribution> all;
  take_in(all, *module.interface, Role::Signature, false);
  for (const Declaration& line : module.text->preamble) {
    const TokenKind keyword = line.keyword->kind;
    for (const Token* name : line.names) {
      if (keyword == TokenKind::Accumulate || keyword == TokenKind::Import) {
        children.push_back({files_.find_module(*name), name, keyword == TokenKind::Import});
        take_in(all, *children.back().module.interface, Role::Preamble, false);
      } else {
        take_in(all, files_.find_signature(*name), Role::Preamble, keyword == TokenKind::UseSig);
      }
    }
  }
  all.push_back({module.text, nullptr, Role::Module});
  return all;
}

Scope Loader::instantiate(const Module& module, const Scope* outer, LibraryId library) {
  if (platform::stack_is_low())
    return platform::on_new_stack([&] { return instantiate(module, outer, library); });
  const WorkSite site(symbols_.program.allowance, {&module.text->source});
  std::vector<Child> children;
  const std::vector<Contribution> seen = contributions(module, children);
  hidden_.note(module, seen);
  for (const Child& child : children) hidden_.note(child.module);
  const std::size_t errors_before = diagnostics_.errors();
  ModuleScope declared = declare_module(seen, prelude_, outer, library, symbols_, diagnostics_);
  // The scope lasts while the modules below are loaded, and each of those may have one as large.
  Account held(symbols_.program.allowance);
  held.add(bytes_in_table(declared.scope.constants) + bytes_in_table(declared.scope.kinds) +
           seen.size() * sizeof(Contribution));

  // The modules below rely on this scope having all their global names.
  std::vector<LibraryId> imports;
  in_progress_.insert(module.text);
  if (diagnostics_.errors() == errors_before) {
    for (const Child& child : children) {
      if (child.is_imported) imports.push_back(LibraryId{symbols_.program.libraries++});
      diagnostics_.attempt([&] {
        instantiate_child(child, declared.scope, child.is_imported ? imports.back() : library);
      });
    }
  }
  in_progress_.erase(module.text);

  const Sentence sentence{{}, {}, library, symbols_.arena.array<LibraryId>(imports)};
  usage_.enter_module(*module.text, declared.exported);
  for (const Token* clause : module.text->clauses) {
    diagnostics_.attempt([&] { add_sentence(clause, declared.scope, sentence); });
  }
  return std::move(declared.scope);
}

void Loader::instantiate_child(const Child& child, const Scope& outer, LibraryId library) {
  const Token& name = *child.name;
  if (in_progress_.contains(child.module.text)) throw cycle_at(name.place);
  if (++copies_ > kMostCopies) {
    throw Refusal(name.place,
                  fmt::format("the program needs more than {} copies of modules", kMostCopies));
  }
  instantiate(child.module, &outer, library);
}

void Loader::add_sentence(const Token* next, const Scope& scope, Sentence sentence) {
  Draft draft(symbols_.program.allowance);
  const Place start = next->place;
  const WorkSite site(symbols_.program.allowance, start);
  read_draft(next, scope, draft, false);
  if (next->kind != TokenKind::Stop)
    throw Refusal(next->place, fmt::format("expected '.', found {}", next->describe()));
  check_variables(draft, false, diagnostics_);
  infer_types(draft, scope, symbols_.program, true);
  Elaborator elaborator(draft, symbols_.program, symbols_.arena, diagnostics_, &usage_);
  sentence.clauses = elaborator.clauses(draft.root);
  sentence.variables = elaborator.variables();
  sentence.place = start.through(next->place);
  symbols_.arena.account().add(sizeof sentence);
  symbols_.program.sentences.push_back(sentence);
}

}  // namespace lamprey::front
