// As `combined`, but environments and suspensions are made in scratch memory. When the head normal
// form is there, each suspension in it is either reduced at once, or moved to the heap with as much
// of its environment as is not there yet. What no suspension takes along never reaches the heap.
#include "lamprey/environment_machine.hpp"
#include "lamprey/scratch_store.hpp"

namespace lamprey {
namespace {

// A step is a contraction, of however many binders, or an attempt on a suspension.
using Steps = std::int64_t;

// A bound on work that nobody has asked for. It doubles while the suspensions that it leaves behind
// are mostly forced later, and halves while they are not.
class Allowance {
 public:
  explicit Allowance(Steps most) : most_(most) {}

  Steps amount() const { return amount_; }
  void lower() { amount_ /= 2; }
  void note_forced() { ++forced_; }
  void note_suspended() {
    if (++suspended_ < kWindow) return;
    amount_ = 2 * forced_ >= kWindow ? std::min(2 * amount_ + 1, most_) : amount_ / 2;
    suspended_ = forced_ = 0;
  }
  // One that leaves nothing behind would never learn that it is too high, so it decays with use.
  void note_spent(Steps steps) {
    if ((spent_ += steps) < kHalfLife) return;
    spent_ = 0;
    lower();
  }

 private:
  static constexpr std::int64_t kWindow = 16;
  static constexpr Steps kHalfLife = 65536;

  Steps most_;
  Steps amount_ = 8;
  Steps spent_ = 0;
  std::int64_t suspended_ = 0;
  std::int64_t forced_ = 0;
};

class Adaptive {
 public:
  static constexpr bool kSuspendsOnHeap = true;
  static constexpr bool kNormalisesArguments = false;

  explicit Adaptive(Workspace& workspace)
      : workspace_(workspace),
        heap_(workspace.heap_space()),
        scratch_(workspace),
        pending_(workspace.scratch()),
        leaving_(workspace.scratch()),
        entries_(workspace.scratch()),
        unseen_(workspace.scratch()) {}

  ScratchStore& store() { return scratch_; }
  Adaptive& nodes() { return *this; }
  Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    return suspend(mode, scratch_, term, s);
  }
  bool must_stop() const { return steps_left_ < 0; }

  // Breadth first. As many steps as the reduction itself took come free: they at most double its
  // time, and moving what it has left in scratch memory would cost as much.
  void speculate(const auto& force) {
    if (pending_.empty()) return;
    const Steps granted = per_reduction_.amount() + (kUnbounded - steps_left_);
    Steps spent = 0;
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows meanwhile
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      Term& field = *pending_[next];
      if (!stays_in_scratch(field)) continue;
      if (spent >= granted || !reduce_argument(field, spent, force)) leaving_.push(&field);
    }
    pending_.clear();
    if (spent == 0) return;
    per_reduction_.note_spent(spent);
    per_argument_.note_spent(spent);
  }

  void finish() {
    while (!leaving_.empty()) {
      Term& field = *leaving_.pop();
      if (stays_in_scratch(field)) field = move_to_heap(field);
    }
    scratch_.clear();
    steps_left_ = kUnbounded;
  }

  // The machine makes and updates nodes through these.

  void note_field(Term& field) {
    if (is_in_scratch(field)) pending_.push(&field);
  }
  Term abstraction(Level binders, Term body, bool closed) {
    const NewNode made = workspace_.abstraction(binders, closed);
    made.fields[0] = body;
    note_field(made.fields[0]);
    return made.term;
  }
  Term suspension(Term term, const Substitution& s) { return scratch_.suspension(term, s); }
  void update(Term node, Term value) {
    if (is_in_scratch(node)) {
      *node.target() = value;
      return;
    }
    if (is_suspension(node)) allowance_that_left(node).note_forced();
    workspace_.update(node, value);
    if (is_in_scratch(value)) leaving_.push(node.target());
  }
  void count_beta_steps(std::size_t steps) {
    --steps_left_;
    workspace_.count_beta_steps(steps);
  }

 private:
  static constexpr Steps kUnbounded = INT64_MAX;
  static constexpr Steps kStepsPerNode = 32;

  bool is_in_scratch(Term term) const {
    return term.is_reference() &&
           term.bits() - reinterpret_cast<std::uintptr_t>(heap_.data()) >= heap_.size();
  }
  // Takes a word that points into scratch memory, and follows the rewrites there. Says whether they
  // end at a node, or else lead out.
  bool stays_in_scratch(Term& word) const {
    while (!word.target()->is_header()) {
      word = *word.target();
      if (!is_in_scratch(word)) return false;
    }
    return true;
  }
  static bool is_function(Term suspension) {
    return deref(suspended_term(suspension)).is_abstraction();
  }
  Allowance& allowance_that_left(Term suspension) {
    if (is_function(suspension)) return function_size_;
    return header_of(suspension).is_noted() ? per_argument_ : per_reduction_;
  }

