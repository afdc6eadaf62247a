#include "parser/modules/declarations.hpp"

#include <fmt/format.h>

#include <charconv>
#include <deque>

namespace lamprey::front {
namespace {

using K = TokenKind;
using Role = Contribution::Role;

// All that the declarations say of one name.
struct KindFacts {
  const Token* first;
  std::optional<std::uint32_t> arity{};
  bool is_global = false;
};

struct ConstantFacts {
  const Token* first;
  const Token* typed_at = nullptr;
  Scheme scheme{};
  bool is_global = false;
  // Its only type so far is that of a `closed` declaration.
  bool only_closed = true;
  const Token* local = nullptr;
  // From the module or its signature, and from the preamble.
  const Token* own_fixity = nullptr;
  const Token* taken_fixity = nullptr;
  Operator own_op{};
  Operator taken_op{};
  // Where the signature, the preamble and the module say exportdef or useonly, by Role.
  std::array<const Token*, 3> exportdef{};
  std::array<const Token*, 3> useonly{};
};

// A map that keeps the order of the source, so that ids and messages do too.
template <typename Facts>
class Table {
 public:
  Facts& operator[](const Token& name) {
    Facts*& facts = by_name_[name.text()];
    if (facts == nullptr) facts = &all_.emplace_back(Facts{&name});
    return *facts;
  }
  const std::deque<Facts>& all() const { return all_; }

 private:
  std::deque<Facts> all_;
  std::unordered_map<std::string_view, Facts*> by_name_;
};

Refusal disagreement(const Token& name, std::string_view what, const Token& earlier) {
  return {name.place,
          fmt::format("{} is declared again with another {}", in_quotes(name.text()), what),
          fmt::format("the other declaration is at {}", earlier.place.describe())};
}

Refusal about(const Token& name, std::string_view problem, std::string hint = "") {
  return {name.place, fmt::format("{} {}", in_quotes(name.text()), problem), std::move(hint)};
}

class ScopeBuilder {
 public:
  ScopeBuilder(std::span<const Contribution> contributions, const Scope& prelude,
               const Scope* outer, LibraryId library, SymbolTable symbols, Diagnostics& diagnostics)
      : contributions_(contributions),
        outer_(outer),
        library_(library),
        symbols_(symbols),
        diagnostics_(diagnostics) {
    scope().prelude = &prelude;
    scope().provider = symbols.provider;
  }

  // Declarations hold wherever they stand, so each sort has a pass of its own.
  ModuleScope build() {
    for_each_name(&ScopeBuilder::note_kind);
    for (const KindFacts& facts : kinds_.all()) diagnostics_.attempt([&] { enter_kind(facts); });
    for_each_name(&ScopeBuilder::enter_abbreviation);
    for_each_name(&ScopeBuilder::note_constant);
    for (const ConstantFacts& facts : constants_.all())
      diagnostics_.attempt([&] { enter_constant(facts); });
    return std::move(result_);
  }

 private:
  using Pass = void (ScopeBuilder::*)(const Contribution&, const Declaration&, const Token&);

  Scope& scope() { return result_.scope; }

  void for_each_name(Pass pass) {
    for (const Contribution& from : contributions_) {
      for (const Declaration& declaration : from.unit->declarations) {
        if (from.role != Role::Module && declaration.keyword->is({K::Local, K::LocalKind}))
          continue;
        for (const Token* name : declaration.names) {
          const WorkSite site(symbols_.program.allowance, name->place);
          diagnostics_.attempt([&] { (this->*pass)(from, declaration, *name); });
        }
      }
    }
  }

  TypeReader reader(const Contribution& from) {
    return {symbols_.arena, scope(), {}, [&from](std::string_view name) {
              return from.kinds == nullptr || from.kinds->contains(name);
            }};
  }

