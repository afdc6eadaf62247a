// Reads a rule over stored goals, and writes it as the clause that StoreRule describes.
#pragma once

#include "parser/dialects/elpi/term_parser.hpp"
#include "parser/dialects/elpi/text.hpp"

namespace lamprey::front::elpi {

// The head of such a clause, before each is given a number.
constexpr std::string_view kRuleHead = "std.internal.rule";

class RuleParser : private TermParser {
 public:
  using TermParser::TermParser;

  // From after the word `rule` up to the full stop. Throws Refusal.
  void read(Rule& rule, std::vector<std::string_view*>& kind_names);
  const Token* next() const { return next_; }

 private:
  // (Names :> Clauses ?- Goal). A part that is left out, or is `_`, is null.
  struct Sequent {
    TermSyntax* goal = nullptr;
    TermSyntax* clauses = nullptr;
    TermSyntax* names = nullptr;
    // It is written `N :`, as in Elpi 1.
    bool counts_names = false;
  };

  Sequent sequent();
  bool has_names() const;
  TermSyntax* firing(const Place& place);
};

}  // namespace lamprey::front::elpi
