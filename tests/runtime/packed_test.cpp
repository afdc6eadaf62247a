// Packed applications must be invisible: under many `pi` goals, random equations have the same
// answers with them as without.
#include <fmt/format.h>

#include <regex>

#include "tests/support/harness.hpp"
#include "tests/support/programs.hpp"

namespace lamprey::testing {
namespace {

// A goal in the query's variables T, U and V. T and U are first applied to rows of `pi` constants
// that are long enough to be packed, and every later variable ends up in the value of one of them.
class DeepGoal {
 public:
  DeepGoal() {
    for (int i = 0; i < 20; ++i) {
      if (choose(10) == 0) add_variable();
      enter_pi();
    }
    for (const char* outer : {"T", "U"}) {
      text_ += fmt::format("sigma {0}1\\ sigma {0}2\\ {0}", outer);
      const int skipped = choose(40);
      for (int i = 0; i < names_; ++i) text_ += i == skipped ? "" : fmt::format(" x{}", i);
      text_ += fmt::format(" = g {0}1 (lam {0}2), ", outer);
      variables_.push_back(outer + std::string("1"));
      functions_.push_back(outer + std::string("2"));
    }
    for (int steps = 2 + choose(9); steps > 0; --steps) step();
    text_ += "true";
  }

  const std::string& text() const { return text_; }

 private:
  static const std::string& any_of(const std::vector<std::string>& names) {
    return names[choose(static_cast<int>(names.size()))];
  }

  void enter_pi() { text_ += fmt::format("pi x{} : i\\ ", names_++); }

  void add_variable() {
    const bool is_function = choose(2) == 0;
    const std::string name = fmt::format("W{}", variables_.size() + functions_.size());
    (is_function ? functions_ : variables_).push_back(name);
    text_ += fmt::format("sigma {0}\\ ({0} : {1}) = {0}, ", name, is_function ? "i -> i" : "i");
  }

  void step() {
    if (choose(3) == 0) enter_pi();
    if (choose(2) == 0) add_variable();
    const std::string left = flexible(0);
    const std::string right = choose(4) == 0 ? flexible(0) : term(2, 0);
    text_ += choose(8) == 0 ? fmt::format("{} = (y0\\ {}), ", any_of(functions_), term(1, 1))
                            : fmt::format("{} = {}, ", left, right);
  }

  // Most are among the newest, which a variable that is applied to them may not see.
  std::string name(int binders) const {
    if (binders > 0 && choose(2) == 0) return fmt::format("y{}", choose(binders));
    return fmt::format("x{}", choose(3) == 0 ? choose(names_) : names_ - 1 - choose(2));
  }

  std::string flexible(int binders) const {
    if (choose(2) == 0) return any_of(variables_);
    const std::string argument = choose(8) == 0 ? "(f a)" : name(binders);
    return fmt::format("({} {})", any_of(functions_), argument);
  }

  std::string term(int depth, int binders) const {
    switch (choose(depth == 0 ? 4 : 9)) {
      case 0: return choose(4) == 0 ? "V" : "a";
      case 1: return name(binders);
      case 2:
      case 3: return flexible(binders);
      case 4: return fmt::format("(lam {})", any_of(functions_));
      case 5: return fmt::format("(lam y{}\\ {})", binders, term(depth - 1, binders + 1));
      case 6: return fmt::format("((y{}\\ {}) a)", binders, term(depth - 1, binders + 1));
      default: {
        const std::string first = term(depth - 1, binders);
        return fmt::format("(g {} {})", first, term(depth - 1, binders));
      }
    }
  }

  std::string text_ = "(V : i) = V, ";
  int names_ = 0;
  std::vector<std::string> variables_;
  std::vector<std::string> functions_;
};

// `combined`, as a strategy that was written without packed applications in mind.
class Unaware final : public Reducer {
 public:
  explicit Unaware(Workspace& workspace)
      : Reducer(workspace), inner_(StrategyRegistry().find("combined")(workspace)) {}

 private:
  Term reduce(Term term) override { return reduce_with(*inner_, term); }

