#include "tests/support/programs.hpp"

namespace lamprey::naive {

const char* const kSignature =
    "kind i type. type a, b i. type f i -> i. type g i -> i -> i. type lam (i -> i) -> i.\n";

namespace {

constexpr int kPredicates = 4;

Tree make(const std::string& head, const std::vector<Tree>& arguments) {
  return apply(constant(head), arguments);
}

class Generator {
 public:
  Generator(const Chooser& choose, Equations equations) : choose_(choose), equations_(equations) {}

  Tree clause(int predicate, int depth) {
    switch (choose_(depth > 1 ? 5 : 4)) {
      case 0:
      case 1:
        return make("pi", {under(Sort::Variable, [&] { return clause_body(predicate, depth); })});
      case 2:
        return make("pi", {under(Sort::Variable, [&] {
                      return make("pi", {under(Sort::Function,
                                               [&] { return clause_body(predicate, depth); })});
                    })});
      case 3:
        return make("pi", {under(Sort::Variable, [&] {
                      return make("pi", {under(Sort::Variable,
                                               [&] { return clause_body(predicate, depth); })});
                    })});
      default: return clause_body(predicate, depth);
    }
  }

  Tree query() {
    is_query_ = true;
    return choose_(2) == 0 ? make(name(kPredicates - 1), {variable("X"), variable("Y")})
                           : goal(kPredicates, 3);
  }

 private:
  enum class Sort : std::uint8_t { Variable, Function, Name };

  static std::string name(int predicate) { return "p" + std::to_string(predicate); }

  template <typename Body>
  Tree under(Sort sort, const Body& body) {
    scope_.push_back(sort);
    Tree result = lambda(body());
    scope_.pop_back();
    return result;
  }

  // Null if the scope has none.
  Tree pick(Sort sort) {
    std::vector<Tree> found;
    for (std::size_t i = 0; i < scope_.size(); ++i) {
      if (scope_[i] == sort) found.push_back(bound(static_cast<int>(scope_.size() - i)));
    }
    if (is_query_ && sort == Sort::Variable)
      found.insert(found.end(), {variable("X"), variable("Y")});
    return found.empty() ? nullptr
                         : found[static_cast<std::size_t>(choose_(static_cast<int>(found.size())))];
  }

  Tree leaf() {
    const int roll = choose_(8);
    const Tree found = roll < 5 ? pick(Sort::Variable) : roll < 7 ? pick(Sort::Name) : nullptr;
    return found ? found : constant(choose_(3) == 0 ? "b" : "a");
  }

  Tree term(int depth) {
    const int roll = depth == 0 ? 0 : choose_(14);
    const auto body = [&] { return term(depth - 1); };
    const Tree function = pick(Sort::Function);
    switch (roll) {
      case 7: return make("f", {body()});
      case 8: return make("g", {body(), body()});
      case 9: return make("lam", {under(Sort::Name, body)});
      case 10: return make("lam", {function ? function : constant("f")});
      case 11: {
        const Tree redex = under(Sort::Name, body);
        return apply(redex, {body()});
      }
      case 12:
      case 13: {
        const Tree argument = equations_ == Equations::Any ? body() : pick(Sort::Name);
        return function && argument ? apply(function, {argument}) : leaf();
      }
      default: return leaf();
    }
  }

  Tree atom(int predicate) { return make(name(predicate), {term(2), term(2)}); }

  Tree clause_body(int predicate, int depth) {
    const int roll = depth == 0 ? 0 : choose_(8);
    if (roll == 0) return atom(predicate);
    const Tree head = roll == 1 ? make("&", {atom(predicate), atom(predicate)}) : atom(predicate);
    return make(":-", {head, goal(predicate, depth)});
  }

