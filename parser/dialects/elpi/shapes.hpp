// What the declarations say of a term before types are inferred: whether it is a formula, and how
// many arguments it lacks. That is enough to place spills.
#pragma once

#include <bit>
#include <unordered_map>

#include "parser/dialects/elpi/terms.hpp"
#include "parser/dialects/elpi/text.hpp"

namespace lamprey::front::elpi {

// Null if nothing is known.
using Shape = const TypeSyntax*;

class Shapes {
 public:
  explicit Shapes(SharedAllowance allowance) : names_(std::move(allowance)) {}

  // The text must outlive this.
  void learn(const Text& text);
  // The term need not.
  void learn_assumptions(TermSyntax* term);

  // Whether the texts give clauses for the name, at the top or anywhere.
  bool has_top_clauses(std::string_view name) const { return find(name).has_top_clauses; }
  bool has_clauses(std::string_view name) const { return find(name).arities != 0; }
  bool has_clauses(std::string_view name, std::size_t arity) const {
    return (find(name).arities & bit_for(arity)) != 0;
  }
  // The fewest arguments that one of its clauses has.
  std::size_t least_arity(std::string_view name) const {
    return static_cast<std::size_t>(std::countr_zero(find(name).arities));
  }
  void forget_clauses();

  // Of a constant that has that many arguments.
  Shape of_constant(std::string_view name, std::size_t arguments) const;
  // Returns that of the next argument, and moves past it.
  Shape take_argument(Shape& function) const;
  Shape of_element(Shape list) const;
  // The arguments that a predicate of this shape takes; nothing if it is none.
  std::optional<std::size_t> arity(Shape predicate) const;
  // For each of those, whether the shape makes it an input.
  std::vector<bool> inputs(Shape predicate) const;
  // As arity(), for what the constant at the head of the term says of it.
  std::optional<std::size_t> missing(TermSyntax* term) const;
  bool is_known(Shape shape) const;

 private:
  struct Facts {
    std::vector<Shape> types;
    // Those of its last clause.
    std::optional<std::size_t> arguments;
    bool has_top_clauses = false;
    // Those of all its clauses, each as bit_for() gives it.
    std::uint64_t arities = 0;
  };

  static std::uint64_t bit_for(std::size_t arity) {
    return std::uint64_t{1} << std::min<std::size_t>(arity, 63);
  }
  const Facts& find(std::string_view name) const;
  Shape opened(Shape shape) const;
  std::size_t arrows(Shape& shape) const;

  Arena names_;
  std::unordered_map<std::string_view, Facts> constants_;
  std::unordered_map<std::string_view, Shape> abbreviations_;
};

}  // namespace lamprey::front::elpi