  std::unique_ptr<Reducer> inner_;
};

Engine engine_with_unaware(std::string_view program) {
  Engine engine = engine_for(program);
  engine.strategies().add(
      "unaware", [](Workspace& workspace) { return std::make_unique<Unaware>(workspace); });
  return engine;
}

std::string outcome(Engine& engine, const std::string& goal) {
  constexpr std::size_t kMostAnswers = 4;
  try {
    return answers(engine, goal, kMostAnswers);
  } catch (const std::exception& error) {
    throw std::runtime_error(
        fmt::format("{} under {} for {}", error.what(), engine.options().strategy, goal));
  }
}

TEST(PackedApplications, ChangeNoAnswer) {
  Engine engine = engine_with_unaware(naive::kSignature);
  engine.options().huet_depth = 3;
  engine.options().max_memory = std::size_t{64} << 20U;
  engine.options().collector_stress = true;
  int solved = 0;
  check_property(600, [&] {
    const std::string goal = DeepGoal().text();
    engine.options().unification = choose(2) == 0 ? Unification::Huet : Unification::Pattern;
    engine.options().strategy = "unaware";
    const std::string wanted = outcome(engine, goal);
    solved += wanted == "no" ? 0 : 1;
    for (const std::string& strategy : StrategyRegistry().names()) {
      engine.options().strategy = strategy;
      const std::string found = outcome(engine, goal);
      require(found == wanted,
              fmt::format("{} gives\n{}\nand not\n{}\nfor {}", strategy, found, wanted, goal));
    }
  });
  EXPECT_GT(solved, affordable(60));
}

// The goal under twenty `pi` goals, where @ stands for their constants.
std::string under_many_binders(const std::string& goal) {
  std::string binders;
  std::string names;
  for (int i = 0; i < 20; ++i) {
    binders += fmt::format("pi x{} : i\\ ", i);
    names += fmt::format(" x{}", i);
  }
  return binders + std::regex_replace(goal, std::regex(" @"), names);
}

// Only the type of F says that its argument gives a j, so that projecting on it cannot give `a`.
TEST(PackedApplications, KeepTheTypeOfARaisedVariable) {
  Engine engine =
      engine_for(naive::kSignature + std::string("kind j type. type wrap ((j -> j) -> i) -> i."));
  engine.options().huet_depth = 3;
  EXPECT_EQ(answers(engine, under_many_binders(R"(sigma F\ _T @ = wrap F, F (y\ y) = a)")), "yes");
}

// _K brings C down to its universe, so A is the one that is bound. C must then be as old as A.
TEST(PackedApplications, MakeTwoVariablesOneAsPlainOnesDo) {
  Engine engine = engine_for(naive::kSignature);
  const std::string equation = under_many_binders("f (A @) = f (C @)");
  EXPECT_EQ(answers(engine, R"(pi z\ sigma A\ sigma B\ sigma C\ var A, var B, var C, _K = [C], ()" +
                                equation + "), compare C B Order"),
            "Order = -1");
}

TEST(PackedApplications, AreMadeOnlyForAStrategyThatReadsThem) {
  Engine engine = engine_with_unaware(naive::kSignature + std::string(R"(
    type nest int -> i -> i -> o.
    nest 0 X X :- !.
    nest N X (g X (lam F)) :- M is N - 1, pi y\ nest M y (F y).)"));
  const auto cells = [&](const std::string& strategy, bool annotations) {
    engine.options().strategy = strategy;
    engine.options().annotations = annotations;
    return statistics_of(engine, "nest 1000 a _T").heap_cells;
  };
  constexpr std::uint64_t kQuadratic = 1000 * 1000 / 2;
  for (const std::string& strategy : StrategyRegistry().names()) {
    EXPECT_LT(cells(strategy, true), kQuadratic / 4) << strategy;
    EXPECT_GT(cells(strategy, false), kQuadratic) << strategy;
  }
  EXPECT_GT(cells("unaware", true), kQuadratic);
}

}  // namespace
}  // namespace lamprey::testing
