// Goals and clauses that are only known at run time. Neither is compiled: a goal is spread over the
// registers, and a clause is taken apart each time that it is tried.
#pragma once

#include "runtime/builtins/printer.hpp"
#include "runtime/compiler/type_passing.hpp"
#include "runtime/machine/matcher.hpp"
#include "runtime/machine/selection/scopes.hpp"
#include "unify/unifier.hpp"

namespace lamprey {

class TermGoals {
 public:
  // A goal whose inputs are in the registers. A `pi` constant has no Predicate.
  struct Goal {
    Term head;
    const Predicate* predicate;
    std::uint32_t arity;
  };

  TermGoals(State& state, const Image& image, const TypePassing& passing, Unifier& unifier,
            Matcher& matcher, Selector& selector, Scopes& scopes, Printer& printer,
            Observer* observer)
      : state_(state),
        image_(image),
        passing_(passing),
        unifier_(unifier),
        matcher_(matcher),
        selector_(selector),
        scopes_(scopes),
        printer_(printer),
        observer_(observer) {}

  // Takes `count` arguments, a closure and a cut level from the registers.
  Goal load(std::uint32_t count);
  void assume(Term formula, const Instruction* site);
  // Matches the call with a clause that assume() made. Returns where to go on, or null.
  const Instruction* use_clause();

  // These take a type that is a term.
  TypeId intern_type(Term type);
  Term typed_variable(Universe universe, Term type);
  // If the term is a function variable of an open type.
  void give_type(Term term, Term type);

 private:
  const Predicate& predicate_of(Term constant, std::size_t arity);
  const Predicate& late_predicate(Term constant, std::size_t arity);
  Spine open_flexible(Term goal);
  void assume_head(Term formula, Term path, Term atom, const Instruction* site);

  State& state_;
  const Image& image_;
  const TypePassing& passing_;
  Unifier& unifier_;
  Matcher& matcher_;
  Selector& selector_;
  Scopes& scopes_;
  Printer& printer_;
  Observer* observer_;
  // Those that no compiled goal or clause names.
  std::map<std::pair<Symbol, std::size_t>, Predicate> late_predicates_;
};

}  // namespace lamprey