  // F s = t; perhaps a goal, a call on F, and a value for F; and then a use of F, the innermost
  // name.
  template <typename Goal>
  Tree match_then(int limit, const Goal& next) {
    const Tree left = apply(bound(1), {term(1)});
    const Tree value = under(Sort::Name, [&] { return term(2); });
    Tree result = make("=", {left, choose_(2) == 0 ? term(2) : apply(value, {term(1)})});
    if (choose_(2) == 0) result = make(",", {result, next()});
    if (limit > 0 && choose_(3) == 0)
      result =
          make(",", {result, make(name(choose_(limit)), {apply(bound(1), {term(1)}), term(1)})});
    if (choose_(2) == 0) result = make(",", {result, make("call", {make("=", {bound(1), value})})});
    return make(",", {result, make("=", {leaf(), make("lam", {bound(1)})})});
  }

  // It calls only predicates below `limit`.
  Tree goal(int limit, int depth) {
    const auto part = [&] { return goal(limit, depth - 1); };
    if (equations_ == Equations::Any && depth > 0 && choose_(4) == 0)
      return make("sigma", {under(Sort::Function, [&] { return match_then(limit, part); })});
    const int roll = choose_(depth == 0 ? 6 : 20);
    if (roll < 3 && limit > 0) return atom(choose_(limit));
    if (roll < 5) return make("=", {term(2), term(2)});
    switch (roll) {
      case 5: return constant(choose_(4) == 0 ? "true" : "!");
      case 6:
      case 7: return make(";", {part(), part()});
      case 8: return make("not", {part()});
      case 9:
      case 10: return make("pi", {under(Sort::Name, part)});
      case 11: return make("sigma", {under(Sort::Variable, part)});
      case 12: return make("sigma", {under(Sort::Function, part)});
      case 13: return make("call", {part()});
      case 14:
      case 15:
      case 16:
        if (limit > 0) {
          const int predicate = choose_(limit);
          const Tree assumed =
              choose_(2) == 0 ? clause(predicate, depth - 1) : clause_body(predicate, depth - 1);
          return make(roll == 14 ? "suppose" : "=>", {assumed, part()});
        }
        [[fallthrough]];
      default: return make(",", {part(), part()});
    }
  }

  const Chooser& choose_;
  Equations equations_;
  std::vector<Sort> scope_;
  bool is_query_ = false;
};

}  // namespace

std::string RandomProgram::source() const {
  std::string result = kSignature;
  result += "type p0, p1, p2, p3 i -> i -> o. type call o -> o. type suppose o -> o -> o.\n";
  for (const Tree& clause : clauses) result += text(clause) + ".\n";
  return result;
}

std::string RandomProgram::elpi_source(unsigned inputs) const {
  std::string result = kSignature;
  result += "type call prop -> prop. type suppose prop -> prop -> prop.\n";
  for (int predicate = 0; predicate < kPredicates; ++predicate, inputs >>= 2U) {
    result += "pred p" + std::to_string(predicate) + ((inputs & 1U) != 0 ? " i:i" : " o:i") +
              ((inputs & 2U) != 0 ? ", i:i.\n" : ", o:i.\n");
  }
  for (const Tree& clause : clauses) result += text(clause) + ".\n";
  return result;
}

RandomProgram random_program(const Chooser& choose, Equations equations) {
  const auto rule = [](const Tree& head, const Tree& body) { return make(":-", {head, body}); };
  const auto for_all = [](const Tree& body) { return make("pi", {lambda(body)}); };
  RandomProgram program{{for_all(rule(make("call", {bound(1)}), bound(1))),
                         for_all(for_all(rule(make("suppose", {bound(2), bound(1)}),
                                              make("=>", {bound(2), bound(1)}))))},
                        nullptr};
  Generator generator(choose, equations);
  for (int predicate = 0; predicate < kPredicates; ++predicate) {
    for (int count = 2 + choose(3); count > 0; --count)
      program.clauses.push_back(generator.clause(predicate, choose(4)));
  }
  program.query = generator.query();
  return program;
}

}  // namespace lamprey::naive
