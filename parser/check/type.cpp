#include "parser/check/type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "platform/deep_stack.hpp"

namespace lamprey::front {
namespace {

std::uint32_t add_weights(std::uint32_t a, std::uint32_t b) { return std::min(a + b, 1U << 30U); }

}  // namespace

Type* construct(Arena& arena, ConstantId constructor, std::span<Type* const> arguments) {
  Type type{.kind = Type::Kind::Constructor,
            .ground = true,
            .number = static_cast<std::uint32_t>(constructor),
            .arguments = arena.array(arguments)};
  for (const Type* argument : arguments) {
    type.ground = type.ground && argument->ground;
    type.weight = add_weights(type.weight, argument->weight);
  }
  return arena.make(type);
}

Type* arrow(Arena& arena, Type* from, Type* to) {
  return construct(arena, ConstantId::Arrow, std::array{from, to});
}

Type* instantiate(Arena& arena, Type* scheme, std::span<Type* const> instances) {
  if (scheme->ground) return scheme;
  if (scheme->kind == Type::Kind::Parameter) return instances[scheme->number];
  if (platform::stack_is_low())
    return platform::on_new_stack([&] { return instantiate(arena, scheme, instances); });
  boost::container::small_vector<Type*, 4> arguments;
  for (Type* argument : scheme->arguments)
    arguments.push_back(instantiate(arena, argument, instances));
  return construct(arena, ConstantId{scheme->number}, {arguments.data(), arguments.size()});
}

bool same_type(const Type* a, const Type* b) {
  if (a == b) return true;
  if (platform::stack_is_low()) return platform::on_new_stack([&] { return same_type(a, b); });
  return a->kind == b->kind && a->number == b->number &&
         std::equal(a->arguments.begin(), a->arguments.end(), b->arguments.begin(),
                    b->arguments.end(), same_type);
}

std::size_t count_arrows(const Type* type) {
  std::size_t count = 0;
  for (; type->is(ConstantId::Arrow); type = type->arguments[1]) ++count;
  return count;
}

const Type* result_type(const Type* type) {
  while (type->is(ConstantId::Arrow)) type = type->arguments[1];
  return type;
}

void for_each_parameter(const Type* type, const std::function<void(std::uint32_t)>& visit) {
  if (type->ground) return;
  if (platform::stack_is_low())
    return platform::on_new_stack([&] { for_each_parameter(type, visit); });
  if (type->kind == Type::Kind::Parameter) visit(type->number);
  for (const Type* argument : type->arguments) for_each_parameter(argument, visit);
}

std::string TypePrinter::operator()(Type* type) {
  // A type may be huge, or circular.
  nodes_left_ = 80;
  return print(type, Position::Top);
}

std::string TypePrinter::print(Type* type, Position position) {
  if (--nodes_left_ < 0) return "...";
  type = resolve(type);
  if (type->kind != Type::Kind::Constructor) {
    const std::size_t number = names_.try_emplace(type, names_.size()).first->second;
    const char letter = static_cast<char>('A' + number % 26);
    return number < 26 ? std::string(1, letter) : fmt::format("{}{}", letter, number / 26);
  }
  if (type->is(ConstantId::Arrow)) {
    std::string text = print(type->arguments[0], Position::LeftOfArrow) + " -> ";
    text += print(type->arguments[1], Position::Top);
    return position == Position::Top ? text : "(" + text + ")";
  }
  std::string text(program_[ConstantId{type->number}].name);
  for (Type* argument : type->arguments) {
    if (nodes_left_ >= 0) text += " " + print(argument, Position::Argument);
  }
  return position == Position::Argument && !type->arguments.empty() ? "(" + text + ")" : text;
}

const Expr* ExprFactory::leaf(Expr::Kind kind, std::uint32_t number) {
  Expr expr(kind);
  expr.has_variable = kind == Expr::Kind::Variable;
  expr.number = number;
  expr.reach = kind == Expr::Kind::Bound ? number : 0;
  return arena_.make(expr);
}

const Expr* ExprFactory::apply(std::span<const Expr* const> parts) {
  if (parts.size() == 1) return parts[0];
  Expr expr(Expr::Kind::Apply);
  expr.has_redex = parts[0]->kind == Expr::Kind::Lambda;
  expr.parts = arena_.array(parts);
  for (const Expr* part : parts) {
    expr.has_variable = expr.has_variable || part->has_variable;
    expr.has_redex = expr.has_redex || part->has_redex;
    expr.has_imported = expr.has_imported || part->has_imported;
    expr.has_wildcard = expr.has_wildcard || part->has_wildcard;
    expr.reach = std::max(expr.reach, part->reach);
    expr.weight = add_weights(expr.weight, part->weight);
  }
  return arena_.make(expr);
}

const Expr* ExprFactory::wildcard() {
  Expr zero(Expr::Kind::Integer);
  return marked(std::array<const Expr*, 1>{arena_.make(zero)});
}

const Expr* ExprFactory::marked(std::span<const Expr* const> parts) {
  Expr mark(Expr::Kind::Constant);
  mark.number = static_cast<std::uint32_t>(ConstantId::Wildcard);
  mark.has_wildcard = true;
  boost::container::small_vector<const Expr*, 8> all{arena_.make(mark)};
  all.insert(all.end(), parts.begin(), parts.end());
  return apply({all.data(), all.size()});
}

const Expr* ExprFactory::wrapped(const Expr* term) {
  const bool needs_wrapper = term->has_wildcard && !term->is_marked() &&
                             std::ranges::any_of(term->arguments(), &Expr::is_wildcard);
  return needs_wrapper ? marked(term->parts) : term;
}

const Expr* ExprFactory::lambda(std::uint32_t binders, const Expr* body) {
  Expr expr = *body;
  expr.kind = Expr::Kind::Lambda;
  expr.number = binders;
  expr.reach = std::max(body->reach, binders) - binders;
  expr.parts = arena_.array({body});
  return arena_.make(expr);
}

const Expr* ExprFactory::type(Type* type, const std::function<VariableId()>& new_variable) {
  type = resolve(type);
  if (type->exported != nullptr) return type->exported;
  if (platform::stack_is_low()) {
    // An inferred type can be far deeper than any text, so its stacks count against the limit.
    Account stack(arena_.allowance());
    stack.add(platform::kNewStackBytes);
    return platform::on_new_stack([&] { return this->type(type, new_variable); });
  }
  if (type->kind != Type::Kind::Constructor) {
    const bool unknown = type->kind == Type::Kind::Unknown;
    return type->exported =
               leaf(Expr::Kind::Variable,
                    unknown ? static_cast<std::uint32_t>(new_variable()) : type->number);
  }
  boost::container::small_vector<const Expr*, 4> parts{leaf(Expr::Kind::Constant, type->number)};
  for (Type* argument : type->arguments) parts.push_back(this->type(argument, new_variable));
  return type->exported = apply({parts.data(), parts.size()});
}

}  // namespace lamprey::front
