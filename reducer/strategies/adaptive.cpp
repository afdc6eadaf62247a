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
  // An allowance so high that it leaves no suspension behind would never be lowered by
  // note_suspended(). So it also halves with use.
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
  static constexpr bool kReadsPacked = true;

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

  // Reduces the suspensions in the head normal form, breadth first, until the allowance is spent.
  // The steps that the reduction itself took are added to the allowance: they at most double its
  // time, and to move its environments to the heap would cost as much.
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

  // Stops at a binder. Substitutions do not merge, so a suspension that was left below a binder
  // would be wrapped in another at each later β-step on that binder.
  bool reduce_argument(Term& field, Steps& spent, const auto& force) {
    if (!is_function(field)) {
      if (attempt(field, true, per_argument_.amount(), spent, force)) return true;
      *field.target() = header_of(field).noted();
      if (!is_function(field)) return false;
    }
    return is_small(suspended_term(field)) && normalise_function(field, spent, force);
  }

  // A function must not be left with a suspension below its binders either. So it is normalised
  // wholly or not at all: the work is done on a copy, which replaces the function only if the steps
  // were enough.
  bool normalise_function(Term& function, Steps& spent, const auto& force) {
    // The end of `pending_` serves as the queue of the copy's fields that still hold a suspension.
    const std::size_t first = pending_.size();
    Term copy = function;
    pending_.push(&copy);
    Steps taken = 0;
    const std::size_t stopped_at =
        normalise_fields(first, kStepsPerNode * function_size_.amount(), taken, force);

    const bool is_whole = stopped_at == pending_.size();
    if (is_whole) {
      function = *function.target() = copy;
    } else {
      function_size_.lower();
      // The copy is dropped, but its nodes are on the heap, where no field may point into scratch
      // memory. The queue's first entry is the local variable, not such a field.
      for (Term* field : pending_.from(std::max(stopped_at, first + 1))) leaving_.push(field);
    }
    pending_.truncate(first);
    function_size_.note_spent(taken);
    spent += taken;
    return is_whole;
  }

  // Head-normalises the fields in `pending_` from `next` on, which adds their arguments to that
  // queue. Returns the place in the queue at which the steps ran out, or its end.
  std::size_t normalise_fields(std::size_t next, Steps granted, Steps& taken, const auto& force) {
    for (; next < pending_.size() && taken < granted; ++next) {
      Term& field = *pending_[next];
      if (!stays_in_scratch(field)) continue;
      // Others may share the suspension, so a new one is reduced in its place. A structure needs no
      // such care, since reducing it goes below no binder.
      if (const auto [term, s] = open_suspension(field); !term.is_structure())
        field = scratch_.suspension(term, s);
      if (!attempt(field, false, granted - taken, taken, force)) break;
    }
    return next;
  }

  // Whether the nodes that a substitution would have to copy are within the allowance for a
  // function.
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

  // Moving to the heap. A node that has been moved has its header overwritten with a pointer to the
  // copy.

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
  // Cells of the heap that point to a suspension in scratch memory: those that may yet be reduced,
  // and those whose suspension must move to the heap.
  WorkStack<Term*> pending_;
  WorkStack<Term*> leaving_;
  WorkStack<Environment> entries_;
  WorkStack<Term> unseen_;
  Steps steps_left_ = kUnbounded;
  // The steps for all the arguments of one reduction together, and for the head of one argument. A
  // suspension is marked "noted" if `per_argument_` was too low for it, so that the right allowance
  // learns from its fate.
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
