// The expected type flows down the tree, so a clash is found at the smallest term that has it.
#include "parser/check/inference.hpp"

#include <fmt/format.h>

#include <boost/container/small_vector.hpp>

#include "parser/check/type_unifier.hpp"
#include "parser/syntax/habits.hpp"
#include "parser/syntax/nesting.hpp"

namespace lamprey::front {
namespace {

class Inference {
 public:
  Inference(Draft& draft, const Scope& scope, const Program& program)
      : draft_(draft),
        program_(program),
        prelude_(*scope.prelude),
        annotations_{draft.arena, scope, [this](const Token& token) { return named(token); }},
        types_(scope.lists_are_formulas) {}

  Type* run(bool is_formula) {
    for (DraftVariable& variable : draft_.variables) variable.type = fresh();
    Type* type = is_formula ? builtin("o") : fresh();
    check(*draft_.root, type);
    choose_declarations();
    for (const Node* use : overloaded_) settle_overload(*use);
    if (const Node* node = types_.node_with_infinite_type()) {
      throw Refusal(node->place,
                    fmt::format("{} would need an infinite type", in_quotes(node->place.text())));
    }
    return type;
  }

 private:
  // A term that is still to be checked.
  struct Task {
    Node* node;
    Type* expected;
    // The value of `arithmetic_` for it.
    const Node* arithmetic;
    // Of an application whose arguments are done: its type, which was not the expected one.
    Type* misfit = nullptr;
  };

  Type* fresh() { return draft_.arena.make(Type{}); }
  Type* builtin(std::string_view kind) const { return prelude_.find_kind(kind)->definition; }

  Type* named(const Token& token) {
    Type*& type = type_variables_[token.text()];
    if (type == nullptr || token.kind == TokenKind::Anonymous) type = fresh();
    return type;
  }

  // Arguments wait in `tasks_`, since a list or a conjunction is a long chain of applications.
  void check(Node& whole, Type* type) {
    if (platform::stack_is_low()) return on_new_stack(whole.place, [&] { check(whole, type); });
    const Node* outer = arithmetic_;
    const std::size_t earlier = tasks_.size();
    for (tasks_.push_back({&whole, type, outer}); tasks_.size() > earlier;) {
      const auto [node, expected, arithmetic, misfit] = tasks_.back();
      tasks_.pop_back();
      arithmetic_ = arithmetic;
      if (misfit != nullptr) {
        require(*node, expected, misfit);
      } else if (node->kind == Node::Kind::Apply) {
        check_application(*node, expected);
      } else if (node->kind == Node::Kind::Lambda) {
        check_abstraction(*node, expected);
      } else {
        require(*node, expected, infer(*node));
      }
    }
    arithmetic_ = outer;
  }

