// What the declarations say of a term before types are inferred: whether it is a formula, and how
// many arguments it lacks. That is enough to place spills and wildcards.
#pragma once

#include <unordered_map>

#include "parser/dialects/elpi/terms.hpp"
#include "parser/dialects/elpi/text.hpp"

namespace lamprey::front::elpi {

// Null if nothing is known.
using Shape = const TypeSyntax*;

class Shapes {
 public:
  // The text must outlive this.
  void learn(const Text& text);
  // The term need not.
  void learn_assumptions(TermSyntax* term);

  // Whether the texts give clauses for the name, at the top or anywhere.
  bool has_top_clauses(std::string_view name) const { return find(name).has_top_clauses; }
  bool has_clauses(std::string_view name) const { return find(name).has_clauses; }
  void forget_clauses();

  // Of a constant that has that many arguments.
  Shape of_constant(std::string_view name, std::size_t arguments) const;
  // Returns that of the next argument, and moves past it.
  Shape take_argument(Shape& function) const;
  Shape of_element(Shape list) const;
  // The arguments that a predicate of this shape takes; nothing if it is none.
  std::optional<std::size_t> arity(Shape predicate) const;
  // The same, for what the constant at the head of the term says of it.
  std::optional<std::size_t> missing(TermSyntax* term) const;
  bool is_known(Shape shape) const;

 private:
  struct Facts {
    std::vector<Shape> types;
    // Those of its last clause.
    std::optional<std::size_t> arguments;
    bool has_top_clauses = false;
    bool has_clauses = false;
  };

  const Facts& find(std::string_view name) const;
  Shape opened(Shape shape) const;
  std::size_t arrows(Shape& shape) const;

  Arena names_;
  std::unordered_map<std::string_view, Facts> constants_;
  std::unordered_map<std::string_view, Shape> abbreviations_;
};

}  // namespace lamprey::front::elpi
