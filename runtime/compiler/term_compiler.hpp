// Code for the terms of one routine: to build them, to match them, and to compute with them.
#pragma once

#include <deque>

#include "runtime/compiler/assembler.hpp"
#include "runtime/compiler/encoder.hpp"
#include "runtime/compiler/occurrences.hpp"

namespace lamprey {

// What all the routines of one source clause have in common.
struct ClauseContext {
  TermBuilder& statics;
  TypeEncoder& types;
  std::span<const front::Variable> variables;
  const Sharing& sharing;
  // Some clause or the query passes wildcards.
  bool meets_wildcards;
};

class TermCompiler {
 public:
  TermCompiler(Assembler& code, const ClauseContext& context, std::uint32_t pi_depth)
      : code_(code), context_(context), pi_depth_(pi_depth) {}

  // The number of `pi` goals of the clause around the code that comes next.
  std::uint32_t& pi_depth() { return pi_depth_; }
  void bind(front::VariableId variable, ValueId value) {
    values_.insert_or_assign(variable, value);
    code_.name(value, about(variable).name);
  }
  // Makes the variable if this is its first occurrence.
  ValueId variable(front::VariableId variable);
  Operand anonymous_variable();
  // For a function variable that other code has made.
  void give_type(front::VariableId function);

  Operand build(const front::Expr& term);
  // Unifies inputs 0, 1, ... with the terms, or where the modes say so matches them one way.
  void match_inputs(std::span<const front::Expr* const> terms, front::Modes modes,
                    bool is_given_wildcard);
  void unify(const front::Expr& left, const front::Expr& right);
  // `term is expression`.
  void evaluate(const front::Expr& term, const front::Expr& expression);
  // One of the four comparisons, or its negation.
  void compare(front::ConstantId comparison, const front::Expr& left, const front::Expr& right,
               bool negated);

  // The key of a term in a clause's head.
  Term key(const front::Expr& whole);
  // Also those of all its parts.
  void add_keys(const front::Expr& whole, std::vector<HeadKey>& keys);

 private:
  struct Match {
    ValueId value;
    const front::Expr* term;
    // The value itself may be a wildcard.
    bool may_be_wildcard = false;
  };

  const front::Variable& about(front::VariableId variable) const {
    return context_.variables[front::index_of(variable)];
  }
  bool is_new(const front::Expr& term) const;
  bool mentions(const front::Expr& term, ValueId value) const;
  Term variable_header(front::VariableId variable);
  Operation node_for(const front::Expr& term, Op op);
  Operand build_node(const front::Expr& term, std::optional<Operand> last_field);
  bool is_matched_by_code(const front::Expr& term) const;
  void match_skeleton(std::deque<Match> matches, std::vector<Match>& higher_order);
  void match_one_way(const Match& whole);
  void match_structure_one_way(const Match& match, std::vector<Match>& matches);
  void match_leaf_one_way(const Match& match);
  void match_structure(const Match& match, std::deque<Match>& matches);
  void match_whole(const Match& match);
  ValueId compute(const front::Expr& expression, front::ConstantId origin);

  Assembler& code_;
  const ClauseContext& context_;
  std::uint32_t pi_depth_;
  bool is_in_head_ = false;
  std::unordered_map<front::VariableId, ValueId> values_;
};

}  // namespace lamprey
