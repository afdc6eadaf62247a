// The expected type flows down the tree, so a clash is found at the smallest term that has it.
// Unification makes no occurs check, which would be quadratic on deep terms; one search for cycles
// follows it instead.
#include "parser/check/inference.hpp"

#include <fmt/format.h>

#include <boost/container/small_vector.hpp>

#include "parser/deep_stack.hpp"

namespace lamprey::front {
namespace {

// Of two types, the less firm is linked to the other. The rank keeps the chains short.
auto firmness(const Type& type) {
  return std::tuple(type.kind != Type::Kind::Unknown, type.ground, type.rank);
}

class Inference {
 public:
  Inference(Draft& draft, const Scope& scope, const Program& program)
      : draft_(draft),
        program_(program),
        prelude_(*scope.prelude),
        annotations_{draft.arena, scope, [this](const Token& token) { return named(token); }} {}

  Type* run(bool is_formula) {
    for (DraftVariable& variable : draft_.variables) variable.type = fresh();
    Type* type = is_formula ? builtin("o") : fresh();
    check(*draft_.root, type);
    for (const Node* use : overloaded_) settle_overload(*use);
    for (const auto& [linked, node] : links_) {
      if (is_circular(linked)) {
        throw Refusal(node->place,
                      fmt::format("{} would need an infinite type", in_quotes(node->place.text())));
      }
    }
    return type;
  }

 private:
  Type* fresh() { return draft_.arena.make(Type{}); }
  Type* builtin(std::string_view kind) const { return prelude_.find_kind(kind)->definition; }

  Type* named(const Token& token) {
    Type*& type = type_variables_[token.text()];
    if (type == nullptr || token.kind == TokenKind::Anonymous) type = fresh();
    return type;
  }

  void check(Node& node, Type* expected) {
    if (stack_is_low()) return on_new_stack([&] { check(node, expected); });
    if (node.kind == Node::Kind::Apply) return check_application(node, expected);
    if (node.kind == Node::Kind::Lambda) return check_abstraction(node, expected);
    require(node, expected, infer(node));
  }

  Type* infer(Node& node) {
    switch (node.kind) {
      case Node::Kind::Constant: return instance(node);
      case Node::Kind::Variable: return draft_[node.variable].type;
      case Node::Kind::Integer: return builtin("int");
      case Node::Kind::Real: return builtin("real");
      case Node::Kind::String: return builtin("string");
      default: break;
    }
    const bool annotated = node.kind == Node::Kind::Annotated;
    Type* type = annotated ? annotations_.read(*node.annotation) : fresh();
    check(annotated ? *node.parts[0] : node, type);
    return type;
  }

  Type* instance(Node& node) {
    const Scheme& scheme = node.constant->scheme;
    boost::container::small_vector<Type*, 4> instances;
    for (std::uint32_t i = 0; i < scheme.parameters; ++i) instances.push_back(fresh());
    node.instances = draft_.arena.array<Type*>(std::span(instances.data(), instances.size()));
    divides_reals_ = divides_reals_ || node.is(ConstantId::Divide);
    if (scheme.overload != Overload::None) overloaded_.push_back(&node);
    return instantiate(draft_.arena, scheme.type, node.instances);
  }

  // Null if the type is not, and cannot become, that of a function.
  Type* as_function(Type* type, const Node& node) {
    type = resolve(type);
    if (type->kind == Type::Kind::Unknown) link(type, arrow(draft_.arena, fresh(), fresh()), node);
    type = resolve(type);
    return type->is(ConstantId::Arrow) ? type : nullptr;
  }

  void check_application(Node& node, Type* expected) {
    Node& head = *node.parts[0];
    Type* whole = infer(head);
    Type* result = whole;
    boost::container::small_vector<Type*, 8> domains;
    for (const Node* argument : node.parts.subspan(1)) {
      const Type* function = as_function(result, head);
      if (function == nullptr) throw too_many_arguments(head, whole, *argument);
      domains.push_back(function->arguments[0]);
      result = function->arguments[1];
    }
    // If the result does not fit, the arguments still come first: they say more about its type.
    const bool fits = unify(expected, result, node);
    for (std::size_t i = 0; i < domains.size(); ++i) check(*node.parts[i + 1], domains[i]);
    if (!fits) require(node, expected, result);
  }

  void check_abstraction(Node& node, Type* expected) {
    Type* variable = draft_[node.variable].type;
    if (node.annotation != nullptr) link(variable, annotations_.read(*node.annotation), node);
    Type* body = fresh();
    Type* type = arrow(draft_.arena, variable, body);
    const bool fits = unify(expected, type, node);
    check(*node.parts[0], body);
    if (!fits) require(node, expected, type);
  }

