// What `is` and the comparisons compute: integers, reals and strings.
#pragma once

#include <compare>

#include "parser/program/builtins.hpp"
#include "runtime/builtins/printer.hpp"

namespace lamprey {

// `origin` is the built-in that an error names.
class Evaluator {
 public:
  Evaluator(Store& store, const Image& image, Printer& printer)
      : store_(store),
        image_(image),
        printer_(printer),
        tasks_(&store.heap.budget()),
        values_(&store.heap.budget()) {}

  Term evaluate(Term term, front::ConstantId origin);
  // Evaluates the operands first. A function of one ignores the second.
  Term apply(front::ConstantId function, Term first, Term second, front::ConstantId origin);
  std::weak_ordering compare(Term left, Term right, front::ConstantId origin);

 private:
  // A term to evaluate, or with `is_ready` a function whose operands are evaluated.
  struct Task {
    Term term;
    bool is_ready;
  };

  Term compute(front::ConstantId function, std::span<const Term> operands,
               front::ConstantId origin);
  [[noreturn]] void refuse(Term term, std::string_view reason, front::ConstantId origin);

  Store& store_;
  const Image& image_;
  Printer& printer_;
  WorkStack<Task> tasks_;
  WorkStack<Term> values_;
};

}  // namespace lamprey
