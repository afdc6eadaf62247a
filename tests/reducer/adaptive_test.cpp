// What `adaptive` promises beyond the normal form: it is lean both where all of a term is needed
// and where little is, and reducing ahead cannot run away.
#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

constexpr std::string_view kHabits = R"(
  kind n type.  type z n.  type s n -> n.  type pair n -> n -> n.  type lam (n -> n) -> n.
  type numeral int -> ((n -> n) -> n -> n) -> o.
  numeral 0 (f\ x\ x) :- !.
  numeral N (f\ x\ f (C f x)) :- M is N - 1, numeral M C.
  type nest int -> (n -> n) -> o.
  nest 0 (body\ body) :- !.
  nest N (body\ lam x\ F (pair body x)) :- M is N - 1, nest M F.
  type tree int -> (n -> n) -> o.
  tree 0 (x\ x) :- !.
  tree N (x\ pair (F x) (F x)) :- M is N - 1, tree M F.
  type walk n -> o.
  walk z.
  walk (s N) :- walk N.
  walk (pair N _) :- walk N.
  walk (lam F) :- walk (F z).
  type times int -> o.
  times N :- N > 0.
  times N :- N > 1, M is N - 1, times M.
)";

Meter meter_of(const std::string& strategy, std::string_view goal) {
  Options options;
  options.strategy = strategy;
  Engine engine = engine_for(kHabits, options);
  return statistics_of(engine, goal).reducer;
}

void expect_lean(std::string_view goal, const std::string& leanest, const std::string& wasteful) {
  const std::uint64_t least = meter_of(leanest, goal).cells;
  EXPECT_GT(meter_of(wasteful, goal).cells, 2 * least);
  EXPECT_LT(2 * meter_of("adaptive", goal).cells, 3 * least);
}

TEST(Adaptive, IsLeanWhereAllIsNeeded) {
  expect_lean("numeral 30 _C, walk (_C (_C (_C s)) z)", "eager", "combined");
}

TEST(Adaptive, IsLeanWhereOnePathIsNeeded) {
  expect_lean("tree 10 _F, not (times 200, walk (_F z), fail)", "combined", "eager");
}

TEST(Adaptive, IsLeanWhereFunctionsAreOnlyApplied) {
  expect_lean("nest 300 _F, walk (_F z)", "combined", "eager");
}

TEST(Adaptive, TurnsLazyWhenTheProgramDoes) {
  const std::string first = "numeral 30 _C, walk (_C (_C (_C s)) z), tree 20 _F";
  const std::string both = first + ", not (times 5000, walk (_F z), fail)";
  const auto cells_of_second = [&](const std::string& strategy) {
    return meter_of(strategy, both).cells - meter_of(strategy, first).cells;
  };
  EXPECT_LT(2 * cells_of_second("adaptive"), 3 * cells_of_second("combined"));
}

TEST(Adaptive, SpendsLittleOnACostlyArgumentBesideANeededOne) {
  constexpr std::string_view kGoal =
      R"(numeral 40 _C, not (times 2000, walk ((y\ pair (s (s y)) (_C (_C x\ x) y)) z), fail))";
  EXPECT_LT(meter_of("adaptive", kGoal).beta_steps, 8 * meter_of("combined", kGoal).beta_steps);
}

// Only a program without types can have such an argument.
TEST(Adaptive, FindsAHeadAboveAnArgumentWithNoNormalForm) {
  Options options;
  options.strategy = "adaptive";
  Engine engine(options);
  engine.load_string("first (pair X _) X.", "test.elpi");
  for (const std::string endless : {R"((x\ x x y) (x\ x x))", R"(w\ (x\ x x y) (x\ x x))",
                                    R"((x\ s y (x x)) (x\ s y (x x)))"}) {
    EXPECT_EQ(answers(engine, "first ((y\\ pair y (" + endless + ")) 1) X"), "X = 1");
  }
}

}  // namespace
}  // namespace lamprey::testing