  void require(const Node& node, Type* expected, Type* found) {
    if (unify(expected, found, node)) return;
    TypePrinter print(program_);
    const std::string wanted = print(expected);
    std::string hint = prolog_hint();
    if (hint.empty() && resolve(found)->is(ConstantId::Arrow) &&
        !resolve(expected)->is(ConstantId::Arrow)) {
      hint = "is an argument missing?";
    }
    const auto either_is = [&](ConstantId kind) {
      return resolve(expected)->is(kind) || resolve(found)->is(kind);
    };
    if (either_is(ConstantId::Int) && either_is(ConstantId::Real)) {
      hint = divides_reals_ ? "'/' divides reals; integers are divided by 'div'"
                            : "'int_to_real' and 'truncate' convert between int and real";
    }
    throw Refusal(node.place,
                  fmt::format("expected type '{}', but {} has type '{}'", wanted,
                              in_quotes(node.place.text()), print(found)),
                  hint);
  }

  Refusal too_many_arguments(const Node& head, Type* type, const Node& argument) const {
    std::string hint = prolog_hint();
    if (argument.place.text().starts_with('-'))
      hint = "this is a negative number; to subtract, write '- 1'";
    if (head.place.source->line_at(head.place.offset).number !=
        head.place.source->line_at(argument.place.offset).number) {
      hint = "is a full stop or a comma missing before this line?";
    }
    return {argument.place,
            fmt::format("too many arguments for {}, which has type '{}'",
                        in_quotes(head.place.text()), TypePrinter(program_)(type)),
            hint};
  }

  std::string prolog_hint() const {
    return draft_.has_prolog_call ? "Prolog's p(a, b) is written 'p a b'" : "";
  }

  void link(Type* from, Type* to, const Node& node) {
    from->link = to;
    if (!to->ground && to->rank == from->rank) ++to->rank;
    links_.emplace_back(from, &node);
  }

  // Changes nothing if it fails, so that the message shows the types as they were.
  bool unify(Type* a, Type* b, const Node& node) {
    const std::size_t links_before = links_.size();
    pairs_.assign(1, {a, b});
    while (!pairs_.empty()) {
      a = resolve(pairs_.back().first);
      b = resolve(pairs_.back().second);
      pairs_.pop_back();
      if (a == b) continue;
      if (firmness(*b) < firmness(*a)) std::swap(a, b);
      if (a->kind != Type::Kind::Unknown && a->number != b->number) {
        for (; links_.size() > links_before; links_.pop_back()) links_.back().first->link = nullptr;
        return false;
      }
      // Linking constructors too makes the loop end on cycles, and visit a shared part once.
      if (!a->ground) link(a, b, node);
      for (std::size_t i = 0; i < a->arguments.size(); ++i)
        pairs_.emplace_back(a->arguments[i], b->arguments[i]);
    }
    return true;
  }

  void settle_overload(const Node& use) {
    Type* type = resolve(use.instances[0]);
    if (type->kind == Type::Kind::Unknown) return link(type, builtin("int"), use);
    const bool ordered = use.constant->scheme.overload == Overload::Ordered;
    if (type->is(ConstantId::Int) || type->is(ConstantId::Real) ||
        (ordered && type->is(ConstantId::String)))
      return;
    throw Refusal(
        use.place,
        fmt::format("{} is defined on {}, but not on '{}'", in_quotes(use.place.text()),
                    ordered ? "int, real and string" : "int and real", TypePrinter(program_)(type)),
        type->is(ConstantId::String) ? "strings are joined by '^'" : "");
  }

  // It also shortens the chains of links that it follows.
  static bool is_circular(Type* start) {
    Type* type = resolve(start);
    while (start != type) start = std::exchange(start->link, type);
    if (type->ground || type->visit == Type::Visit::Done) return false;
    if (type->visit == Type::Visit::Under) return true;
    if (stack_is_low()) return on_new_stack([&] { return is_circular(type); });
    type->visit = Type::Visit::Under;
    const bool circular = std::any_of(type->arguments.begin(), type->arguments.end(), is_circular);
    type->visit = Type::Visit::Done;
    return circular;
  }

  Draft& draft_;
  const Program& program_;
  const Scope& prelude_;
  TypeReader annotations_;
  std::unordered_map<std::string_view, Type*> type_variables_;
  std::vector<const Node*> overloaded_;
  bool divides_reals_ = false;
  std::vector<std::pair<Type*, const Node*>> links_;
  std::vector<std::pair<Type*, Type*>> pairs_;
};

}  // namespace

Type* infer_types(Draft& draft, const Scope& scope, const Program& program, bool is_formula) {
  return Inference(draft, scope, program).run(is_formula);
}

Type* leave_untyped(Draft& draft) {
  Type* unknown = draft.arena.make(Type{});
  for (DraftVariable& variable : draft.variables) variable.type = unknown;
  for (std::vector<Node*> unvisited{draft.root}; !unvisited.empty();) {
    Node& node = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), node.parts.begin(), node.parts.end());
    if (node.kind != Node::Kind::Constant) continue;
    node.instances =
        draft.arena.array<Type*>(std::vector(node.constant->scheme.parameters, unknown));
  }
  return unknown;
}

}  // namespace lamprey::front
