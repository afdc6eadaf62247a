// Bare λ-terms as most people write them: \x. t, λx y. t and let a = t; b = u in v.
//
// The scanner spells these as tokens of λProlog, whose term parser does the rest. So the two
// notations can be mixed, and operators, numbers and strings mean the same in both:
//
//   \x y. t                  x \ y \ t
//   let a = t; b = u in v    let ( t ) a \ let ( u ) b \ v      (let.hpp makes redexes of these)
//
// No word is reserved: `nil`, `pi` and `type` are names, and so is one that begins with a capital.
#pragma once

#include <vector>

#include "parser/syntax/token.hpp"
#include "parser/text/allowance.hpp"

namespace lamprey::front::lambda {

enum class Layout : std::uint8_t {
  Whole,  // the term is all the text
  Lines,  // it ends with its line, unless a bracket or a `let` is open or the next line is indented
};

// The tokens of the term that begins at the offset, and an End. The account pays for them.
std::vector<Token> scan_term(const Source& source, std::uint32_t offset, Layout layout,
                             Account& account, Diagnostics& diagnostics);

// Where each term of a file begins, whether it is well formed or not.
std::vector<std::uint32_t> find_terms(const Source& source);

}  // namespace lamprey::front::lambda