  // Reducing ahead. Each of these adds its steps to `spent`, and says whether the suspension is
  // gone.

  bool attempt(Term& field, bool weak, Steps granted, Steps& spent, const auto& force) {
    steps_left_ = granted;
    force(field, weak);
    spent += 1 + granted - steps_left_;
    return !stays_in_scratch(field);
  }

  // Only as far as a binder, since substitutions do not merge: a suspension that was left below one
  // would be wrapped once more at each β-step above it.
  bool reduce_argument(Term& field, Steps& spent, const auto& force) {
    if (!is_function(field)) {
      if (attempt(field, true, per_argument_.amount(), spent, force)) return true;
      *field.target() = header_of(field).noted();
      if (!is_function(field)) return false;
    }
    return is_small(suspended_term(field)) && normalise_function(field, spent, force);
  }

  // For the same reason wholly or not at all, and therefore on copies.
  bool normalise_function(Term& function, Steps& spent, const auto& force) {
    const Steps granted = kStepsPerNode * function_size_.amount();
    const std::size_t first = pending_.size();
    Term value = function;
    pending_.push(&value);
    Steps taken = 0;
    std::size_t next = first;
    for (; next < pending_.size() && taken < granted; ++next) {
      Term& field = *pending_[next];
      if (!stays_in_scratch(field)) continue;
      if (const auto [term, s] = open_suspension(field); !term.is_structure())
        field = scratch_.suspension(term, s);
      if (!attempt(field, false, granted - taken, taken, force)) break;
    }
    const bool is_whole = next == pending_.size();
    if (is_whole) {
      function = *function.target() = value;
    } else {
      function_size_.lower();
      for (Term* field : pending_.from(std::max(next, first + 1))) leaving_.push(field);
    }
    pending_.truncate(first);
    function_size_.note_spent(taken);
    spent += taken;
    return is_whole;
  }

  // Counts the nodes that a substitution would have to copy.
  bool is_small(Term term) {
    if (function_size_.amount() == 0) return false;
    unseen_.clear();
    unseen_.push(term);
    for (Steps left = function_size_.amount(); !unseen_.empty();) {
      const Term next = deref(unseen_.pop());
      if (!next.is_pointer() || (workspace_.annotations() && known_closed(next))) continue;
      if (--left < 0 || is_suspension(next)) return false;
      if (next.is_abstraction()) {
        unseen_.push(body_of(next));
      } else {
        for (const Term& field : spine_of(next).fields) unseen_.push(load(field));
      }
    }
    return true;
  }

  // Moving to the heap. What was moved has its copy in place of its header.

  Term move_to_heap(Term suspension) {
    allowance_that_left(suspension).note_suspended();
    auto [term, s] = open_suspension(suspension);
    s.environment = move_to_heap(s.environment);
    const Term moved = workspace_.suspension(term, s);
    *moved.target() = std::exchange(*suspension.target(), moved);
    if (is_in_scratch(term)) leaving_.push(&suspended_term(moved));
    return moved;
  }

  Environment move_to_heap(Environment environment) {
    Term rest = environment.word();
    while (is_in_scratch(rest) && stays_in_scratch(rest)) {
      entries_.push(Environment(rest));
      rest = Environment(rest).rest().word();
    }
    Environment moved(rest);
    while (!entries_.empty()) {
      const Environment entry = entries_.pop();
      moved = entry.is_dummy() ? workspace_.dummy(entry.level(), moved)
                               : workspace_.binding(entry.term(), entry.level(), moved);
      if (!entry.is_dummy() && is_in_scratch(entry.term())) leaving_.push(&moved.term());
      *entry.word().target() = moved.word();
    }
    return moved;
  }

  Workspace& workspace_;
  std::span<const std::byte> heap_;
  ScratchStore scratch_;
  // The cells of the heap that lead to scratch memory: those that may yet be reduced, and the rest.
  WorkStack<Term*> pending_;
  WorkStack<Term*> leaving_;
  WorkStack<Environment> entries_;
  WorkStack<Term> unseen_;
  Steps steps_left_ = kUnbounded;
  // Steps for all arguments together, and for the head of one. A suspension that the second was too
  // low for has a note in its header.
  Allowance per_reduction_{4096};
  Allowance per_argument_{1024};
  // Nodes in a function that is normalised at once.
  Allowance function_size_{256};
};

}  // namespace

std::unique_ptr<Reducer> make_adaptive(Workspace& workspace) {
  return make_environment_machine<Adaptive>(workspace);
}

}  // namespace lamprey