  Type* infer(Node& node) {
    switch (node.kind) {
      case Node::Kind::Constant:
        if (node.constant->alternative == nullptr) return instance(node);
        return undecided_.emplace_back(&node, fresh()).second;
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
    if (scheme.overload != Overload::None) overloaded_.push_back(&node);
    return instantiate(draft_.arena, scheme.type, node.instances);
  }

  // Takes the first argument's type off `type`. Null if that is not, and cannot become, the type of
  // a function.
  Type* take_domain(Type*& type, const Node& node) {
    type = resolve(type);
    if (type->kind == Type::Kind::Unknown)
      types_.link(type, arrow(draft_.arena, fresh(), fresh()), node);
    type = resolve(type);
    if (type->is(ConstantId::Any)) return type;
    if (type->is(ConstantId::Variadic)) return type->arguments[0];
    return type->is(ConstantId::Arrow) ? std::exchange(type, type->arguments[1])->arguments[0]
                                       : nullptr;
  }

  void check_application(Node& node, Type* expected) {
    Node& head = *node.parts[0];
    Type* whole = infer(head);
    Type* result = whole;
    boost::container::small_vector<Type*, 8> domains;
    for (const Node* argument : node.parts.subspan(1)) {
      domains.push_back(take_domain(result, head));
      if (domains.back() == nullptr) throw too_many_arguments(head, whole, *argument);
    }
    // If the result does not fit, the arguments still come first: they say more about its type.
    const bool fits = types_.unify(expected, result, node);
    const Node* arithmetic = !is_arithmetic(node)     ? nullptr
                             : arithmetic_ != nullptr ? arithmetic_
                                                      : &node;
    if (!fits) tasks_.push_back({&node, expected, arithmetic, result});
    for (std::size_t i = domains.size(); i-- > 0;)
      tasks_.push_back({node.parts[i + 1], domains[i], arithmetic});
  }

  // An application of a built-in function, of `is`, or of a comparison.
  static bool is_arithmetic(const Node& node) {
    if (node.kind != Node::Kind::Apply) return false;
    const Node& head = *node.parts[0];
    return head.kind == Node::Kind::Constant &&
           (function_arity(head.constant->id) > 0 || head.is(ConstantId::Is) ||
            head.constant->scheme.overload != Overload::None);
  }

  static bool divides_reals(const Node* arithmetic) {
    for (std::vector<const Node*> unseen{arithmetic}; arithmetic != nullptr && !unseen.empty();) {
      const Node& node = *unseen.back();
      unseen.pop_back();
      if (node.is(ConstantId::Divide)) return true;
      if (is_arithmetic(node)) unseen.insert(unseen.end(), node.parts.begin(), node.parts.end());
    }
    return false;
  }

  void check_abstraction(Node& node, Type* expected) {
    Type* variable = draft_[node.variable].type;
    if (node.annotation != nullptr)
      types_.link(variable, annotations_.read(*node.annotation), node);
    Type* body = fresh();
    Type* type = arrow(draft_.arena, variable, body);
    const bool fits = types_.unify(expected, type, node);
    check(*node.parts[0], body);
    if (!fits) require(node, expected, type);
  }

  void require(const Node& node, Type* expected, Type* found) {
    if (types_.unify(expected, found, node)) return;
    if (const auto refusal = binder_without_backslash(node.place)) throw Refusal(*refusal);
    TypePrinter print(program_);
    const std::string wanted = print(expected);
    std::string hint = prolog_hint();
    if (hint.empty() && resolve(found)->is(ConstantId::Arrow) &&
        !resolve(expected)->is(ConstantId::Arrow)) {
      hint = "is an argument missing?";
    }
    if (hint.empty() && resolve(expected)->is(ConstantId::String) &&
        resolve(found)->is(ConstantId::Int))
      hint = "'int_to_string' makes a string of a number, and 'write' prints any term";
    const auto either_is = [&](ConstantId kind) {
      return resolve(expected)->is(kind) || resolve(found)->is(kind);
    };
    if (either_is(ConstantId::Int) && either_is(ConstantId::Real)) {
      hint = divides_reals(arithmetic_)
                 ? "'/' divides reals; integers are divided by 'div'"
                 : "'int_to_real' and 'truncate' convert between int and real";
    }
    throw Refusal(node.place,
                  fmt::format("expected type '{}', but {} has type '{}'", wanted,
                              in_quotes(node.place.text()), print(found)),
                  hint);
  }

  Refusal too_many_arguments(const Node& head, Type* type, const Node& argument) const {
    if (const auto refusal = binder_without_backslash(argument.place)) return *refusal;
    std::string hint = prolog_hint();
    if (argument.kind == Node::Kind::Lambda &&
        (head.is(ConstantId::Pi) || head.is(ConstantId::Sigma)))
      hint = fmt::format("each name needs its own '{}'", head.place.text());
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

  // A use that still fits several of its name's declarations after some rounds means the newest.
  void choose_declarations() {
    constexpr int kMostRounds = 8;
    for (int round = 0; round < kMostRounds; ++round)
      std::erase_if(undecided_, [&](const auto& use) { return choose(*use.first, use.second); });
  }

  // False if the choice is still open.
  bool choose(Node& use, Type* wanted) {
    boost::container::small_vector<const ConstantEntry*, 2> fitting;
    for (Node trial = use; trial.constant != nullptr;
         trial.constant = trial.constant->alternative) {
      if (types_.could_unify(wanted, instance(trial), use)) fitting.push_back(trial.constant);
    }
    if (fitting.empty()) {
      throw Refusal(use.place,
                    fmt::format("no declaration of {} has the type '{}'",
                                in_quotes(use.place.text()), TypePrinter(program_)(wanted)));
    }
    use.constant = fitting[0];
    return fitting.size() == 1 && types_.unify(wanted, instance(use), use);
  }

  void settle_overload(const Node& use) {
    Type* type = resolve(use.instances[0]);
    if (type->kind == Type::Kind::Unknown) return types_.link(type, builtin("int"), use);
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

  Draft& draft_;
  const Program& program_;
  const Scope& prelude_;
  TypeReader annotations_;
  TypeUnifier types_;
  std::unordered_map<std::string_view, Type*> type_variables_;
  std::vector<const Node*> overloaded_;
  std::vector<Task> tasks_;
  // The whole arithmetic expression or comparison that is being checked, or null. Only a hint needs
  // it.
  const Node* arithmetic_ = nullptr;
  // The uses of names that have several declarations, and the types that they need.
  std::vector<std::pair<Node*, Type*>> undecided_;
};

}  // namespace

Type* infer_types(Draft& draft, const Scope& scope, const Program& program, bool is_formula) {
  return Inference(draft, scope, program).run(is_formula);
}

Type* erase_types(Draft& draft, Type* stand_in) {
  for (DraftVariable& variable : draft.variables) variable.type = stand_in;
  for (std::vector<Node*> unvisited{draft.root}; !unvisited.empty();) {
    Node& node = *unvisited.back();
    unvisited.pop_back();
    unvisited.insert(unvisited.end(), node.parts.begin(), node.parts.end());
    if (node.kind != Node::Kind::Constant || node.constant->scheme.hidden == 0) continue;
    node.instances = draft.arena.array<Type*>(std::vector(node.constant->scheme.hidden, stand_in));
  }
  return stand_in;
}

}  // namespace lamprey::front
