// Properties of pattern unification and of Huet's search, on random simply typed problems.
#include <set>

#include "tests/support/harness.hpp"
#include "tests/support/lambda.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/reference.hpp"

namespace lamprey::testing {
namespace {

using naive::Node;
using naive::Tree;
using Trees = std::vector<Tree>;

// A type is its argument types and its result, which is i or j. A number n stands for the argument
// type i -> ... -> i with n arrows, and kOther for j.
constexpr int kOther = -1;
using Parameters = std::vector<int>;

struct Head {
  Tree term;
  Parameters parameters;
};

std::string signature() { return std::string(naive::kSignature) + "kind j type. type d j."; }

std::vector<Head> constants() {
  return {{naive::constant("a"), {}},
          {naive::constant("b"), {}},
          {naive::constant("f"), {0}},
          {naive::constant("g"), {0, 0}},
          {naive::constant("lam"), {1}}};
}

// The heads of type i in a scope whose binders have these types, the outermost first.
std::vector<Head> rigid_heads(const Parameters& scope) {
  std::vector<Head> heads = constants();
  for (std::size_t i = 0; i < scope.size(); ++i) {
    if (scope[i] != kOther)
      heads.push_back({naive::bound(static_cast<int>(scope.size() - i)),
                       Parameters(static_cast<std::size_t>(scope[i]))});
  }
  return heads;
}

template <typename T>
const T& pick(const std::vector<T>& items) {
  return items[static_cast<std::size_t>(choose(static_cast<int>(items.size())))];
}

std::string typed(const Head& unknown) {
  std::string type;
  for (const int parameter : unknown.parameters)
    type += parameter == kOther
                ? "j -> "
                : "(" + repeated("i -> ", static_cast<std::size_t>(parameter)) + "i) -> ";
  return "(" + unknown.term->name + " : " + type + "i)";
}

struct Problem {
  std::string goal() const {
    std::string text;
    for (const Head& unknown : unknowns) text += typed(unknown) + " = " + unknown.term->name + ", ";
    return text + naive::text(left) + " = " + naive::text(right);
  }
  naive::Bindings bindings(Query& query) const {
    naive::Bindings found;
    for (const Head& unknown : unknowns) {
      const Tree value = naive::from_value(query.value(unknown.term->name));
      if (naive::eta_reduce(value)->name != unknown.term->name) found[unknown.term->name] = value;
    }
    return found;
  }

