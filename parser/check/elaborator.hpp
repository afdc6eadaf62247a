// Turns a typed sentence into clauses, goals and terms with de Bruijn indices.
#pragma once

#include <optional>

#include "parser/check/formula.hpp"

namespace lamprey::front {

// Told how the program uses its constants.
class UseListener {
 public:
  enum class Use : std::uint8_t { Defined, Assumed, Called, Passed };

  virtual ~UseListener() = default;
  virtual void used(const ConstantEntry& constant, Use use, const Place& place) = 0;
};

class Elaborator {
 public:
  // The results are made in `arena`. The listener may be null.
  Elaborator(Draft& draft, const Program& program, Arena& arena, Diagnostics& diagnostics,
             UseListener* listener);

  std::span<const Clause> clauses(Node* formula);
  const Goal* goal(Node* formula) { return goal(formula, Position{}); }
  const Expr* term(Node* node) { return term(node, 0); }
  const Expr* type(Type* type);
  // To be called last.
  std::span<const Variable> variables();

 private:
  // The D of an assumption, or the whole sentence.
  struct Region {
    std::uint32_t parent;
    std::uint32_t depth;
    // Of the regions from the sentence down to this one, how many are terms and not compiled.
    std::uint32_t term_depth;
  };
  struct Position {
    std::uint32_t pi_depth = 0;
    bool in_branch = false;
  };
  struct Binding {
    std::uint32_t region = 0;
    std::uint32_t pi_depth = 0;
    bool is_local_constant = false;
    // For one that stays bound by a λ, the number of binders up to and including its own.
    std::uint32_t level = 0;
    const Expr* type = nullptr;
    bool is_bound_by_goal = false;
  };
  // The conditions of a clause, from the one nearest its head outwards.
  struct Condition {
    Node* formula;
    Condition* outer;
    const Goal* goal;
  };
  // NOLINTNEXTLINE(bugprone-exception-escape): as for Formula
  struct Head {
    Formula formula;
    Place place;
    Condition* conditions;
  };

  std::vector<Head> split(Node* formula);
  bool is_known_at_run_time(const Head& head);
  std::span<const Clause> clauses(const std::vector<Head>& heads);
  void check_head(const Head& head);
  const Goal* goal(Node* node, Position position);
  const Goal* junction(Goal::Kind kind, const Formula& formula, Position position);
  const Goal* cases(Formula formula, std::uint32_t pi_depth);
  const Expr* gathered(const Expr* atom);
  const Goal* quantified(const Formula& formula, Position position);
  const Goal* assumption(Node* assumed, Node* then, Position position);
  const Goal* compound(Goal goal, std::span<const Goal* const> parts);
  const Expr* term(Node* node, std::uint32_t depth);
  const Expr* application(const Formula& formula, std::uint32_t depth);
  const Expr* list(Node* node, std::uint32_t depth);
  const Expr* leaf(const Node& node, std::uint32_t depth);
  void bind(VariableId variable, std::uint32_t pi_depth, bool is_local_constant);
  Binding& binding(VariableId variable);
  // Returns the region that it was in.
  std::uint32_t enter_region(bool is_term);
  void note_type_variables(const Expr* type);
  void tell(const Node& head, UseListener::Use use);

  Draft& draft_;
  const Program& program_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  UseListener* listener_;
  ExprFactory make_;
  FormulaReader formulas_;
  std::vector<Binding> bindings_;
  std::vector<Region> regions_{{0, 0, 0}};
  std::uint32_t region_ = 0;
  std::unordered_map<const Expr*, std::uint32_t> noted_in_;
};

}  // namespace lamprey::front
