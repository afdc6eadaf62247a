// Expands macros. In what it makes, a Name is always a constant and each binder has a spelling of
// its own, so that later steps can move a term under a binder without capture.
#pragma once

#include <unordered_map>

#include "parser/dialects/elpi/terms.hpp"

namespace lamprey::front::elpi {

class Macros {
 public:
  // Takes `@name X Y :- body`, which must outlive this. Throws Refusal.
  void define(TermSyntax* definition, bool replaces);
  // `names` gets the constants of the result, which are its own to rename. Throws Refusal.
  TermSyntax* expand(TermSyntax* term, Arena& arena, std::vector<std::string_view*>& names) const;

 private:
  std::unordered_map<std::string_view, TermSyntax*> definitions_;
};

}  // namespace lamprey::front::elpi
