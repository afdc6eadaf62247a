// Variables are ordered by age, and only unification changes that: it gives two the age of the
// elder.
#include <numeric>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

constexpr int kVariables = 6;

// Each variable is made by a call of its own, so the order of the text is that of their ages.
constexpr std::string_view kNewAndSame = R"(kind i type. type a i.
type new i -> o. type same i -> i -> o.
new _.
same X X.
)";

std::string name(int variable) { return "V" + std::to_string(variable); }

// A goal on two variables, and whether it leaves them unified.
std::pair<std::string, bool> random_step(const std::string& x, const std::string& y) {
  switch (choose(6)) {
    case 0: return {"term_to_string " + x + " _", false};
    case 1: return {"not (same " + x + " " + y + ", fail)", false};
    case 2: return {"sigma F\\ sigma G\\ (F " + x + " a : i) = G " + y + " a", false};
    case 3: return {"sigma Z\\ sigma W\\ (same Z W, same " + x + " Z)", false};
    case 4: return {"(z\\ same z " + y + ") " + x, true};
    default: return {"same " + x + " " + y, true};
  }
}

TEST(VariableAge, IsThatOfTheOldestVariableUnifiedWithIt) {
  check_property(300, [] {
    std::string body;
    for (int i = 0; i < kVariables; ++i) {
      // Some are made under one more `pi` than those before, and some in the outermost universe.
      const int place = choose(3);
      body += (place == 0 ? "pi c\\ " : "") +
              (place == 1 ? "new Outer" + std::to_string(i) + ", " + name(i) + " = Outer" +
                                std::to_string(i) + ", "
                          : "");
      if (place != 1) body += "sigma " + name(i) + "\\ new " + name(i) + ", ";
    }
    std::array<int, kVariables> eldest{};
    std::iota(eldest.begin(), eldest.end(), 0);
    for (int steps = choose(10); steps > 0; --steps) {
      const int x = choose(kVariables);
      const int y = choose(kVariables);
      const auto [goal, unifies] = random_step(name(x), name(y));
      body += "(" + goal + "), ";
      const auto [elder, younger] = std::minmax({eldest.at(x), eldest.at(y)});
      if (unifies) std::ranges::replace(eldest, younger, elder);
    }
    for (int x = 0; x < kVariables; ++x) {
      for (int y = 0; y < x; ++y) {
        const int order = std::clamp(eldest.at(x) - eldest.at(y), -1, 1);
        body += "compare " + name(x) + " " + name(y) +
                (order < 0 ? " Less, " : " " + std::to_string(order) + ", ");
      }
    }
    const std::string program =
        std::string(kNewAndSame) + "type ordered int -> o. ordered Less :- " + body + "true.";
    Engine engine = engine_for(program);
    engine.options().collector_stress = true;
    require(engine.query("L is 0 - 1, ordered L").next(), program);
  });
}

}  // namespace
}  // namespace lamprey::testing
