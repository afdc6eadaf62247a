// Shows each rule that a strategy applies, in the thesis's ⟦t, ol, nl, e⟧ notation.
#pragma once

#include <functional>
#include <string>

#include "lamprey/workspace.hpp"

namespace lamprey {

struct RuleStep {
  std::string rule;
  std::string redex;
  std::string result;
  // Engine::reduce gives it: what the strategy put on the heap for this step.
  std::uint64_t cells = 0;
};

class StepWriter final : public RuleObserver {
 public:
  // Gives the text of a constant, a literal or a logic variable.
  using LeafNamer = std::function<std::string(Term)>;
  using Sink = std::function<void(const RuleStep&)>;

  StepWriter(LeafNamer namer, Sink sink) : namer_(std::move(namer)), sink_(std::move(sink)) {}

  void distributed(const Closure& application) override;
  void entered(const Function& function) override;
  void read(Rule rule, const Closure& redex, const Closure& result) override;
  void contracted(const Function& function, Term argument, bool inside) override;

 private:
  LeafNamer namer_;
  Sink sink_;
};

}  // namespace lamprey
