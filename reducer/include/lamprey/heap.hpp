// The heap is a stack of cells: backtracking frees by resetting its top. The trail records each
// write to a cell that is older than the newest choice point, so that backtracking can undo it.
// So no older cell points to a cell that backtracking would free, unless the trail has an entry for
// it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "lamprey/limits.hpp"
#include "lamprey/term.hpp"
#include "lamprey/work_stack.hpp"

namespace lamprey {

struct TrailEntry {
  Term* cell;
  Term old;
};

// A node whose header is written. Its maker must fill all the fields.
struct NewNode {
  Term term;
  Term* fields;
};

class Heap {
 public:
  // A state to which backtracking can return.
  struct Mark {
    Term* top;
    TrailEntry* trail;
  };

  explicit Heap(std::size_t memory_limit);

  Budget& budget() { return budget_; }
  Watchdog& watchdog() { return watchdog_; }

  Term* allocate(std::size_t cells) {
    Term* node = top_;
    cells_.extend_to(node + cells);
    top_ = node + cells;
    return node;
  }

  Term variable(Universe universe, TypeId type = {}) {
    return node(Term::variable_header(universe, type), 1, Tag::Reference).term;
  }
  // A structure where the head allows it, else a general application.
  NewNode application(Term head, std::size_t arity, bool closed) {
    if (head.is(AtomKind::Constant) && arity <= Term::kMaxArity) {
      return node(Term::structure_header(head, static_cast<std::uint32_t>(arity), closed),
                  arity + 1, Tag::Structure);
    }
    const NewNode made =
        node(Term::node_header(NodeKind::Application, arity, closed), arity + 2, Tag::Reference);
    made.fields[0] = head;
    return {made.term, made.fields + 1};
  }
  NewNode abstraction(Level binders, bool closed) {
    return node(Term::node_header(NodeKind::Abstraction, raw(binders), closed), 2,
                Tag::Abstraction);
  }
  NewNode tuple(std::size_t size) {
    return node(Term::node_header(NodeKind::Tuple, size), size + 1, Tag::Reference);
  }
  NewNode node(Term header, std::size_t cells, Tag tag) {
    Term* cell = allocate(cells);
    *cell = header;
    return {Term::pointer(cell, tag), cell + 1};
  }

  // With no arguments or binders, these two return the term itself.
  Term apply(Term head, std::span<const Term> arguments, bool closed) {
    if (arguments.empty()) return head;
    const NewNode made = application(head, arguments.size(), closed);
    for (std::size_t i = 0; i < arguments.size(); ++i) hold(made.fields[i] = load(arguments[i]));
    return made.term;
  }
  Term abstract(Level binders, Term body, bool closed) {
    if (binders == Level{0}) return body;
    const NewNode made = abstraction(binders, closed);
    made.fields[0] = body;
    return made.term;
  }

  Term integer(std::int64_t value);
  Term real(double value);
  Term string(std::string_view bytes, std::string_view more = {}) {
    return box(BoxKind::String, bytes, more);
  }

  // Overwrites a cell of the heap until backtracking.
  void assign(Term* cell, Term value) {
    if (cell < boundary_) remember(cell);
    *cell = value;
  }
  // Whether a node of that size, and a write to the cell, need no more memory than is paid for.
  bool has_room(std::size_t cells, const Term* cell) const {
    return cells_.reaches(top_ + cells) && (cell >= boundary_ || trail_.reaches(trail_top_ + 1));
  }
  // Makes a structure, assigns it to the variable, and returns its first cell. Only after
  // has_room().
  Term* bind_to_new(Term* variable, Term header, std::size_t cells) {
    Term* node = top_;
    top_ = node + cells;
    *node = header;
    if (variable < boundary_) *trail_top_++ = {variable, *variable};
    *variable = Term::pointer(node, Tag::Structure);
    return node;
  }
  // As assign(), for a cell outside the heap. If that cell can hold a pointer, it must be one of
  // the collector's roots.
  void assign_outside(Term* cell, Term value) {
    remember(cell);
    *cell = value;
  }

  Mark mark() const { return {top_, trail_top_}; }
  // Writes to the cells below `boundary` are trailed from now on.
  void protect(Term* boundary) { boundary_ = boundary; }
  Term* boundary() const { return boundary_; }
  void undo(Mark mark) {
    for (TrailEntry* entry = trail_top_; entry != mark.trail;) {
      --entry;
      *entry->cell = entry->old;
    }
    release(mark);
  }
  // Lowers both tops and undoes nothing.
  void release(Mark mark) {
    peak_ = std::max(peak_, top_);
    released_bytes_ += bytes_between(mark.top, top_);
    top_ = mark.top;
    trail_top_ = mark.trail;
  }

  Term* base() const { return reinterpret_cast<Term*>(cells_.begin()); }
  Term* top() const { return top_; }
  TrailEntry* trail_base() const { return reinterpret_cast<TrailEntry*>(trail_.begin()); }
  bool holds(const Term* cell) const {
    return std::less_equal<>()(base(), cell) && std::less<>()(cell, top_);
  }
  std::span<const std::byte> space() const { return {cells_.begin(), cells_.reserved()}; }
  // How many more cells there is memory for.
  std::size_t room() const;
  [[noreturn]] void exhausted() const { cells_.exhausted(); }
  // Gives back the memory that is not needed for the next `spare` cells.
  void trim(std::size_t spare);

  // Both count from the last reset_counts(), whatever was taken back since.
  std::uint64_t cells_allocated() const;
  std::size_t peak_bytes() const { return bytes_between(counted_from_, std::max(peak_, top_)); }
  void reset_counts();

 private:
  static std::size_t bytes_between(const Term* low, const Term* high) {
    return reinterpret_cast<std::uintptr_t>(high) - reinterpret_cast<std::uintptr_t>(low);
  }
  void remember(Term* cell) {
    TrailEntry* entry = trail_top_;
    trail_.extend_to(entry + 1);
    *entry = {cell, *cell};
    trail_top_ = entry + 1;
  }
  Term box(BoxKind kind, std::string_view bytes, std::string_view more = {});

  Budget budget_;
  Area cells_;
  Area trail_;
  Term* top_;
  Term* boundary_;
  TrailEntry* trail_top_;
  Term* peak_;
  Term* counted_from_;
  std::uint64_t released_bytes_ = 0;
  Watchdog watchdog_;
};

}  // namespace lamprey