  std::vector<Head> unknowns;
  Tree left;
  Tree right;
};

// Distinct bound names of type i; empty if there are too few.
Trees random_names(const Parameters& scope, std::size_t count) {
  Trees names;
  for (std::size_t i = 0; i < scope.size(); ++i) {
    if (scope[i] == 0)
      names.insert(names.begin() + choose(static_cast<int>(names.size()) + 1),
                   naive::bound(static_cast<int>(scope.size() - i)));
  }
  names.resize(names.size() < count ? 0 : count);
  return names;
}

Tree random_term(int type, Parameters scope, int depth, const std::vector<Head>& unknowns,
                 bool only_patterns) {
  if (type == kOther) return naive::constant("d");
  scope.resize(scope.size() + static_cast<std::size_t>(type), 0);
  std::vector<Head> heads = rigid_heads(scope);
  if (depth <= 0) std::erase_if(heads, [](const Head& head) { return !head.parameters.empty(); });
  const bool is_flexible = !unknowns.empty() && depth >= 0 && choose(3) == 0;
  const Head head = pick(is_flexible ? unknowns : heads);
  Trees arguments =
      is_flexible && only_patterns ? random_names(scope, head.parameters.size()) : Trees{};
  for (std::size_t i = arguments.size(); i < head.parameters.size(); ++i) {
    arguments.push_back(random_term(head.parameters[i], scope, depth - 1, unknowns, only_patterns));
  }
  const Tree result = naive::lambda(naive::apply(head.term, arguments), type);
  return choose(2) == 0 ? naive::eta_reduce(result) : result;
}

// Makes every variable a constant function, which solves any flex-flex pair.
Tree flattened(const Tree& term) {
  if (term->kind == Node::Kind::Lambda) return naive::lambda(flattened(term->argument));
  const auto [head, arguments] = naive::spine_of(term);
  if (head->kind == Node::Kind::Variable) return naive::constant("a");
  Tree result = head;
  for (const Tree& argument : arguments) {
    // The argument of lam may be short of its binder.
    const bool is_short =
        head->name == "lam" && naive::spine_of(argument).head->kind == Node::Kind::Variable;
    result = naive::apply(result,
                          {is_short ? naive::lambda(naive::constant("a")) : flattened(argument)});
  }
  return result;
}

// Applied to new constants, so that both sides have the type i.
Tree instance(const Tree& side, int binders, const naive::Bindings& bindings) {
  Tree term = side;
  for (int i = 0; i < binders; ++i)
    term = naive::apply(term, {naive::constant("k" + std::to_string(i))});
  return naive::normalize(term, bindings);
}

TEST(PatternUnification, SolvesWhatTheReferenceDoesAndMakesTheSidesEqual) {
  Engine engine = engine_for(signature());
  const std::vector<Head> unknowns = {{naive::variable("X"), {}},
                                      {naive::variable("F"), {0}},
                                      {naive::variable("G"), {0, 0}},
                                      {naive::variable("H"), {0, 0, 0}}};
  int solved = 0;
  check_property(2000, [&] {
    const Problem problem{unknowns, random_term(3, {}, 2, unknowns, true),
                          random_term(3, {}, 2, unknowns, true)};
    const bool is_unifiable =
        !naive::solve({}, naive::apply(naive::constant("="), {problem.left, problem.right}), {}, 1)
             .empty();
    for (const Options& options : all_settings()) {
      engine.options() = options;
      engine.options().collector_stress = true;
      Query query = engine.query(problem.goal());
      require(query.next() == is_unifiable, "the reference disagrees on " + problem.goal());
      if (!is_unifiable) continue;
      ++solved;
      const naive::Bindings bindings = problem.bindings(query);
      require(query.answer().constraints.empty() && !query.may_have_more(),
              "work is left on " + problem.goal());
      require(naive::text(naive::eta_reduce(instance(problem.left, 3, bindings))) ==
                  naive::text(naive::eta_reduce(instance(problem.right, 3, bindings))),
              "the sides differ after " + problem.goal());
    }
  });
  EXPECT_GT(solved, affordable(2000));
}

TEST(HuetSearch, EachAnswerIsWellTypedAndMakesTheSidesEqual) {
  Engine engine = engine_for(signature());
  Engine checker = engine_for(signature());
  const std::vector<Head> unknowns = {{naive::variable("X"), {}},
                                      {naive::variable("F"), {0}},
                                      {naive::variable("G"), {kOther, 0}},
                                      {naive::variable("H"), {1, 0}}};
  int answered = 0;
  check_property(1000, [&] {
    const int binders = choose(3);
    const Problem problem{unknowns, random_term(binders, {}, 2, unknowns, false),
                          random_term(binders, {}, 2, unknowns, false)};
    engine.options() = pick(all_settings());
    engine.options().collector_stress = true;
    engine.options().huet_depth = 7;
    Query query = engine.query(problem.goal());
    for (int count = 0; count < 20 && query.next(); ++count, ++answered) {
      const Answer answer = query.answer();
      std::string restated = problem.goal();
      for (const auto& [name, value] : answer.bindings)
        restated.append(", ").append(name).append(" = (").append(value).append(")");
      for (const Answer::Constraint& pair : answer.constraints) {
        require(!pair.is_flex_rigid, "a flex-rigid pair is left of " + problem.goal());
        restated += ", (" + pair.left + ") = (" + pair.right + ")";
      }
      require(checker.type_of(restated) == "o", restated);
      const auto side = [&](const Tree& term) {
        const Tree normal = instance(term, binders, problem.bindings(query));
        return naive::text(
            naive::eta_reduce(answer.constraints.empty() ? normal : flattened(normal)));
      };
      require(side(problem.left) == side(problem.right), "the sides differ in " + restated);
    }
  });
  EXPECT_GT(answered, affordable(500));
}

// All η-long terms of the type with exactly `size` heads.
Trees all_terms(int type, Parameters scope, int size);

std::vector<Trees> all_arguments(std::span<const int> types, const Parameters& scope, int size) {
  if (types.empty()) return size == 0 ? std::vector<Trees>{{}} : std::vector<Trees>{};
  std::vector<Trees> lists;
  for (int first = 1; first <= size; ++first) {
    const std::vector<Trees> rests = all_arguments(types.subspan(1), scope, size - first);
    for (const Tree& term : rests.empty() ? Trees{} : all_terms(types[0], scope, first)) {
      for (const Trees& rest : rests) lists.emplace_back(rest).insert(lists.back().begin(), term);
    }
  }
  return lists;
}

Trees all_terms(int type, Parameters scope, int size) {
  scope.resize(scope.size() + static_cast<std::size_t>(type), 0);
  Trees terms;
  for (const Head& head : rigid_heads(scope)) {
    for (const Trees& arguments : all_arguments(head.parameters, scope, size - 1))
      terms.push_back(naive::lambda(naive::apply(head.term, arguments), type));
  }
  return terms;
}

// The number of heads in an η-long term, or more than any bound if it holds a variable.
int size_of(const Tree& term) {
  int size = 0;
  naive::map_leaves(term, [&](const Tree& leaf, int /*depth*/) {
    return size += leaf->kind == Node::Kind::Variable ? 100 : 1, leaf;
  });
  return size;
}

// An answer may hold variables; its closed instances are what brute force finds.
bool is_instance(Engine& engine, const Tree& closed, const Tree& general) {
  return answers(engine, naive::text(general) + " = " + naive::text(closed), 1) != "no";
}

void compare_with_brute_force(const Parameters& parameters) {
  constexpr int kLargest = 4;
  Trees candidates;
  for (int size = 1; size <= kLargest; ++size) {
    for (const Tree& body : all_terms(0, parameters, size))
      candidates.push_back(naive::lambda(body, static_cast<int>(parameters.size())));
  }
  Engine engine = engine_for(signature());
  Engine matcher = engine_for(signature());
  const Head unknown{naive::variable("F"), parameters};
  check_property(120, [&] {
    Trees arguments;
    for (const int type : parameters)
      arguments.push_back(random_term(type, {}, choose(2), {}, false));
    const Tree target = choose(4) == 0
                            ? random_term(0, {}, 2, {}, false)
                            : naive::normalize(naive::apply(pick(candidates), arguments));
    const Problem problem{{unknown}, naive::apply(unknown.term, arguments), target};
    std::set<std::string> wanted;
    Trees solutions;
    for (const Tree& candidate : candidates) {
      if (naive::canonical({naive::apply(candidate, arguments)}) != naive::canonical({target}))
        continue;
      wanted.insert(naive::canonical({candidate}));
      solutions.push_back(candidate);
    }

    engine.options() = pick(all_settings());
    engine.options().collector_stress = true;
    engine.options().huet_depth = kLargest;
    std::set<std::string> found;
    for (Query query = engine.query(problem.goal()); query.next();) {
      const Tree value = naive::from_value(query.value("F"));
      if (size_of(value) <= kLargest)
        require(found.insert(naive::canonical({value})).second,
                "an answer comes twice for " + problem.goal());
      for (const Tree& solution : size_of(value) > kLargest ? solutions : Trees{}) {
        if (is_instance(matcher, solution, value)) found.insert(naive::canonical({solution}));
      }
    }
    require(found == wanted, "brute force finds " + std::to_string(wanted.size()) +
                                 " unifiers, and the search " + std::to_string(found.size()) +
                                 ", for " + problem.goal());
  });
}

TEST(HuetSearch, FindsExactlyTheSecondOrderMatchers) { compare_with_brute_force({0, kOther, 0}); }

TEST(HuetSearch, FindsExactlyTheThirdOrderMatchers) { compare_with_brute_force({1, 0}); }

}  // namespace
}  // namespace lamprey::testing
