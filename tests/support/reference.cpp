#include "tests/support/reference.hpp"

#include <algorithm>

namespace lamprey::naive {
namespace {

using Kind = Node::Kind;
using Trees = std::vector<Tree>;

bool is_local(const Tree& term) { return term->kind == Kind::Constant && term->name[0] == '#'; }

bool holds(const Trees& names, const Tree& name) {
  return std::any_of(names.begin(), names.end(),
                     [&](const Tree& other) { return other->name == name->name; });
}

Tree abstract(const Trees& names, Tree body) {
  for (std::size_t i = names.size(); i-- > 0;) {
    body = lambda(map_leaves(body, [&](const Tree& leaf, int depth) {
      return leaf->name == names[i]->name ? bound(depth + 1) : leaf;
    }));
  }
  return body;
}

// Nipkow's algorithm, with local constants in place of bound variables.
class PatternUnifier {
 public:
  Tree fresh_local() { return constant("#" + std::to_string(++names_)); }
  Tree fresh_variable(const Trees& arguments) {
    return apply(variable("_G" + std::to_string(++names_)), arguments);
  }

  bool unify(Tree left, Tree right, Bindings& bindings) {
    left = normalize(left, bindings);
    right = normalize(right, bindings);
    if (left->kind == Kind::Lambda || right->kind == Kind::Lambda) {
      const Tree local = fresh_local();
      return unify(apply(left, {local}), apply(right, {local}), bindings);
    }
    const Spine a = spine_of(left);
    const Spine b = spine_of(right);
    if (a.head->kind == Kind::Variable) return solve(a, right, bindings);
    if (b.head->kind == Kind::Variable) return solve(b, left, bindings);
    bool equal = a.head->name == b.head->name;
    for (std::size_t i = 0; equal && i < a.arguments.size(); ++i)
      equal = unify(a.arguments[i], b.arguments[i], bindings);
    return equal;
  }

 private:
  static Trees names_of(const Spine& flexible) {
    Trees names;
    for (const Tree& argument : flexible.arguments) {
      const Tree name = eta_reduce(argument);
      if (!is_local(name) || holds(names, name)) throw NotAPattern();
      names.push_back(name);
    }
    return names;
  }

  bool solve(const Spine& flexible, const Tree& value, Bindings& bindings) {
    const Trees names = names_of(flexible);
    const Spine other = spine_of(value);
    if (other.head->name == flexible.head->name) {
      const Trees others = names_of(other);
      Trees kept;
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i]->name == others[i]->name) kept.push_back(names[i]);
      }
      bindings[flexible.head->name] = abstract(names, fresh_variable(kept));
      return true;
    }
    if (!prune(value, flexible.head, names, bindings)) return false;
    bindings[flexible.head->name] = abstract(names, normalize(value, bindings));
    return true;
  }

  // Makes the term free of `forbidden` and of all local constants but the `allowed`.
  bool prune(Tree term, const Tree& forbidden, Trees allowed, Bindings& bindings) {
    term = normalize(term, bindings);
    if (term->kind == Kind::Lambda) {
      allowed.push_back(fresh_local());
      return prune(apply(term, {allowed.back()}), forbidden, allowed, bindings);
    }
    const Spine spine = spine_of(term);
    if (spine.head->kind != Kind::Variable) {
      const auto fits = [&](const Tree& argument) {
        return prune(argument, forbidden, allowed, bindings);
      };
      return (!is_local(spine.head) || holds(allowed, spine.head)) &&
             std::all_of(spine.arguments.begin(), spine.arguments.end(), fits);
    }
    const Trees names = names_of(spine);
    if (spine.head->name == forbidden->name) return false;
    Trees kept = names;
    std::erase_if(kept, [&](const Tree& name) { return !holds(allowed, name); });
    if (kept.size() < names.size())
      bindings[spine.head->name] = abstract(names, fresh_variable(kept));
    return true;
  }

  int names_ = 0;
};

// A search returns kGoOn if it is exhausted, or the number of the construct that a cut unwinds to.
constexpr int kGoOn = -1;
constexpr int kStop = 0;

