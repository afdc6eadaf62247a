#include "parser/dialects/elpi/store_rules.hpp"

namespace lamprey::front::elpi {
namespace {

TermSyntax* unless_wildcard(TermSyntax* term) {
  return term->kind == Form::Anonymous ? nullptr : term;
}

}  // namespace

// Whether the bracket that begins here opens with one word or list, and then a colon.
bool RuleParser::has_names() const {
  if (next_->kind != TokenKind::Open) return false;
  const Token* token = next_ + 1;
  for (int depth = 0; !token->is({TokenKind::Stop, TokenKind::End});) {
    depth += token->is({TokenKind::Open, TokenKind::OpenList})     ? 1
             : token->is({TokenKind::Close, TokenKind::CloseList}) ? -1
                                                                   : 0;
    ++token;
    if (depth <= 0) return depth == 0 && token->kind == TokenKind::Colon;
  }
  return false;
}

RuleParser::Sequent RuleParser::sequent() {
  if (!next_->is({TokenKind::Name, TokenKind::Variable, TokenKind::Open, TokenKind::OpenList}))
    throw unexpected("a name, or a goal in brackets");
  Sequent read;
  if (has_names()) {
    ++next_;
    read.names = unless_wildcard(atom());
    ++next_;
    read.counts_names = !accept(">");
    version_.has_form_of_1 = version_.has_form_of_1 || read.counts_names;
    read.goal = term();
    expect(TokenKind::Close, "')'");
  } else {
    read.goal = atom();
  }
  if (is(read.goal, "?-", 2)) {
    read.clauses = unless_wildcard(read.goal->parts[1]);
    read.goal = read.goal->parts[2];
  }
  return read;
}

TermSyntax* RuleParser::firing(const Place& place) {
  Terms arguments;
  if (accept("<=>")) {
    const Sequent made = sequent();
    arguments.push_back(made.clauses == nullptr
                            ? made.goal
                            : make_.call("=>", {made.clauses, made.goal}, made.goal->place));
    if (made.names != nullptr) arguments.push_back(made.names);
  }
  return make_.call("std.internal.fire", arguments,
                    arguments.empty() ? place : arguments[0]->place);
}

void RuleParser::read(Rule& rule, std::vector<std::string_view*>& kind_names) {
  Terms goals;
  Terms clauses;
  Terms names;
  for (bool is_removed = false;
       !next_->is({TokenKind::Bar, TokenKind::Stop}) && next_->text() != "<=>";) {
    is_removed = is_removed || accept(TokenKind::Backslash);
    const Sequent pattern = sequent();
    goals.push_back(pattern.goal);
    if (pattern.clauses != nullptr) clauses.push_back(pattern.clauses);
    if (pattern.names != nullptr) names.push_back(pattern.names);
    rule.patterns.push_back({pattern.goal->place, is_removed, pattern.clauses != nullptr,
                             pattern.names != nullptr, pattern.counts_names});
  }
  if (goals.empty()) throw Refusal(rule.place, "a rule needs at least one pattern");
  for (const Terms* more : {&clauses, &names})
    goals.insert(goals.end(), more->begin(), more->end());
  ends_at_rule_arrow_ = true;
  TermSyntax* guard = accept(TokenKind::Bar) ? term() : nullptr;
  ends_at_rule_arrow_ = false;
  TermSyntax* body = firing(rule.place);
  if (guard != nullptr) body = make_.call(",", {guard, body}, guard->place);
  const Place whole = rule.place.through(next_[-1].place);
  rule.term = make_.call(":-", {make_.call(kRuleHead, goals, whole), body}, whole);
  kind_names.insert(kind_names.end(), kind_names_.begin(), kind_names_.end());
}

}  // namespace lamprey::front::elpi
