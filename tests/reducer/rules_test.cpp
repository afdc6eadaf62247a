// Each rewrite rule, and counts that can be checked on paper.
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

Engine engine_with(const std::string& strategy, bool annotations) {
  Engine engine;
  engine.options().strategy = strategy;
  engine.options().annotations = annotations;
  return engine;
}

std::vector<std::string> steps(const std::string& strategy, std::string_view term,
                               bool annotations = false) {
  std::vector<std::string> lines;
  engine_with(strategy, annotations).reduce(term, [&](const RuleStep& step) {
    lines.push_back(step.rule + " " + step.redex + " → " + step.result);
  });
  return lines;
}

// Applications, abstractions, suspensions, environment entries, and the cells of them all.
std::array<std::uint64_t, 5> counts(const std::string& strategy, std::string_view term,
                                    bool annotations = false) {
  const Meter meter = engine_with(strategy, annotations).reduce(term).statistics.reducer;
  return {meter.applications, meter.abstractions, meter.suspensions, meter.environments,
          meter.cells};
}

class Rules : public ::testing::TestWithParam<std::string> {};

TEST_P(Rules, BetaSAndR10) {
  EXPECT_THAT(steps(GetParam(), R"((x\ x) a)"),
              ElementsAre("βs ((λ #1) a) → ⟦#1, 1, 0, (a, 0) :: nil⟧",
                          "r10 ⟦#1, 1, 0, (a, 0) :: nil⟧ → a"));
}

TEST_P(Rules, BetaPrimeSJoinsTheEnvironment) {
  EXPECT_THAT(
      steps(GetParam(), R"((x\ y\ x) a b)"),
      Contains("β's (⟦(λ #2), 1, 0, (a, 0) :: nil⟧ b) → ⟦#2, 2, 0, (b, 0) :: (a, 0) :: nil⟧"));
}

TEST_P(Rules, R1KeepsAConstant) {
  EXPECT_THAT(steps(GetParam(), R"((x\ c) a)"), Contains("r1 ⟦c, 1, 0, (a, 0) :: nil⟧ → c"));
}

TEST_P(Rules, R2KeepsAVariable) {
  EXPECT_THAT(steps(GetParam(), R"((x\ X) a)"), Contains("r2 ⟦X, 1, 0, (a, 0) :: nil⟧ → X"));
}

TEST_P(Rules, R3RenumbersAFreeIndex) {
  EXPECT_THAT(steps(GetParam(), R"(y\ (x\ y) a)"), Contains("r3 ⟦#2, 1, 0, (a, 0) :: nil⟧ → #1"));
}

TEST_P(Rules, R4ReadsADummy) {
  EXPECT_THAT(steps(GetParam(), R"((x\ y\ y) a)"),
              Contains("r4 ⟦#1, 2, 1, @0 :: (a, 0) :: nil⟧ → #1"));
}

TEST_P(Rules, R6DistributesOverAnApplication) {
  EXPECT_THAT(steps(GetParam(), R"((x\ x b) a)"),
              Contains("r6 ⟦(#1 b), 1, 0, (a, 0) :: nil⟧ → (⟦#1, 1, 0, (a, 0) :: nil⟧ ⟦b, 1, 0, "
                       "(a, 0) :: nil⟧)"));
}

TEST_P(Rules, R7MovesBelowABinder) {
  EXPECT_THAT(steps(GetParam(), R"((x\ y\ x) a)"),
              Contains("r7 ⟦(λ #2), 1, 0, (a, 0) :: nil⟧ → (λ ⟦#2, 2, 1, @0 :: (a, 0) :: nil⟧)"));
}

TEST_P(Rules, R11MergesARenumbering) {
  EXPECT_THAT(steps(GetParam(), R"((z\ (x\ y\ x) (f z)) a)"),
              Contains(::testing::AllOf(::testing::StartsWith("r11 "),
                                        ::testing::EndsWith("→ ⟦(f #1), 1, 1, (a, 0) :: nil⟧"))));
}

TEST_P(Rules, R12SuspendsARenumbering) {
  EXPECT_THAT(steps(GetParam(), R"((x\ y\ x) (f a))"),
              Contains("r12 ⟦#2, 2, 1, @0 :: ((f a), 0) :: nil⟧ → ⟦(f a), 0, 1, nil⟧"));
}

TEST_P(Rules, OnlyAnnotationsSkipAClosedTerm) {
  const auto skips = Contains(::testing::StartsWith("closed ⟦(f a)"));
  EXPECT_THAT(steps(GetParam(), R"((x\ g x (f a)) b)", true), skips);
  EXPECT_THAT(steps(GetParam(), R"((x\ g x (f a)) b)", false), ::testing::Not(skips));
}

INSTANTIATE_TEST_SUITE_P(Strategies, Rules, ::testing::ValuesIn(StrategyRegistry().names()),
                         [](const auto& test) { return test.param; });

// A structure of n arguments has n + 1 cells, an application n + 2, an abstraction 2, a suspension
// 3, a binding 3 and a dummy 2.
TEST(Counts, OneRedexOverAStructure) {
  constexpr std::string_view kTerm = R"((x\ g x (f x)) a)";
  // g a (f a): two structures.
  EXPECT_THAT(counts("implicit", kTerm), ElementsAre(2, 0, 0, 0, 3 + 2));
  EXPECT_THAT(counts("eager", kTerm), ElementsAre(2, 0, 0, 0, 3 + 2));
  EXPECT_THAT(counts("adaptive", kTerm), ElementsAre(2, 0, 0, 0, 3 + 2));
  // The same, one binding, and a suspension for each of the three arguments.
  EXPECT_THAT(counts("combined", kTerm), ElementsAre(2, 0, 3, 1, 5 + 9 + 3));
  // The same, and the suspension that βs makes.
  EXPECT_THAT(counts("explicit", kTerm), ElementsAre(2, 0, 4, 1, 5 + 12 + 3));
}

TEST(Counts, ABinderThatSurvives) {
  constexpr std::string_view kTerm = R"((x\ y\ y x) a)";
  // λ (#1 a): an abstraction and an application.
  EXPECT_THAT(counts("implicit", kTerm), ElementsAre(1, 1, 0, 0, 3 + 2));
  // The same, a binding, a dummy, and a suspension for the argument.
  EXPECT_THAT(counts("combined", kTerm), ElementsAre(1, 1, 1, 2, 5 + 3 + 5));
  // Suspensions for the body, the head, the argument, and the renumbering of a by r12.
  EXPECT_THAT(counts("explicit", kTerm), ElementsAre(1, 1, 4, 2, 5 + 12 + 5));
}

TEST(Counts, AnEmbeddedRedexIsCopiedOnlyByImplicit) {
  constexpr std::string_view kTerm = R"((x\ f ((y\ g y y) x)) a)";
  // f, the redex with its abstraction and body, and then g a a.
  EXPECT_THAT(counts("implicit", kTerm), ElementsAre(4, 1, 0, 0, 2 + 3 + 2 + 3 + 3));
  // With annotations the closed abstraction is shared.
  EXPECT_THAT(counts("implicit", kTerm, true), ElementsAre(3, 0, 0, 0, 2 + 3 + 3));
  EXPECT_THAT(counts("eager", kTerm), ElementsAre(2, 0, 0, 0, 2 + 3));
}

TEST(Counts, ANormalFormCostsNothing) {
  for (const std::string& strategy : StrategyRegistry().names()) {
    EXPECT_THAT(counts(strategy, R"(x\ g x (y\ y a))"), ElementsAre(0, 0, 0, 0, 0));
  }
}

}  // namespace
}  // namespace lamprey::testing
