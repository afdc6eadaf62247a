// A reduction strategy is one function: from a term to its head normal form.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lamprey/inlining.hpp"
#include "lamprey/workspace.hpp"

namespace lamprey {

// Whether a dereferenced application has a head that no reduction changes.
inline bool has_normal_head(Term application) {
  const Term head = fetch(application.target()[1]);
  if (head.is_pointer()) return is_variable(head) || head.is_box();
  return !head.is(AtomKind::Constant) || application.target()->count() > Term::kMaxArity;
}

// Whether a dereferenced term needs no work. It does not look below an abstraction.
inline bool is_head_normal(Term term) {
  if (!term.is_reference()) return !term.is_abstraction();
  const Term header = *term.target();
  if (header.is(NodeKind::Variable)) return true;
  return header.is(NodeKind::Application) && has_normal_head(term);
}

class Reducer {
 public:
  explicit Reducer(Workspace& workspace) : workspace_(workspace) {}
  virtual ~Reducer() = default;
  Reducer(const Reducer&) = delete;
  Reducer& operator=(const Reducer&) = delete;

  // The result is dereferenced. Below its binders, if any, lies one flat application, or a leaf.
  Term head_normalize(Term term) {
    term = deref(term);
    if (is_head_normal(strip_binders(term).body)) return term;
    const Workspace::Call call(workspace_);
    return reduce(term);
  }
  // The same, except that the head may be a packed flexible term (packed.hpp).
  Term head_normalize_leaving_packed(Term term);

  // A strategy that says yes must handle the applications of packed.hpp. Any other never meets one,
  // and building a term under N `pi` goals then takes quadratic time.
  virtual bool reads_packed() const { return false; }

 protected:
  Workspace& workspace() const { return workspace_; }
  // For a reducer that wraps another on the same workspace, so that the call is counted once.
  static Term reduce_with(Reducer& inner, Term term) { return inner.reduce(term); }

 private:
  // Takes a dereferenced term that is not in head normal form. It must not recurse on the term.
  // A limit may end it by an exception; the reducer is then not used again.
  virtual Term reduce(Term term) = 0;

  Workspace& workspace_;
};

using ReducerFactory = std::function<std::unique_ptr<Reducer>(Workspace&)>;

class StrategyRegistry {
 public:
  // Starts with the strategies that come with lamprey.
  StrategyRegistry();

  // Throws std::invalid_argument if the name is taken.
  void add(std::string name, ReducerFactory factory);
  std::vector<std::string> names() const;
  // Throws std::invalid_argument if the name is unknown.
  const ReducerFactory& find(std::string_view name) const;

 private:
  std::vector<std::pair<std::string, ReducerFactory>> strategies_;
};

}  // namespace lamprey
