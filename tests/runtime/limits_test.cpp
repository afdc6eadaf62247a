// The collector, and what happens at each limit.
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr std::string_view kProgram = R"(
kind i type. type z i. type s i -> i. type g i -> i -> i. type lam (i -> i) -> i.
type fact i -> o.
type loop int -> o -> o.
loop 0 _ :- !.
loop N G :- (G ; fail), !, M is N - 1, loop M G.
type under_pi int -> o.
under_pi 0 :- !.
under_pi N :- M is N - 1, pi x\ under_pi M.
type tower, doubled int -> i -> i -> o.
tower 0 T T :- !.
tower N T U :- M is N - 1, tower M (s T) U.
doubled 0 T T :- !.
doubled N T U :- M is N - 1, doubled M (g T T) U.
type spin, grow, branch o.
spin :- spin.
grow :- grow, fail.
branch :- branch ; fail.
type hoard list int -> o.
hoard L :- hoard [1 | L].
type spell string -> o.
spell S :- T is S ^ S, spell T.
type kept i -> o.
kept R :- F = (x\ s x), T = F (F z), (T = s _, loop 30 (sigma X\ X = s z), fail ; R = T).
)";

Engine small_engine() {
  Options options;
  options.max_memory = std::size_t{4} << 20U;
  return engine_for(kProgram, options);
}

class Loop : public ::testing::TestWithParam<const char*> {};

