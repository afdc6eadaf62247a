// The checks that need to see how the whole program uses a predicate.
#pragma once

#include <map>
#include <unordered_set>

#include "parser/check/elaborator.hpp"

namespace lamprey::front {

class Usage final : public UseListener {
 public:
  explicit Usage(const Program& program) : program_(program) {}

  // Says whose clauses come next, and which predicates that module has as `exportdef`.
  void enter_module(const Unit& unit, const std::unordered_set<ConstantId>& exported) {
    unit_ = &unit;
    exported_ = &exported;
  }
  void used(const ConstantEntry& constant, Use use, const Place& place) override;
  void report_undefined(Diagnostics& diagnostics) const;

 private:
  struct Facts {
    std::optional<Place> first_call;
    // It has clauses, or may get them.
    bool may_hold = false;
    // The module that has given it clauses as `exportdef`; no later module may add to them.
    const Unit* exported_by = nullptr;
  };

  const Program& program_;
  const Unit* unit_ = nullptr;
  const std::unordered_set<ConstantId>* exported_ = nullptr;
  std::vector<Facts> facts_;
};

// For Elpi's dialect, in which a constant needs no declaration.
void warn_of_undeclared(const TermSyntax& name, const Scope& scope, Diagnostics& diagnostics);
// If it is a named variable that occurs once.
void advise_of_singleton(const DraftVariable& variable, Diagnostics& diagnostics);
// Warns of variables that occur once, and of those that are operators without their spaces.
void check_variables(const Draft& draft, bool is_query, Diagnostics& diagnostics);

}  // namespace lamprey::front