class Interpreter {
 public:
  using Continuation = std::function<int(const Bindings&)>;
  struct Scope {
    Trees clauses;
    Trees locals;
    int cut;
  };

  int solve(const Tree& term, const Scope& scope, const Bindings& bindings,
            const Continuation& then) {
    if (--fuel_ < 0) throw OutOfFuel();
    const Tree goal = normalize(term, bindings);
    const Spine spine = spine_of(goal);
    const std::string& name = spine.head->name;
    const Trees& parts = spine.arguments;
    Scope inner = scope;
    if (name == "true") return then(bindings);
    if (name == "fail") return kGoOn;
    if (name == "!") {
      const int result = then(bindings);
      return result == kGoOn ? scope.cut : result;
    }
    if (name == ",") {
      return solve(parts[0], scope, bindings,
                   [&](const Bindings& next) { return solve(parts[1], scope, next, then); });
    }
    if (name == ";") {
      const int result = opaque(parts[0], scope, bindings, then);
      return result == kGoOn ? opaque(parts[1], scope, bindings, then) : result;
    }
    if (name == "not") {
      const int found = ++constructs_;
      return opaque(parts[0], scope, bindings, [&](const Bindings&) { return found; }) == found
                 ? kGoOn
                 : then(bindings);
    }
    if (name == "=") {
      Bindings next = bindings;
      return unifier_.unify(parts[0], parts[1], next) ? then(next) : kGoOn;
    }
    if (name == "sigma")
      return solve(apply(parts[0], {unifier_.fresh_variable(scope.locals)}), scope, bindings, then);
    if (name == "pi") {
      inner.locals.push_back(unifier_.fresh_local());
      return solve(apply(parts[0], {inner.locals.back()}), inner, bindings, then);
    }
    if (name == "=>") {
      inner.clauses.insert(inner.clauses.begin(), parts[0]);
      return solve(parts[1], inner, bindings, then);
    }
    inner.cut = ++constructs_;
    int result = kGoOn;
    for (std::size_t i = 0; result == kGoOn && i < scope.clauses.size(); ++i) {
      result = backchain(scope.clauses[i], constant("true"), goal, inner, bindings, then);
    }
    return result == inner.cut ? kGoOn : result;
  }

 private:
  int opaque(const Tree& goal, Scope scope, const Bindings& bindings, const Continuation& then) {
    scope.cut = ++constructs_;
    const int result = solve(goal, scope, bindings, then);
    return result == scope.cut ? kGoOn : result;
  }

  int backchain(const Tree& term, const Tree& body, const Tree& goal, const Scope& scope,
                const Bindings& bindings, const Continuation& then) {
    const Tree clause = normalize(term, bindings);
    const auto [head, parts] = spine_of(clause);
    if (head->name == "pi")
      return backchain(apply(parts[0], {unifier_.fresh_variable(scope.locals)}), body, goal, scope,
                       bindings, then);
    if (head->name == ":-")
      return backchain(parts[0], apply(constant(","), {parts[1], body}), goal, scope, bindings,
                       then);
    if (head->name == "&") {
      const int result = backchain(parts[0], body, goal, scope, bindings, then);
      return result == kGoOn ? backchain(parts[1], body, goal, scope, bindings, then) : result;
    }
    if (head->name != spine_of(goal).head->name) return kGoOn;
    Bindings next = bindings;
    return unifier_.unify(clause, goal, next) ? solve(body, scope, next, then) : kGoOn;
  }

  PatternUnifier unifier_;
  int constructs_ = 1;
  int fuel_ = 400;
};

}  // namespace

std::vector<std::string> solve(const Trees& clauses, const Tree& goal, const Trees& shown,
                               std::size_t most) {
  std::vector<std::string> answers;
  Interpreter().solve(goal, {clauses, {}, 1}, {}, [&](const Bindings& bindings) {
    answers.push_back(canonical(shown, bindings));
    return answers.size() < most ? kGoOn : kStop;
  });
  return answers;
}

}  // namespace lamprey::naive