// Kept, the garbage of each would fill the limit several times over.
TEST_P(Loop, RunsInConstantMemory) {
  Engine engine = small_engine();
  const Statistics statistics =
      statistics_of(engine, std::string("loop 200000 (") + GetParam() + ")");
  EXPECT_GT(statistics.collections, 0);
  EXPECT_LT(statistics.peak_live_bytes, 20'000);
}

INSTANTIATE_TEST_SUITE_P(
    Garbage, Loop,
    ::testing::Values(
        R"(sigma T\ tower 5 z T)", R"(sigma X\ (f\ f (f X)) s = s (s z))",
        R"(sigma S\ S is "some text " ^ "and more")", R"(fact z => fact z)",
        R"(sigma D\ D = (pi x\ fact x :- true), (D => fact z))",
        R"(sigma F\ sigma G\ F z = (G : i -> i) z, tower 0 z z, F = (x\ x), G = (x\ x))",
        R"(sigma F\ F z = g z z)", R"(sigma S\ open_string "never closed" S)"));

TEST(Collector, ALastCallUnderPiNeedsNoFrame) {
  Engine engine = small_engine();
  EXPECT_EQ(answers(engine, "under_pi 3000000"), "yes");
}

TEST(Collector, AReductionIsStillUndoneAfterIt) {
  for (Options options : all_settings()) {
    options.collector_stress = true;
    Engine engine = engine_for(kProgram, options);
    EXPECT_EQ(answers(engine, "kept R"), "R = s (s z)");
  }
}

TEST(Collector, KeepsAWideFrameForEveryChoice) {
  std::string goal;
  std::string list;
  for (int i = 0; i < 300; ++i) {
    goal += "(_X" + std::to_string(i) + " = s _ ; true), ";
    list += "_X" + std::to_string(i) + ", ";
  }
  Engine engine = engine_for(kProgram);
  engine.options().collector_stress = true;
  EXPECT_EQ(answers(engine, goal + "_L = [" + list + "z], _X297 = z, tower 1 _X297 T", 1),
            "T = s z");
}

TEST(Collector, DoesNotChangeTheCounts) {
  constexpr std::string_view kGoal = R"(loop 100 (sigma F\ pi x\ F x z = g x ((y\ s y) z)))";
  Engine engine = engine_for(kProgram);
  const Statistics calm = statistics_of(engine, kGoal);
  engine.options().collector_stress = true;
  const Statistics stressed = statistics_of(engine, kGoal);
  EXPECT_GT(stressed.collections, calm.collections + 100);
  EXPECT_EQ(stressed.reducer, calm.reducer);
  EXPECT_EQ(stressed.heap_cells, calm.heap_cells);
}

TEST(Size, ADeepTermIsReducedAbstractedAndPrinted) {
  constexpr std::size_t kDepth = 1'000'000;
  for (const Options& options : all_settings()) {
    Engine engine = engine_for(kProgram, options);
    EXPECT_TRUE(
        answers(engine, R"(sigma F\ (pi x\ sigma U\ tower 1000000 x U, F x = U), T = F z)") ==
        "T = " + repeated("s (", kDepth - 1) + "s z" + repeated(")", kDepth - 1));
  }
}

// As trees, these terms have 2^60 leaves.
TEST(Size, ASharedPartIsVisitedOnce) {
  Engine engine = engine_for(kProgram);
  engine.options().timeout = 60;
  EXPECT_EQ(answers(engine, "doubled 60 _X _T, doubled 60 z _U, _T = _U, _X = z"), "yes");
  EXPECT_EQ(answers(engine, "doubled 60 _X _T, _X = g z _T"), "no");
  EXPECT_EQ(answers(engine, R"(pi x\ sigma T\ doubled 60 (g x _Y) T, _F x = T)"), "yes");
}

// The meter does not see these costs. Were any quadratic, its goal would take hours.
TEST(Size, NoWalkIsRepeatedAtEachStep) {
  Engine engine = engine_for(std::string(kProgram) + R"(
    type down int -> int -> o.
    down N N :- N > 0.
    down N X :- N > 1, M is N - 1, down M X.
    type inner i -> i -> o.
    inner (s T) T.
    type gather int -> i -> i -> o.
    type push i -> i -> o.
    push (s T) (s (g _ T)).
    gather 0 T T :- !.
    gather N T U :- push T V, M is N - 1, gather M V U.
    type holes int -> list int -> list int -> o.
    holes 0 L L :- !.
    holes N L K :- M is N - 1, holes M [_ | L] K.
    type equate list int -> o.
    equate [0].
    equate [X, X | L] :- equate [X | L].
    type near, far int -> o.
    type nest int -> int -> o.
    nest 0 X :- !, far X.
    nest N X :- M is N - 1, (far N => nest M X).)");
  for (const char* goal : {"tower 300000 z _T, down 300000 _, (inner _T _U ; fail), _U = z",
                           "gather 300000 (s _) _T, _T = z",
                           "holes 300000 [] _L, equate _L, down 300000 _, _L = [1 | _]",
                           "near 0 => (nest 300000 _X, near _X)"}) {
    EXPECT_EQ(answers(engine, goal), "no") << goal;
  }
}

TEST(Variables, TheQuerysOlderOneKeepsItsName) {
  EXPECT_EQ(answers(kProgram, "(X : i) = X, (Y : i) = Z, Y = X"), "Y = X, Z = X");
}

TEST(Limits, MemoryEndsEveryKindOfGrowth) {
  Engine engine = small_engine();
  for (const auto& [goal, running] : {std::pair{"grow", "'grow'"},
                                      {"branch", "'branch'"},
                                      {"hoard []", "'hoard'"},
                                      {"spell \"a\"", "'spell'"},
                                      {"doubled 60 z T", "the query"},
                                      {"F (s z) = s (F z), tower 0 z (s z)", "'tower'"}}) {
    const std::string text = goal;
    EXPECT_THAT([&] { answers(engine, text); },
                ThrowsMessage<LimitError>(AllOf(HasSubstr("--max-memory 4M"), HasSubstr(running))))
        << text;
    EXPECT_EQ(answers(engine, "tower 1 z T"), "T = s z");
  }
}

TEST(Limits, TimeEndsTheMachineTheSearchAndTheReducer) {
  Engine engine = engine_for(kProgram);
  engine.options().timeout = 0.05;
  const auto runs_out = ThrowsMessage<LimitError>(HasSubstr("--timeout 0.05"));
  EXPECT_THAT([&] { answers(engine, "spin"); },
              ThrowsMessage<LimitError>(HasSubstr("was reached while running 'spin'")));
  EXPECT_THAT([&] { answers(engine, "F (s z) = s (F z), tower 0 z (s z)"); }, runs_out);
  EXPECT_THAT([&] { engine.reduce(R"((x\ x x) (x\ x x))"); }, runs_out);
  engine.options().timeout.reset();
  EXPECT_EQ(answers(engine, "tower 1 z T"), "T = s z");
}

TEST(Limits, AnInterruptEndsAQuery) {
  const std::atomic<bool> interrupt = true;
  Engine engine = engine_for(kProgram);
  engine.options().interrupt = &interrupt;
  EXPECT_THAT([&] { answers(engine, "spin"); },
              ThrowsMessage<LimitError>(HasSubstr("interrupted")));
}

TEST(Limits, TheSearchSaysWhenItsDepthCutItShort) {
  Engine engine = engine_for(kProgram);
  for (const std::uint32_t depth : {2U, 3U}) {
    engine.options().huet_depth = depth;
    Query query = engine.query("F z = g z z");
    EXPECT_EQ(query.next(), depth == 3);
    EXPECT_EQ(query.was_cut_short(), depth == 2);
  }
}

}  // namespace
}  // namespace lamprey::testing
