// Types as the checker holds them: graphs that unification links.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <unordered_map>

#include "parser/program/program.hpp"
#include "parser/syntax/arena.hpp"

namespace lamprey::front {

struct Type {
  enum class Kind : std::uint8_t { Unknown, Parameter, Constructor };
  enum class Visit : std::uint8_t { Not, Under, Done };

  Kind kind = Kind::Unknown;
  // It holds no unknown and no parameter, so it is never copied and never linked.
  bool ground = false;
  Visit visit = Visit::Not;
  // At least the length of the longest chain of links that ends here.
  std::uint8_t rank = 0;
  // The constructor, or the number of the parameter.
  std::uint32_t number = 0;
  // Its nodes when it was made, counted as a tree. It saturates.
  std::uint32_t weight = 1;
  std::span<Type* const> arguments{};
  Type* link = nullptr;
  const Expr* exported = nullptr;

  bool is(ConstantId constructor) const {
    return kind == Kind::Constructor && ConstantId{number} == constructor;
  }
};

// No type that must be walked as a tree may be heavier.
constexpr std::uint32_t kMaxTypeWeight = 2'000'000;

inline Type* resolve(Type* type) {
  while (type->link != nullptr) type = type->link;
  return type;
}

Type* construct(Arena& arena, ConstantId constructor, std::span<Type* const> arguments = {});
Type* arrow(Arena& arena, Type* from, Type* to);
Type* instantiate(Arena& arena, Type* scheme, std::span<Type* const> instances);

// The next four take types without unknowns.
bool same_type(const Type* a, const Type* b);
std::size_t count_arrows(const Type* type);
const Type* result_type(const Type* type);
void for_each_parameter(const Type* type, const std::function<void(std::uint32_t)>& visit);

// Names unknowns and parameters A, B, ... in the order in which it meets them.
class TypePrinter {
 public:
  explicit TypePrinter(const Program& program) : program_(program) {}
  std::string operator()(Type* type);

 private:
  enum class Position : std::uint8_t { Top, LeftOfArrow, Argument };
  std::string print(Type* type, Position position);

  const Program& program_;
  std::unordered_map<const Type*, std::size_t> names_;
  int nodes_left_ = 0;
};

// Builds terms and types for the compiler.
class ExprFactory {
 public:
  explicit ExprFactory(Arena& arena) : arena_(arena) {}

  const Expr* leaf(Expr::Kind kind, std::uint32_t number);
  const Expr* apply(std::span<const Expr* const> parts);
  const Expr* lambda(std::uint32_t binders, const Expr* body);
  const Expr* wildcard();
  // The term itself, unless one of its arguments is a wildcard.
  const Expr* wrapped(const Expr* term);
  // `new_variable` numbers an unknown; a parameter keeps its own number.
  const Expr* type(Type* type, const std::function<VariableId()>& new_variable = {});

 private:
  const Expr* marked(std::span<const Expr* const> parts);

  Arena& arena_;
};

}  // namespace lamprey::front
