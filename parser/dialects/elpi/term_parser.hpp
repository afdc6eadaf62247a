// Reads Elpi's terms and types. All throw Refusal.
#pragma once

#include "parser/dialects/elpi/terms.hpp"

namespace lamprey::front::elpi {

// What the text shows of the Elpi that it was written for.
struct Version {
  bool has_form_of_1 = false;
  bool has_form_of_3 = false;
  // `==>` is a constructor, and no implication.
  bool has_free_arrow = false;
};

struct PredicateType {
  const TypeSyntax* type;
  std::span<const bool> inputs;
};

class TermParser {
 public:
  TermParser(const Token* first, Arena& arena, Version& version)
      : next_(first), make_{arena}, version_(version) {}

  // Nothing but a full stop may follow it.
  TermSyntax* whole_term();

 protected:
  TermSyntax* term() { return expression(0, false); }
  TermSyntax* atom();
  const TypeSyntax* type();
  // What follows the name in a `pred` or `func` declaration.
  PredicateType predicate_type(const Token& keyword);
  // A name, or an operator in brackets.
  const Token& constant();
  bool accept(TokenKind kind);
  bool accept(std::string_view word);
  const Token& expect(TokenKinds kinds, std::string_view wanted);
  Refusal unexpected(std::string_view wanted) const;

  const Token* next_;
  TermMaker make_;
  Version& version_;
  // The names of the kinds in the types that were read, which a namespace may change.
  std::vector<std::string_view*> kind_names_;
  // `<=>` ends the guard of a rule, and is no operator there.
  bool ends_at_rule_arrow_ = false;

 private:
  TermSyntax* expression(int loosest, bool in_list);
  TermSyntax* conjunction(TermSyntax* first);
  TermSyntax* operation(TermSyntax* left, bool in_list);
  Operator operator_here(bool in_list) const;
  bool is_long_arrow(const Token& token) const;
  TermSyntax* application();
  TermSyntax* abstraction();
  TermSyntax* with_binders_apart(const Terms& parts);
  TermSyntax* word(const Token& token) const;
  TermSyntax* bracketed(const Token& opening);
  TermSyntax* list(const Token& opening);
  Place close(const Token& opening, TokenKind kind, std::string_view wanted);
  bool is_at_mode() const;
  bool is_at_type() const;
  const TypeSyntax* applied_type(bool takes_arguments);
  const TypeSyntax* make_type(const Token* token, std::string_view name,
                              const std::vector<const TypeSyntax*>& parts) const;

  std::size_t depth_ = 0;
};

}  // namespace lamprey::front::elpi
