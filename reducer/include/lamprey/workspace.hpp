// A strategy's only way to the heap. Every node made here is counted, so no strategy can forget
// one, and every update is trailed.
#pragma once

#include "lamprey/heap.hpp"
#include "lamprey/meter.hpp"
#include "lamprey/suspension.hpp"

namespace lamprey {

// The rules that read a leaf or a closed term. As in the thesis's procedures, r10 to r12 stand in
// for r5, r8 and r9.
enum class Rule : std::uint8_t { R1, R2, R3, R4, R10, R11, R12, Closed };

// The function of a redex, taken apart: [[λ...λ body, substitution]].
struct Function {
  Level binders{0};
  Term body = Term::nothing();
  Substitution substitution;
};

class RuleObserver {
 public:
  virtual ~RuleObserver() = default;
  // (r6) The substitution moved into an application.
  virtual void distributed(const Closure& application) = 0;
  // (r7) The substitution moved below the binders.
  virtual void entered(const Function& function) = 0;
  virtual void read(Rule rule, const Closure& redex, const Closure& result) = 0;
  // With `inside`, the function's substitution stands below its binders.
  virtual void contracted(const Function& function, Term argument, bool inside) = 0;
};

class Workspace {
 public:
  Workspace(Heap& heap, bool annotations) : heap_(heap), annotations_(annotations) {}

  // Whether a term that is known to be closed may be left alone.
  bool annotations() const { return annotations_; }
  const Meter& meter() const { return meter_; }
  RuleObserver* observer() const { return observer_; }
  void observe(RuleObserver* observer) { observer_ = observer; }
  // Memory that is not the heap, for stacks and other things that end with the call.
  std::pmr::memory_resource* scratch() { return &heap_.budget(); }

  NewNode application(Term head, std::size_t arity, bool closed) {
    const NewNode made = heap_.application(head, arity, closed);
    ++meter_.applications;
    meter_.cells += arity + (made.term.is_structure() ? 1 : 2);
    return made;
  }
  NewNode abstraction(Level binders, bool closed) {
    ++meter_.abstractions;
    meter_.cells += 2;
    return heap_.abstraction(binders, closed);
  }
  Term abstraction(Level binders, Term body, bool closed) {
    const NewNode made = abstraction(binders, closed);
    made.fields[0] = body;
    return made.term;
  }
  Term suspension(Term term, const Substitution& s) {
    ++meter_.suspensions;
    return write_suspension(allocate(kSuspensionCells), term, s);
  }
  Environment dummy(Level level, Environment rest) {
    ++meter_.environments;
    return Environment::write_dummy(allocate(kDummyCells), level, rest);
  }
  Environment binding(Term term, Level level, Environment rest) {
    ++meter_.environments;
    return Environment::write_binding(allocate(kBindingCells), term, level, rest);
  }

  // Makes an application or a suspension stand for `value`, for all who share it.
  void update(Term node, Term value) { heap_.assign(node.target(), value); }

  void count_call() { ++meter_.calls; }
  // Also where a time limit or an interrupt ends a reduction that does not.
  void count_beta_step() {
    ++meter_.beta_steps;
    heap_.watchdog().tick();
  }

 private:
  Term* allocate(std::size_t cells) {
    meter_.cells += cells;
    return heap_.allocate(cells);
  }

  Heap& heap_;
  Meter meter_;
  RuleObserver* observer_ = nullptr;
  bool annotations_;
};

}  // namespace lamprey
