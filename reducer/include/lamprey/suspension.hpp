// A suspension [[t, ol, nl, e]] is a term t that is still owed a substitution: e says what becomes
// of its first ol free indices, and t now lies under nl binders.
//
// ol is always the length of e, so it is not stored. A binding (s, l) has l <= nl, a dummy @l has
// l < nl, and levels never rise towards the end of e.
#pragma once

#include "lamprey/term.hpp"

namespace lamprey {

class Environment {
 public:
  Environment() = default;
  explicit Environment(Term word) : word_(word) {}

  static Environment write_dummy(Term* cells, Level level, Environment rest) {
    cells[0] = Term::entry_header(level, true);
    cells[1] = rest.word_;
    return Environment(Term::pointer(cells));
  }
  static Environment write_binding(Term* cells, Term term, Level level, Environment rest) {
    cells[0] = Term::entry_header(level, false);
    cells[1] = rest.word_;
    cells[2] = term;
    return Environment(Term::pointer(cells));
  }

  Term word() const { return word_; }
  bool empty() const { return word_.is_nothing(); }

  // Of the first entry.
  bool is_dummy() const { return word_.target()->is_dummy(); }
  Level level() const { return word_.target()->level(); }
  Term term() const { return word_.target()[2]; }
  Environment rest() const { return Environment(word_.target()[1]); }

 private:
  Term word_ = Term::nothing();
};

struct Substitution {
  Environment environment;
  Level nl{0};
  // The term that this substitution yields is known to be closed.
  bool closed = false;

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

constexpr std::size_t kDummyCells = 2;
constexpr std::size_t kBindingCells = 3;
constexpr std::size_t kSuspensionCells = 3;

}  // namespace lamprey
