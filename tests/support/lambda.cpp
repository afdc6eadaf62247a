#include "tests/support/lambda.hpp"

namespace lamprey::naive {
namespace {

using Kind = Node::Kind;

Tree make(Node node) { return std::make_shared<const Node>(std::move(node)); }

Tree shift(const Tree& term, int by) {
  return map_leaves(term, [by](const Tree& leaf, int depth) {
    return leaf->kind == Kind::Index && leaf->index > depth ? bound(leaf->index + by) : leaf;
  });
}

class Normalizer {
 public:
  Normalizer(const Bindings& bindings, int fuel) : bindings_(bindings), fuel_(fuel) {}

  Tree full(const Tree& start, int depth) {
    Tree term = weak(start, depth);
    if (term->kind == Kind::Lambda) return lambda(full(term->argument, depth + 1));
    if (term->kind != Kind::Apply) return term;
    const Tree function = full(term->function, depth + 1);
    return apply(function, {full(term->argument, depth + 1)});
  }

 private:
  static constexpr int kDeepest = 400;

  Tree weak(Tree term, int depth) {
    for (;;) {
      spend(depth);
      if (term->kind == Kind::Variable && bindings_.contains(term->name)) {
        term = bindings_.at(term->name);
        continue;
      }
      if (term->kind != Kind::Apply) return term;
      const Tree function = weak(term->function, depth + 1);
      if (function->kind != Kind::Lambda) return apply(function, {term->argument});
      term = substitute(function->argument, term->argument);
    }
  }

  Tree substitute(const Tree& body, const Tree& value) {
    return map_leaves(body, [&](const Tree& leaf, int depth) {
      spend(0);
      if (leaf->kind != Kind::Index || leaf->index <= depth) return leaf;
      if (leaf->index > depth + 1) return bound(leaf->index - 1);
      map_leaves(value, [&](const Tree& counted, int /*depth*/) { return spend(0), counted; });
      return shift(value, depth);
    });
  }

  void spend(int depth) {
    if (--fuel_ < 0 || depth > kDeepest) throw OutOfFuel();
  }

  const Bindings& bindings_;
  int fuel_;
};

bool is_operator(const std::string& name) {
  return name == "," || name == ";" || name == "=" || name == "=>" || name == ":-" || name == "&";
}

}  // namespace

Tree constant(std::string name) {
  return make({Kind::Constant, std::move(name), 0, nullptr, nullptr});
}

Tree variable(std::string name) {
  return make({Kind::Variable, std::move(name), 0, nullptr, nullptr});
}

Tree bound(int index) { return make({Kind::Index, "", index, nullptr, nullptr}); }

Tree apply(Tree function, const std::vector<Tree>& arguments) {
  for (const Tree& argument : arguments) function = make({Kind::Apply, "", 0, function, argument});
  return function;
}

Tree lambda(Tree body, int binders) {
  for (int i = 0; i < binders; ++i) body = make({Kind::Lambda, "", 0, nullptr, body});
  return body;
}

Spine spine_of(Tree term) {
  std::vector<Tree> arguments;
  for (; term->kind == Kind::Apply; term = term->function)
    arguments.insert(arguments.begin(), term->argument);
  return {term, arguments};
}

Tree map_leaves(const Tree& term, const std::function<Tree(const Tree&, int)>& map, int depth) {
  if (term->kind == Kind::Lambda) return lambda(map_leaves(term->argument, map, depth + 1));
  if (term->kind != Kind::Apply) return map(term, depth);
  const Tree function = map_leaves(term->function, map, depth);
  return apply(function, {map_leaves(term->argument, map, depth)});
}

Tree normalize(const Tree& term, const Bindings& bindings, int fuel) {
  return Normalizer(bindings, fuel).full(term, 0);
}

Tree eta_reduce(const Tree& term) {
  if (term->kind == Kind::Apply)
    return apply(eta_reduce(term->function), {eta_reduce(term->argument)});
  if (term->kind != Kind::Lambda) return term;
  const Tree body = eta_reduce(term->argument);
  if (body->kind != Kind::Apply || body->argument->index != 1) return lambda(body);
  bool is_used = false;
  map_leaves(body->function, [&](const Tree& leaf, int depth) {
    is_used = is_used || leaf->index == depth + 1;
    return leaf;
  });
  return is_used ? lambda(body) : shift(body->function, -1);
}

std::string text(const Tree& term, int depth) {
  if (term->kind == Kind::Index) return "x" + std::to_string(depth - term->index);
  if (term->kind == Kind::Lambda)
    return "(x" + std::to_string(depth) + "\\ " + text(term->argument, depth + 1) + ")";
  if (term->kind != Kind::Apply) return term->name;
  const auto [head, arguments] = spine_of(term);
  if (is_operator(head->name))
    return "(" + text(arguments[0], depth) + " " + head->name + " " + text(arguments[1], depth) +
           ")";
  std::string result = "(" + text(head, depth);
  for (const Tree& argument : arguments) result += " " + text(argument, depth);
  return result + ")";
}

std::string canonical(const std::vector<Tree>& terms, const Bindings& bindings) {
  std::map<std::string, std::size_t> numbers;
  const auto renamed = [&](const Tree& leaf, int /*depth*/) {
    if (leaf->kind != Kind::Variable) return leaf;
    return variable("V" +
                    std::to_string(numbers.try_emplace(leaf->name, numbers.size()).first->second));
  };
  return text(
      map_leaves(eta_reduce(normalize(apply(constant("answer"), terms), bindings)), renamed));
}

Tree from_value(const Value& value) {
  const Value::Kind kind = value.kind();
  if (kind == Value::Kind::Abstraction)
    return lambda(from_value(value.body()), static_cast<int>(value.binders()));
  Tree term = kind == Value::Kind::Bound      ? bound(static_cast<int>(value.index()))
              : kind == Value::Kind::Variable ? variable(value.name())
                                              : constant(value.name());
  for (const Value& argument : value.arguments()) term = apply(term, {from_value(argument)});
  return term;
}

}  // namespace lamprey::naive
