#include "parser/modules/prelude.hpp"

#include <fmt/format.h>

#include "parser/dialects/teyjus/grammar.hpp"
#include "parser/dialects/teyjus/lexer.hpp"

namespace lamprey::front {
namespace {

// What fits the symbol field of a term.
constexpr std::size_t kMaxConstants = std::size_t{1} << 22U;

ConstantId add(Program& program, const Place& place, const Constant& constant) {
  if (program.constants.size() == kMaxConstants) {
    throw Refusal(place,
                  fmt::format("a program can have at most {} kinds and constants", kMaxConstants));
  }
  program.constants.push_back(constant);
  return static_cast<ConstantId>(program.constants.size() - 1);
}

const ConstantEntry& declare(SymbolTable symbols, Scope& scope, const Builtin& builtin,
                             Diagnostics& diagnostics) {
  const Source source(fmt::format("<type of {}>", builtin.name), builtin.type);
  Account account(symbols.program.allowance);
  const std::vector<Token> tokens = tokenize(source, account, diagnostics);
  Scheme scheme{scope.kinds.at("o").definition};
  diagnostics.attempt([&] {
    const Token* next = tokens.data();
    scheme = read_scheme(*parse_type(next, symbols.arena), {symbols.arena, scope, {}});
    if (next->kind != TokenKind::End) throw Refusal(next->place, "expected the end of the type");
  });
  scheme.overload = builtin.overload;
  const std::string_view name = symbols.arena.copy(builtin.name);
  const ConstantId id = symbols.add_constant(
      {}, {.name = name, .op = builtin.op, .is_builtin = true, .is_internal = builtin.is_primitive},
      scheme);
  return scope.constants[name] = {id, scheme, builtin.op, true, {}};
}

}  // namespace

KindEntry SymbolTable::add_kind(const Place& place, std::string_view name, std::uint32_t arity) {
  std::vector<Type*> parameters;
  for (std::uint32_t i = 0; i < arity; ++i) {
    parameters.push_back(arena.make(Type{.kind = Type::Kind::Parameter, .number = i}));
  }
  arena.account().add(sizeof(Constant));
  Type* definition = construct(arena, add(program, place, {name}), parameters);
  // Ground types are shared with queries, whose arenas do not last: they are exported now.
  ExprFactory(arena).type(definition);
  return {definition, arity};
}

ConstantId SymbolTable::add_constant(const Place& place, Constant constant, const Scheme& scheme) {
  arena.account().add(sizeof constant);
  constant.type = ExprFactory(arena).type(scheme.type);
  constant.parameters = scheme.parameters;
  constant.hidden = scheme.hidden;
  return add(program, place, constant);
}

Scope make_prelude(SymbolTable symbols, std::span<const ForeignPredicate> foreign,
                   Scope& primitives, Diagnostics& diagnostics) {
  Scope scope;
  for (const Builtin& builtin : kBuiltins) {
    if (builtin.sort == Builtin::Class::Kind) {
      (builtin.is_primitive ? primitives : scope).kinds[builtin.name] =
          symbols.add_kind({}, builtin.name, builtin.parameters);
      continue;
    }
    const ConstantEntry& entry = declare(symbols, scope, builtin, diagnostics);
    if (!builtin.alias.empty()) scope.constants[builtin.alias] = entry;
    if (builtin.is_primitive) primitives.constants.insert(scope.constants.extract(builtin.name));
  }
  for (const auto& [name, type] : foreign) {
    if (scope.constants.contains(name)) {
      diagnostics.add({{}, fmt::format("there is already a built-in {}", in_quotes(name))});
      continue;
    }
    const Builtin row{Builtin::Class::Predicate, name, type};
    const ConstantEntry& entry = declare(symbols, scope, row, diagnostics);
    if (!result_type(entry.scheme.type)->is(ConstantId::O))
      diagnostics.add(
          {{}, fmt::format("the type of the built-in {} must end in 'o'", in_quotes(name))});
  }
  return scope;
}

}  // namespace lamprey::front
