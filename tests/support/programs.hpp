// Random well-typed programs. Each predicate calls only those below it, so every search ends.
#pragma once

#include "tests/support/lambda.hpp"

namespace lamprey::naive {

// Gives a number from 0 up to, but not including, its argument.
using Chooser = std::function<int(int)>;

// The constants of the generated terms: a, b, f, g and lam, of the kind i.
extern const char* const kSignature;

struct RandomProgram {
  // Declarations and clauses.
  std::string source() const;
  // The same in Elpi's dialect. Each bit of `inputs` makes one argument of one predicate an input.
  std::string elpi_source(unsigned inputs) const;

  std::vector<Tree> clauses;
  // The query gives values to X and Y, of type i.
  Tree query;
};

// With Patterns, a function variable is applied only to names.
enum class Equations : std::uint8_t { Patterns, Any };

RandomProgram random_program(const Chooser& choose, Equations equations = Equations::Patterns);

}  // namespace lamprey::naive
