// From the parser's terms and types to the machine's.
#pragma once

#include <functional>
#include <map>

#include "runtime/code/image.hpp"

namespace lamprey {

// Builds a term on the heap. Ground parts are marked, so that no walk ever enters them.
class TermBuilder {
 public:
  using VariableSource = std::function<Term(front::VariableId)>;

  explicit TermBuilder(const Image& image, VariableSource variable = {})
      : image_(image), variable_(std::move(variable)) {}

  Term build(const front::Expr& term);
  Term constant(front::ConstantId id);
  bool is_type(const front::Expr& term) const {
    const front::Expr& head = term.head();
    return head.kind == front::Expr::Kind::Constant &&
           image_.program[head.constant()].type == nullptr;
  }
  bool has_built_private() const { return has_built_private_; }

 private:
  // A node that lacks only its last field.
  struct OpenNode {
    Term term;
    Term* last_field;
    // The ground universe of the rest.
    Universe highest;
    bool is_static;
  };

  Term build_node(const front::Expr& whole);
  OpenNode open_node(const front::Expr& term);
  Universe ground_universe(Term term) const;

  const Image& image_;
  VariableSource variable_;
  bool has_built_private_ = false;
  // Types are shared graphs.
  std::unordered_map<const front::Expr*, Term> built_;
};

struct BuiltPhrase {
  Term term;
  Term type;
  // By VariableId; nothing for one that the term does not hold.
  std::vector<Term> variables;
};

// Builds a term that was read at run time, with new variables.
BuiltPhrase build_phrase(const Image& image, const front::Phrase& phrase, Universe universe);

// Enters static types into the unifier's table.
class TypeEncoder {
 public:
  explicit TypeEncoder(const Image& image) : image_(image) {}

  // Gives the image's signature the constants that it lacks.
  void update_signature();
  // Its type variables become unknown.
  TypeId variable_type(const front::Expr& type) { return encode(type, false); }
  // For the header of a type variable.
  TypeId mark_of(const front::Variable& variable) {
    return image_.signature.types.generic(variable.generic_depth);
  }
  // As variable_type(), under an alias that carries the name.
  TypeId local_type(const front::Variable& variable);
  // Must be called before the memory of a type that was encoded is reused.
  void forget() { encoded_.clear(); }

 private:
  TypeId encode(const front::Expr& type, bool keep_parameters);

  const Image& image_;
  std::unordered_map<const front::Expr*, TypeId> encoded_;
  std::map<std::pair<TypeId, std::string>, TypeId> aliases_;
};

}  // namespace lamprey
