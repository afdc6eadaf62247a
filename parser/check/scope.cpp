#include "parser/check/scope.hpp"

#include <fmt/format.h>

#include "platform/deep_stack.hpp"

namespace lamprey::front {
namespace {

template <typename Map>
auto find_in(const Scope* scope, Map Scope::*map, std::string_view name) -> const
    typename Map::mapped_type* {
  for (; scope != nullptr; scope = scope->prelude) {
    if (const auto found = (scope->*map).find(name); found != (scope->*map).end())
      return &found->second;
  }
  return nullptr;
}

template <typename Map>
std::string suggest_in(const Scope* scope, Map Scope::*map, std::string_view name,
                       std::vector<std::string_view> names) {
  std::erase(names, name);
  for (; scope != nullptr; scope = scope->prelude) {
    for (const auto& [candidate, entry] : scope->*map) {
      if (candidate != name) names.push_back(candidate);
    }
  }
  return suggestion(name, names);
}

const KindEntry& find_visible_kind(const TypeReader& reader, const TypeSyntax& syntax) {
  const std::string_view name = syntax.name();
  const bool visible = !reader.is_visible || reader.is_visible(name);
  const bool is_passed_over = !visible && reader.scope.kinds.contains(name);
  const KindEntry* entry = (is_passed_over ? *reader.scope.prelude : reader.scope).find_kind(name);
  if (entry != nullptr) return *entry;
  if (const auto refusal = reader.scope.explain_hidden(syntax.token->place, NameSort::Kind))
    throw Refusal(*refusal);
  std::string hint = reader.scope.suggest_kind(name);
  if (name.find("->") != std::string_view::npos) hint = "this is one name: put spaces around '->'";
  if (name == "prop") hint = "'prop' is Elpi's name for the type 'o'";
  throw Refusal(syntax.token->place, fmt::format("undeclared type {}", in_quotes(name)), hint);
}

}  // namespace

const ConstantEntry* Scope::find_constant(std::string_view name) const {
  const ConstantEntry* entry = find_in(this, &Scope::constants, name);
  return entry != nullptr || provider == nullptr ? entry : provider->constant(name);
}

const KindEntry* Scope::find_kind(std::string_view name) const {
  const KindEntry* entry = find_in(this, &Scope::kinds, name);
  return entry != nullptr || provider == nullptr ? entry : provider->kind(name);
}

std::string Scope::suggest_constant(std::string_view name) const {
  return suggest_in(
      this, &Scope::constants, name,
      provider != nullptr ? provider->constant_names() : std::vector<std::string_view>{});
}

std::string Scope::suggest_kind(std::string_view name) const {
  return suggest_in(this, &Scope::kinds, name, {});
}

std::optional<Refusal> Scope::explain_hidden(const Place& name, NameSort sort) const {
  return prelude != nullptr && prelude->hidden_names ? prelude->hidden_names(name, sort)
                                                     : std::nullopt;
}

const ConstantEntry& Scope::builtin(std::string_view name) const {
  return prelude != nullptr ? prelude->builtin(name) : constants.at(name);
}

Type* TypeReader::read(const TypeSyntax& syntax) const {
  if (platform::stack_is_low()) return platform::on_new_stack([&] { return read(syntax); });
  if (syntax.is_variable()) return variable(*syntax.token);
  const KindEntry* entry = syntax.token == nullptr ? nullptr : &find_visible_kind(*this, syntax);
  std::vector<Type*> parts;
  for (const TypeSyntax* part : syntax.parts) parts.push_back(read(*part));
  if (entry == nullptr) {
    Type* type = parts.back();
    for (std::size_t i = parts.size() - 1; i-- > 0;) type = arrow(arena, parts[i], type);
    return type;
  }
  const Token& name = *syntax.token;
  if (parts.size() != entry->arity) {
    throw Refusal(name.place,
                  fmt::format("{} takes {} argument{}, but has {}", in_quotes(name.text()),
                              entry->arity, entry->arity == 1 ? "" : "s", parts.size()));
  }
  Type* type = instantiate(arena, entry->definition, parts);
  if (type->weight > kMaxTypeWeight) {
    throw Refusal(name.place, fmt::format("this type has more than {} nodes", kMaxTypeWeight));
  }
  return type;
}

Scheme read_scheme(const TypeSyntax& syntax, TypeReader reader) {
  std::unordered_map<std::string_view, Type*> named;
  std::vector<Type*> parameters;
  reader.variable = [&](const Token& token) {
    Type*& type = named[token.text()];
    if (type == nullptr || token.kind == TokenKind::Anonymous) {
      const auto number = static_cast<std::uint32_t>(parameters.size());
      type = parameters.emplace_back(
          reader.arena.make(Type{.kind = Type::Kind::Parameter, .number = number}));
    }
    return type;
  };
  Scheme scheme{reader.read(syntax)};
  if (parameters.empty()) return scheme;

  // Numbered by their place in the expanded type, so that equal schemes have equal numbers.
  std::vector<bool> shown(parameters.size());
  for_each_parameter(result_type(scheme.type), [&](std::uint32_t number) { shown[number] = true; });
  std::vector<Type*> order;
  for (const bool pass_is_shown : {false, true}) {
    scheme.hidden = static_cast<std::uint32_t>(order.size());
    for_each_parameter(scheme.type, [&](std::uint32_t number) {
      if (shown[number] == pass_is_shown && parameters[number] != nullptr) {
        order.push_back(std::exchange(parameters[number], nullptr));
      }
    });
  }
  for (Type* parameter : order) parameter->number = scheme.parameters++;
  return scheme;
}

KindEntry read_abbreviation(const TypeSyntax& syntax, std::span<const Token* const> parameters,
                            TypeReader reader) {
  const auto about = [](const Token& name, std::string_view problem) {
    return Refusal(name.place, fmt::format("{} {}", in_quotes(name.text()), problem));
  };
  std::unordered_map<std::string_view, Type*> named;
  for (const Token* parameter : parameters) {
    const Type type{.kind = Type::Kind::Parameter,
                    .number = static_cast<std::uint32_t>(named.size())};
    if (!named.emplace(parameter->text(), reader.arena.make(type)).second)
      throw about(*parameter, "is a parameter twice");
  }
  reader.variable = [&](const Token& variable) {
    const auto found = named.find(variable.text());
    if (found == named.end()) throw about(variable, "is not a parameter of this abbreviation");
    return found->second;
  };
  Type* definition = reader.read(syntax);
  ExprFactory(reader.arena).type(definition);
  return {definition, static_cast<std::uint32_t>(parameters.size()), true};
}

}  // namespace lamprey::front
