// Each of the thesis's conditions does what it says, and the meter counts what it says.
#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

Statistics measured(std::string_view strategy, std::string_view conditions, std::string_view goal) {
  Options options;
  options.strategy = strategy;
  options.annotations = false;
  options.conditions = Conditions::parse(conditions);
  Engine engine = engine_for(
      "kind i type. type a i. type f i -> i. type g i -> i -> i. type same A -> A -> o. same X X.",
      options);
  return statistics_of(engine, goal);
}

TEST(Conditions, NormalBindingReducesTheRigidPartsOfAValue) {
  constexpr std::string_view kRigid = R"(same _X (f ((x\ f ((y\ y) x)) a)))";
  EXPECT_EQ(measured("combined", "none", kRigid).reducer.beta_steps, 0);
  EXPECT_EQ(measured("combined", "normal-binding", kRigid).reducer.beta_steps, 2);
  EXPECT_EQ(
      measured("combined", "normal-binding", R"(same _X (f (_F ((y\ y) a))))").reducer.beta_steps,
      0);
}

// The variable Y needs no occurs check, since no term holds it.
TEST(Conditions, NormalBindingReducesTheValueOfAnUnheldVariableToo) {
  constexpr std::string_view kGoal = R"(sigma Y\ same Y (f ((x\ x) a)))";
  EXPECT_EQ(measured("combined", "none", kGoal).reducer.beta_steps, 0);
  EXPECT_EQ(measured("combined", "normal-binding", kGoal).reducer.beta_steps, 1);
}

TEST(Conditions, ReadAtomsSparesOnlyCombinedItsSuspensionsOverLeaves) {
  constexpr std::string_view kGoal = R"(same ((x\ g x (g a _Y)) a) (g a (g a a)))";
  // Over x, g a _Y, a and _Y; then only over the application.
  EXPECT_EQ(measured("combined", "none", kGoal).reducer.suspensions, 4);
  EXPECT_EQ(measured("combined", "read-atoms", kGoal).reducer.suspensions, 1);
  EXPECT_EQ(measured("explicit", "read-atoms", kGoal).reducer,
            measured("explicit", "none", kGoal).reducer);
}

TEST(Conditions, HuetOnlyTakesAStepForEachNodeOfAPatternsValue) {
  constexpr std::string_view kGoal = R"(pi x\ same (_F x) (g x (f a)))";
  EXPECT_EQ(measured("combined", "none", kGoal).huet_steps, 0);
  EXPECT_EQ(measured("combined", "huet-only", kGoal).huet_steps, 4);
}

TEST(Conditions, AreReadFromAList) {
  EXPECT_EQ(Conditions::parse("huet-only,normal-binding").text(), "normal-binding,huet-only");
  EXPECT_EQ(Conditions::parse("thesis").text(), "normal-binding,read-atoms,huet-only");
  EXPECT_EQ(Conditions::parse("").text(), "none");
  EXPECT_THROW(Conditions::parse("read-atoms,huet"), std::invalid_argument);
}

TEST(Meter, CountsTheEnvironmentsThatStayOffTheHeap) {
  // Two bindings of three cells each, and one application.
  constexpr std::string_view kGoal = R"(same ((x\ y\ g y x) a a) (g a a))";
  for (const char* strategy : {"implicit", "eager"}) {
    const Meter meter = measured(strategy, "none", kGoal).reducer;
    EXPECT_EQ(meter.scratch_cells, 6);
    EXPECT_EQ(meter.term_nodes(), 1);
  }
  const Meter meter = measured("combined", "none", kGoal).reducer;
  EXPECT_EQ(meter.scratch_cells, 0);
  EXPECT_EQ(meter.term_nodes(), 3);
  EXPECT_EQ(meter.nodes(), 5);
}

}  // namespace
}  // namespace lamprey::testing