  void note_kind(const Contribution& from, const Declaration& declaration, const Token& name) {
    const K keyword = declaration.keyword->kind;
    if (keyword != K::Kind && keyword != K::LocalKind) return;
    KindFacts& facts = kinds_[name];
    facts.is_global = facts.is_global || from.role == Role::Signature;
    if (keyword == K::LocalKind && facts.is_global)
      throw about(name, "is in the signature, so it cannot be local");
    if (declaration.kind_length == 0) return;
    const std::uint32_t arity = declaration.kind_length - 1;
    if (facts.arity.value_or(arity) != arity) throw disagreement(name, "arity", *facts.first);
    facts.arity = arity;
  }

  void enter_kind(const KindFacts& facts) {
    const Token& name = *facts.first;
    if (!facts.arity) throw about(name, "has no 'kind' declaration");
    const bool is_shared = facts.is_global && outer_ != nullptr;
    // Programs for Teyjus 1 repeat the built-in kinds.
    const KindEntry* builtin = scope().prelude->find_kind(name.text());
    KindEntry& entry = scope().kinds[name.text()];
    entry = is_shared ? outer_->kinds.at(name.text())
            : builtin != nullptr && builtin->arity == *facts.arity
                ? *builtin
                : symbols_.add_kind(name.place, name.text(), *facts.arity);
    entry.is_global = facts.is_global;
  }

  void enter_abbreviation(const Contribution& from, const Declaration& declaration,
                          const Token& name) {
    if (declaration.keyword->kind != K::TypeAbbrev) return;
    KindEntry entry = read_abbreviation(*declaration.type, declaration.parameters, reader(from));
    entry.is_global = from.role == Role::Signature;
    const Token& first = *kinds_[name].first;
    const KindEntry& known = scope().kinds.try_emplace(name.text(), entry).first->second;
    if (!known.is_abbreviation || known.arity != entry.arity ||
        !same_type(known.definition, entry.definition)) {
      throw disagreement(name, "meaning", first);
    }
  }

  void note_constant(const Contribution& from, const Declaration& declaration, const Token& name) {
    const K keyword = declaration.keyword->kind;
    if (keyword == K::Kind || keyword == K::LocalKind || keyword == K::TypeAbbrev) return;
    const ConstantEntry* builtin = scope().prelude->find_constant(name.text());
    if (builtin != nullptr && builtin_of(builtin->id).is_core)
      return check_repeated_builtin(from, declaration, name, *builtin);
    std::optional<Scheme> scheme;
    if (declaration.type != nullptr) scheme = read_scheme(*declaration.type, reader(from));
    ConstantFacts& facts = constants_[name];
    facts.is_global = facts.is_global || from.role == Role::Signature;
    if (scheme) note_type(facts, *scheme, name, keyword == K::Closed);
    if (keyword == K::Local) facts.local = &name;
    if (keyword == K::ExportDef && !from.is_used) facts.exportdef.at(index_of(from.role)) = &name;
    if (keyword == K::UseOnly || (keyword == K::ExportDef && from.is_used)) {
      facts.useonly.at(index_of(from.role)) = &name;
    }
    if (keyword == K::Fixity) note_fixity(facts, declaration, name, from.role != Role::Preamble);
  }

  void check_repeated_builtin(const Contribution& from, const Declaration& declaration,
                              const Token& name, const ConstantEntry& builtin) {
    if (from.unit->is_signature || declaration.keyword->kind != K::Type ||
        !same_type(read_scheme(*declaration.type, reader(from)).type, builtin.scheme.type)) {
      throw about(name, "is a core built-in and cannot be declared again");
    }
  }

  static void note_type(ConstantFacts& facts, const Scheme& scheme, const Token& name,
                        bool is_closed) {
    facts.only_closed = facts.only_closed && is_closed;
    if (facts.typed_at == nullptr) {
      facts.typed_at = &name;
      facts.scheme = scheme;
    } else if (!same_type(facts.scheme.type, scheme.type)) {
      throw disagreement(name, "type", *facts.typed_at);
    }
  }

