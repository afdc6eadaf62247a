// A suspension [[t, ol, nl, e]] is a term t that is still owed a substitution: e says what becomes
// of its first ol free indices, and t now lies under nl binders.
//
// ol is always the length of e, so it is not stored. A binding (s, l) has l <= nl, a dummy @l has
// l < nl, and levels never rise towards the end of e.
//
// e is a list. Every 64th entry ends in two more cells: a pointer to an earlier 64th entry, and how
// many entries that skips. So a look-up takes logarithmic time however many binders there are.
#pragma once

#include "lamprey/term.hpp"

namespace lamprey {

class Environment {
 public:
  Environment() = default;
  explicit Environment(Term word) : word_(word) {}

  // This environment with a dummy, or a binding of `term`, in front. `allocate(n)` gives n cells.
  template <bool is_dummy, typename Allocate>
  Environment extend(Term term, Level level, const Allocate& allocate) const {
    constexpr std::size_t kCells = is_dummy ? 2 : 3;
    const std::uint32_t length = empty() ? 1 : word_.target()->short_length() + 1;
    Term* cells = allocate(length == kStride ? kCells + 2 : kCells);
    cells[0] = Term::entry_header(level, is_dummy, length);
    cells[1] = word_;
    if constexpr (!is_dummy) cells[2] = term;
    if (length == kStride) [[unlikely]]
      write_shortcut(*this, cells + kCells);
    return Environment(Term::pointer(cells));
  }

  // Finds e[i]. If i > ol, the result is empty and i has become i - ol.
  Environment find(Index& i) const {
    Environment entry = *this;
    if (raw(i) > kStride) [[unlikely]] {
      const Shortcut taken = approach(entry, raw(i));
      entry = Environment(taken.target);
      i = i - Level{taken.span};
    }
    for (; !entry.empty() && i != Index{1}; i = i - Level{1}) entry = entry.rest();
    return entry;
  }

  Term word() const { return word_; }
  bool empty() const { return word_.is_nothing(); }

  // Of the first entry.
  bool is_dummy() const { return word_.target()->is_dummy(); }
  Level level() const { return word_.target()->level(); }
  Term& term() const { return word_.target()[2]; }
  Environment rest() const { return Environment(word_.target()[1]); }

  // The environment that is `span` entries shorter.
  struct Shortcut {
    Term target;
    std::uint32_t span;
  };
  // Where the first entry has no shortcut, the span is 0.
  Shortcut shortcut() const;

  static constexpr std::uint32_t kStride = 64;

 private:
  static void write_shortcut(Environment rest, Term* cells);
  static Shortcut approach(Environment from, std::uint32_t i);

  Term word_ = Term::nothing();
};

struct Substitution {
  Environment environment;
  Level nl{0};
  // The term that this substitution yields is known to be closed. A bool would leave padding,
  // and the compiler would then copy the struct through memory, at a third of the reducer's time.
  std::uint32_t closed = 0;

  bool trivial() const { return environment.empty() && nl == Level{0}; }
  void drop() {
    environment = {};
    nl = Level{0};
  }
};

// A suspension held in local variables.
struct Closure {
  Term term = Term::nothing();
  Substitution substitution;
};

inline Term write_suspension(Term* cells, Term term, const Substitution& s) {
  cells[0] = Term::node_header(NodeKind::Suspension, raw(s.nl), s.closed);
  cells[1] = term;
  cells[2] = s.environment.word();
  return Term::pointer(cells);
}

inline Closure open_suspension(Term suspension) {
  const Term* cells = suspension.target();
  return {cells[1], {Environment(cells[2]), cells->level(), cells->is_closed()}};
}

inline Term& suspended_term(Term suspension) { return suspension.target()[1]; }

constexpr std::size_t kSuspensionCells = 3;

}  // namespace lamprey
