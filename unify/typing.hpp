// Works out types at run time: from the table where it is exact, and from the terms for the rest.
// An object lasts for one question, and what it learns reaches the terms only by write_back().
#pragma once

#include <unordered_map>
#include <vector>

#include "unify/store.hpp"

namespace lamprey {

// A function variable whose type is still open when it is made keeps that type as a term, which
// shares its unknowns with the types that predicates are passed. Nothing if it has none.
inline Term run_time_type(const Term* variable) {
  return variable->is_watched() ? variable[kRunTimeType] : Term::nothing();
}
// Does nothing if the variable's type is known already. Returns the variable, which may have moved.
Term* give_run_time_type(Store& store, Term* variable, Term type);

class Typing {
 public:
  enum class Type : std::uint32_t {};

  explicit Typing(Store& store) : store_(store) {}

  Type fresh() { return add({}); }
  Type arrow(Type from, Type to);
  // The type that a term of the type language stands for.
  Type denoted_by(Term type);
  // Of a variable, a literal, or a constant with its hidden arguments.
  Type of_head(const Spine& spine);
  // Of a local or private constant.
  Type of_name(Term name) { return of_entry(store_.signature.type_of_name(name)); }
  // Learns what it can from a closed term having this type. Only the top of a large one is read.
  void assume(Term term, Type type);

  // Learns nothing if it fails.
  bool unify(Type a, Type b);
  // Both split the first argument type off `function`; the first only if it is known to have one.
  bool take_domain(Type& function, Type& domain);
  Type force_domain(Type& function);

  std::size_t checkpoint() const { return linked_.size(); }
  void rewind(std::size_t checkpoint);

  TypeId intern(Type type);
  // A new variable of that type. Its header has `interned`; if that is not exact, it may get a
  // run-time type too.
  Term variable(Universe universe, Type type, TypeId interned);
  // Leaves on the agenda what was learnt of the type variables that were read from terms.
  void write_back();

 private:
  using Form = TypeTable::Form;

  // Entries of the table are opened one level at a time, when they are looked at.
  struct Node {
    Form form = Form::Unknown;
    Type left{};
    Type right{};
    TypeId entry = kUnknownType;
    bool opened = true;
    // Where the instances of the entry's parameters begin.
    Type parameters{};
    std::optional<Type> link;
    // Of an unknown: the logic variable that stands for it, if any.
    Term variable = Term::nothing();
  };

  Node& at(Type type) { return nodes_[raw(type)]; }
  Type add(const Node& node);
  Type of_entry(TypeId entry, Type parameters = {});
  Type of_variable(const Term* variable, TypeId declared);
  Type resolve(Type type);
  bool occurs(Type variable, Type type);
  Type read_type(Term type, int& fuel);
  void check(Term term, Type type, int fuel);
  TypeId intern(Type type, int& fuel);
  Term term_of(Type type, int& fuel);

  Store& store_;
  std::vector<Node> nodes_;
  std::vector<Type> linked_;
  // The unknowns that were read from logic variables.
  std::vector<Type> read_;
  std::vector<Type> binders_;
  std::unordered_map<const Term*, Type> variables_;
};

}  // namespace lamprey