  static void note_fixity(ConstantFacts& facts, const Declaration& declaration, const Token& name,
                          bool is_own) {
    Operator op{declaration.keyword->fixity};
    const std::string_view digits = declaration.precedence->text();
    if (std::from_chars(digits.data(), end_of(digits), op.precedence).ec != std::errc{} ||
        op.precedence > 255) {
      throw Refusal(declaration.precedence->place, "a precedence is at most 255");
    }
    if (facts.own_fixity != nullptr && facts.own_op != op)
      throw disagreement(name, "fixity", *facts.own_fixity);
    if (facts.taken_fixity != nullptr && facts.taken_op != op)
      throw disagreement(name, "fixity", *facts.taken_fixity);
    (is_own ? facts.own_fixity : facts.taken_fixity) = &name;
    (is_own ? facts.own_op : facts.taken_op) = op;
  }

  void enter_constant(const ConstantFacts& facts) {
    const Token& name = *facts.first;
    const WorkSite site(symbols_.program.allowance, name.place);
    if (facts.typed_at == nullptr) throw about(name, "has no 'type' declaration");
    const bool is_open = facts.is_global || (facts.only_closed && outer_ == nullptr);
    const Operator op =
        facts.own_fixity != nullptr || facts.is_global ? facts.own_op : facts.taken_op;
    ConstantEntry entry{{}, facts.scheme, op, is_open, restriction(facts)};
    if (facts.is_global && outer_ != nullptr) {
      const ConstantEntry& shared = outer_->constants.at(name.text());
      entry.id = shared.id;
      entry.scheme = shared.scheme;
    } else {
      const Constant constant{.name = name.text(),
                              .op = is_open ? op : Operator{},
                              .is_private = !is_open,
                              .library = library_};
      entry.id = symbols_.add_constant(name.place, constant, facts.scheme);
    }
    scope().constants[name.text()] = entry;
    if (facts.exportdef[index_of(Role::Signature)] != nullptr) result_.exported.insert(entry.id);
    check_constant(facts);
  }

  // A declaration in the module's own signature lifts a ban that the preamble brings.
  static std::string_view restriction(const ConstantFacts& facts) {
    constexpr std::size_t kOwn = index_of(Role::Signature);
    constexpr std::size_t kTaken = index_of(Role::Preamble);
    if (facts.is_global) return facts.useonly[kOwn] != nullptr ? "useonly" : "";
    if (facts.useonly[kTaken] != nullptr) return "useonly";
    return facts.exportdef[kTaken] != nullptr ? "exportdef in another module" : "";
  }

  static void check_constant(const ConstantFacts& facts) {
    if (facts.local != nullptr && facts.is_global)
      throw about(*facts.local, "is in the signature, so it cannot be local");
    for (const auto& [keyword, places] :
         {std::pair{"exportdef", facts.exportdef}, {"useonly", facts.useonly}}) {
      const Token* in_signature = places[index_of(Role::Signature)];
      const Token* in_module = places[index_of(Role::Module)];
      if (in_module != nullptr && in_signature == nullptr) {
        throw about(*in_module, fmt::format("is {} here, but not in the signature", keyword));
      }
      if (in_signature != nullptr && !result_type(facts.scheme.type)->is(ConstantId::O)) {
        throw about(*in_signature, fmt::format("is {}, so its type must end in 'o'", keyword));
      }
    }
    if (facts.own_fixity == nullptr) return;
    const std::size_t arrows = count_arrows(facts.scheme.type);
    if (facts.own_op.is_infix() && arrows < 2)
      throw about(*facts.own_fixity, "is infix, so it must take two arguments");
    if (!facts.own_op.is_infix() && arrows != 1) {
      throw about(*facts.own_fixity, "is prefix or postfix, so it must take exactly one argument");
    }
  }

  std::span<const Contribution> contributions_;
  const Scope* outer_;
  LibraryId library_;
  SymbolTable symbols_;
  Diagnostics& diagnostics_;
  Table<KindFacts> kinds_;
  Table<ConstantFacts> constants_;
  ModuleScope result_;
};

}  // namespace

ModuleScope declare_module(std::span<const Contribution> contributions, const Scope& prelude,
                           const Scope* outer, LibraryId library, SymbolTable symbols,
                           Diagnostics& diagnostics) {
  return ScopeBuilder(contributions, prelude, outer, library, symbols, diagnostics).build();
}

}  // namespace lamprey::front
