#include "runtime/compiler/encoder.hpp"

#include <boost/container/small_vector.hpp>

#include "platform/deep_stack.hpp"
#include "unify/store.hpp"

namespace lamprey {

using front::ConstantId;
using front::Expr;

Term TermBuilder::constant(ConstantId id) {
  if (const auto stream = front::builtin_of(id).stream) return Term::stream(*stream);
  if (id == ConstantId::Wildcard) return image_.mark;
  const bool is_private = image_.program[id].is_private;
  has_built_private_ = has_built_private_ || is_private;
  return Term::constant(symbol_of(id), is_private);
}

Term TermBuilder::build(const Expr& term) {
  Heap& heap = image_.heap;
  switch (term.kind) {
    case Expr::Kind::Constant: return constant(term.constant());
    case Expr::Kind::Variable: return variable_(term.variable());
    case Expr::Kind::Bound: return Term::bound(Index{term.number});
    case Expr::Kind::Integer: return heap.integer(term.integer);
    case Expr::Kind::Real: return heap.real(term.real);
    case Expr::Kind::String: return heap.string(*term.string);
    default: break;
  }
  if (platform::stack_is_low()) return platform::on_new_stack([&] { return build(term); });
  if (!is_type(term)) return build_node(term);
  if (const auto found = built_.find(&term); found != built_.end()) return found->second;
  const Term type = build_node(term);
  return built_[&term] = type;
}

// Last fields are entered in a loop, since a list is a long chain of them.
Term TermBuilder::build_node(const Expr& whole) {
  boost::container::small_vector<OpenNode, 8> open;
  const Expr* term = &whole;
  do {
    open.push_back(open_node(*term));
    term = term->parts.back();
  } while (!term->parts.empty() && !is_type(*term));
  Term last = build(*term);
  for (; !open.empty(); open.pop_back()) {
    const OpenNode& node = open.back();
    *node.last_field = last;
    if (node.is_static)
      *node.term.cell() = node.term.cell()->ground(std::max(node.highest, ground_universe(last)));
    last = node.term;
  }
  return last;
}

TermBuilder::OpenNode TermBuilder::open_node(const Expr& term) {
  const bool is_lambda = term.kind == Expr::Kind::Lambda;
  const std::span<const Expr* const> fields = is_lambda ? term.parts : term.arguments();
  const Term head = is_lambda ? Term::nothing() : build(term.head());
  const NewNode made = is_lambda ? image_.heap.abstraction(Level{term.number}, term.reach == 0)
                                 : image_.heap.application(head, fields.size(), term.reach == 0);
  Universe highest = ground_universe(head);
  for (std::size_t i = 0; i + 1 < fields.size(); ++i) {
    made.fields[i] = build(*fields[i]);
    highest = std::max(highest, ground_universe(made.fields[i]));
  }
  return {made.term, &made.fields[fields.size() - 1], highest, term.is_static()};
}

Universe TermBuilder::ground_universe(Term term) const {
  if (!term.is_pointer() || term.is_box())
    return Universe{term.is(AtomKind::Constant) && term.is_private() ? 1U : 0U};
  const Term header = header_of(term);
  return !header.is(NodeKind::Variable) && header.is_ground() ? header.ground_universe()
                                                              : kNotGround;
}

BuiltPhrase build_phrase(const Image& image, const front::Phrase& phrase, Universe universe) {
  BuiltPhrase built{{}, {}, std::vector(phrase.variables.size(), Term::nothing())};
  TypeEncoder types(image);
  TermBuilder builder(image, [&](front::VariableId id) {
    const front::Variable& about = phrase.variables[front::index_of(id)];
    const Expr* type = about.type;
    Term& variable = built.variables[front::index_of(id)];
    if (variable.is_nothing()) {
      variable = type == nullptr ? image.heap.variable(Universe{0}, types.mark_of(about))
                                 : image.heap.variable(universe, types.variable_type(*type));
    }
    return variable;
  });
  built.term = builder.build(*phrase.term);
  built.type = builder.build(*phrase.type);
  return built;
}

void TypeEncoder::update_signature() {
  Signature& signature = image_.signature;
  signature.types.erase(symbol_of(ConstantId::Any));
  for (std::size_t i = signature.constants.size(); i < image_.program.constants.size(); ++i) {
    const front::Constant& constant = image_.program.constants[i];
    const TypeId type = constant.type == nullptr ? kUnknownType : encode(*constant.type, true);
    signature.constants.push_back(
        {type, constant.parameters, constant.hidden, raw(constant.library)});
  }
  forget();
  signature.scope_universes.assign(image_.program.libraries, Term::small(1));
  signature.arrow = symbol_of(ConstantId::Arrow);
  signature.integer = signature.types.constructor(symbol_of(ConstantId::Int));
  signature.real = signature.types.constructor(symbol_of(ConstantId::Real));
  signature.string = signature.types.constructor(symbol_of(ConstantId::String));
}

TypeId TypeEncoder::local_type(const front::Variable& variable) {
  const TypeId type = variable_type(*variable.type);
  // With its type erased, a constant is known by its universe alone.
  const bool is_erased = variable.type->kind == Expr::Kind::Constant && type == kUnknownType;
  if (variable.name.empty() || variable.name == "_" || is_erased) return type;
  const auto [entry, is_new] = aliases_.try_emplace({type, std::string(variable.name)});
  if (is_new) {
    entry->second = image_.signature.types.alias(type);
    image_.signature.local_names[entry->second] = variable.name;
  }
  return entry->second;
}

TypeId TypeEncoder::encode(const Expr& type, bool keep_parameters) {
  TypeTable& types = image_.signature.types;
  if (type.kind == Expr::Kind::Variable)
    return keep_parameters ? types.parameter(type.number) : kUnknownType;
  if (type.kind == Expr::Kind::Constant) return types.constructor(Symbol{type.number});
  if (const auto found = encoded_.find(&type); found != encoded_.end()) return found->second;
  if (platform::stack_is_low())
    return platform::on_new_stack([&] { return encode(type, keep_parameters); });
  TypeId result{};
  if (type.head().constant() == ConstantId::Variadic) return kUnknownType;
  if (type.head().constant() == ConstantId::Arrow) {
    result = types.arrow(encode(*type.parts[1], keep_parameters),
                         encode(*type.parts[2], keep_parameters));
  } else {
    result = encode(type.head(), keep_parameters);
    for (const Expr* argument : type.arguments())
      result = types.applied(result, encode(*argument, keep_parameters));
  }
  return encoded_[&type] = result;
}

}  // namespace lamprey
