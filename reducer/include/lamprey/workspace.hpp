// A strategy's only way to the heap. Every node made here is counted, so no strategy can forget
// one, and every update is trailed.
#pragma once

#include "lamprey/conditions.hpp"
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
  Workspace(Heap& heap, bool annotations, RuleObserver* observer = nullptr,
            Conditions conditions = {})
      : heap_(heap), observer_(observer), annotations_(annotations), conditions_(conditions) {}

  // Whether a term that is known to be closed may be left alone.
  bool annotations() const { return annotations_; }
  Conditions conditions() const { return conditions_; }
  // Whether the present caller accepts a packed flexible term as the head: see packed.hpp.
  bool leaves_packed() const { return leaves_packed_; }
  const Meter& meter() const { return meter_; }
  RuleObserver* observer() const { return observer_; }
  // Memory that is not the heap, for stacks and other things that end with the call.
  std::pmr::memory_resource* scratch() { return &heap_.budget(); }

  NewNode application(Term head, std::size_t arity, bool closed) {
    ++meter_.applications;
    return heap_.application(head, arity, closed);
  }
  NewNode abstraction(Level binders, bool closed) {
    ++meter_.abstractions;
    return heap_.abstraction(binders, closed);
  }
  Term abstraction(Level binders, Term body, bool closed) {
    const NewNode made = abstraction(binders, closed);
    made.fields[0] = body;
    return made.term;
  }
  Term suspension(Term term, const Substitution& s) {
    ++meter_.suspensions;
    return write_suspension(heap_.allocate(kSuspensionCells), term, s);
  }
  Environment dummy(Level level, Environment rest) {
    ++meter_.environments;
    return rest.extend<true>({}, level,
                             [this](std::size_t cells) { return heap_.allocate(cells); });
  }
  Environment binding(Term term, Level level, Environment rest) {
    ++meter_.environments;
    return rest.extend<false>(term, level,
                              [this](std::size_t cells) { return heap_.allocate(cells); });
  }

  // The addresses that the heap may ever have, as against scratch memory.
  std::span<const std::byte> heap_space() const { return heap_.space(); }

  // Makes an application or a suspension stand for `value`, for all who share it.
  void update(Term node, Term value) { heap_.assign(node.target(), value); }

  void count_scratch_cells(std::size_t cells) { meter_.scratch_cells += cells; }
  // Also where a time limit or an interrupt ends a reduction that does not.
  void count_beta_steps(std::size_t steps) {
    meter_.beta_steps += steps;
    heap_.watchdog().tick();
  }

 private:
  friend class Reducer;

  // Brackets one reduction. Its cells are how far the top of the heap moves, however it ends.
  class Call {
   public:
    explicit Call(Workspace& workspace) : workspace_(workspace), start_(workspace.heap_.top()) {}
    ~Call() {
      ++workspace_.meter_.calls;
      workspace_.meter_.cells += static_cast<std::uint64_t>(workspace_.heap_.top() - start_);
    }
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

   private:
    Workspace& workspace_;
    const Term* start_;
  };

  Heap& heap_;
  Meter meter_;
  RuleObserver* observer_;
  bool annotations_;
  bool leaves_packed_ = false;
  Conditions conditions_;
};

}  // namespace lamprey
