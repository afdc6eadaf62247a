// Huet's search, put off as long as possible, against the same search made at once.
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "tests/support/harness.hpp"
#include "tests/support/programs.hpp"

namespace lamprey::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view kSystemF = R"(kind tm, ty type.
type num ty. type fn ty -> ty -> ty. type every (ty -> ty) -> ty.
type prim (ty -> ty) -> tm. type inst tm -> ty -> tm.
type has, has_first tm -> ty -> o. type chain int -> ty -> o. type spin o.
has (prim B) (every B).
has (inst E T) (B T) :- has E (every B).
has_first (inst E T) (B T) :- !, has E (every B).
chain 0 num :- !.
chain N (fn num T) :- M is N - 1, chain M T.
spin :- spin.
)";

struct Found {
  std::vector<std::string> answers;
  std::vector<bool> has_pairs;
  bool was_cut_short = false;
  std::uint64_t steps = 0;

  // The steps may leave a flex-flex pair where looking ahead has its solution.
  void ignore_those_with_pairs_in(const Found& other) {
    for (std::size_t i = 0; i < std::min(answers.size(), other.answers.size()); ++i) {
      if (other.has_pairs[i]) answers[i] = other.answers[i];
    }
  }
};

Found first_answers(Engine& engine, const std::string& goal) {
  constexpr std::size_t kMost = 12;
  Found found;
  Query query = engine.query(goal);
  while (found.answers.size() < kMost && query.next()) {
    found.answers.push_back(naive::canonical(
        {naive::from_value(query.value("X")), naive::from_value(query.value("Y"))}));
    found.has_pairs.push_back(!query.answer().constraints.empty());
    if (found.has_pairs.back()) found.answers.back() += " with pairs";
  }
  found.was_cut_short = query.was_cut_short();
  found.steps = query.statistics().huet_steps;
  return found;
}

// Returns in how many settings looking ahead has spared steps.
std::size_t require_same_with_and_without_lookahead(Engine& engine, const std::string& source,
                                                    const naive::Tree& query) {
  const std::string goal = "(X : i) = X, (Y : i) = Y, " + naive::text(query);
  engine.options().huet_depth = 8;
  if (first_answers(engine, goal).was_cut_short) discard();
  engine.options() = {};
  engine.options().looks_ahead = false;
  const Found wanted = first_answers(engine, goal);
  std::size_t shortened = 0;
  for (const Options& options : all_settings()) {
    engine.options() = options;
    engine.options().collector_stress = options.annotations;
    Found found = first_answers(engine, goal);
    found.ignore_those_with_pairs_in(wanted);
    require(found.answers == wanted.answers,
            (::testing::PrintToString(found.answers) + " are not " +
             ::testing::PrintToString(wanted.answers) + " under " + options.strategy + " for\n")
                .append(source)
                .append("?- ")
                .append(goal));
    shortened += found.steps < wanted.steps ? 1 : 0;
  }
  return shortened;
}

TEST(LateSearch, GivesRandomProgramsTheSameAnswersInTheSameOrder) {
  std::size_t shortened = 0;
  check_property(400, [&] {
    const naive::RandomProgram program = naive::random_program(choose, naive::Equations::Any);
    Engine engine = engine_for(program.source());
    shortened += require_same_with_and_without_lookahead(engine, program.source(), program.query);
  });
  EXPECT_GT(shortened, affordable(100));
}

TEST(LateSearch, GivesRandomElpiProgramsWithModesTheSameAnswersInTheSameOrder) {
  std::size_t shortened = 0;
  check_property(200, [&] {
    const naive::RandomProgram program = naive::random_program(choose, naive::Equations::Any);
    const std::string source = program.elpi_source(static_cast<unsigned>(choose(256)));
    Engine engine;
    engine.load_string(source, "test.elpi");
    shortened += require_same_with_and_without_lookahead(engine, source, program.query);
  });
  EXPECT_GT(shortened, affordable(20));
}

TEST(LateSearch, TakesNoStepWhereTheBodyFixesTheVariable) {
  Engine engine = engine_for(kSystemF);
  EXPECT_EQ(statistics_of(engine, R"(chain 200 T, has (inst (prim a\ fn a T) num) (fn num T))")
                .huet_steps,
            0);
}

TEST(LateSearch, PrintsAValueAsTheSearchWritesIt) {
  Engine engine = engine_for(kSystemF);
  EXPECT_EQ(answers(engine, "B num = fn num num, has (prim (fn num)) (every B)"),
            R"(B = W1\ fn num W1)");
  EXPECT_EQ(answers(engine, R"(B num = every (fn num), has (prim a\ every (fn a)) (every B))"),
            R"(B = W1\ every (W2\ fn W1 W2))");
  const Statistics large = statistics_of(
      engine,
      R"(chain 200 T, has (inst (prim a\ fn T (every (fn a))) num) (fn T (every (fn num))))");
  EXPECT_LT(large.huet_steps, 1000);
}

TEST(LateSearch, SolvesAPairThatTheStepsWouldLeave) {
  Engine engine = engine_for(kSystemF);
  Query query = engine.query(R"(has (inst (prim a\ fn a Y) num) (fn num Y))");
  ASSERT_TRUE(query.next());
  EXPECT_TRUE(query.answer().constraints.empty());
  EXPECT_EQ(query.statistics().huet_steps, 0);
}

TEST(LateSearch, HasNoEffectAndNoErrorAheadOfTime) {
  std::ostringstream output;
  Engine engine = engine_for(kSystemF);
  engine.options().output = &output;
  EXPECT_EQ(answers(engine, R"(F num = num, print "x", F = (y\ num))"), R"(F = W1\ num)");
  EXPECT_EQ(output.str(), "xx");
  EXPECT_EQ(answers(engine, "F 1 = 1, N is F 2"), R"(F = W1\ W1, N = 2; F = W1\ 1, N = 1)");
}

TEST(LateSearch, FailsThoughTheWorkAheadNeverEnds) {
  EXPECT_EQ(answers(kSystemF, R"(F num = fn num num, F (fn num num) = num, spin)"), "no");
}

// The two pairs have no unifier, so the search never calls what follows them.
constexpr std::string_view kNeverCalled = R"(kind i type. type a i. type g i -> i -> i.
type never prop -> prop.
never G :- F a = g a a, F (g a a) = a, G.
type grow, double, nest, assume prop.
grow :- (s\ z\ s (s z)) (s\ z\ s (s z)) (s\ z\ s (s z)) (s\ z\ s (s z)) (s\ z\ s (s z)) (x\ x) a = a.
type twice string -> prop.
twice S :- T is S ^ S, twice T.
double :- twice "x".
nest :- nest, nest.
type fact i -> prop.
assume :- pi x\ fact x => (fact x, assume).
type loop prop.
loop :- (x\ x x) (x\ x x) = a.
type same A -> A -> prop.
same X X.
type apply, compare, add prop.
apply :- same ((y\ (x\ x x) (x\ x x) y a) a) a.
compare :- same (g (g ((x\ x x) (x\ x x)) a) a) (g (g a a) (g a a)).
type sum int -> int -> prop.
sum N (E + E) :- N > 0, M is N - 1, sum M E.
sum 0 1.
add :- sum 60 E, _ is E.
type again i -> prop.
again X :- (fact a => fact a), same (g (g ((x\ y\ y) a a) a) X) (g (g a a) ((x\ y\ g y x) a a)).
% Ahead, the first clause of `if_b` is entered. After the search only the second is.
type b i.
type if_b i -> prop -> prop.
if_b b G :- G.
if_b _ _.
type around prop -> prop.
around G :- F a = a, if_b (F a) G.
)";

TEST(LateSearch, MeetsNoLimitAheadAndLeavesTheMachineWhole) {
  Engine engine;
  engine.load_string(kNeverCalled, "test.elpi");
  std::vector<Options> settings = all_settings();
#ifdef LAMPREY_SANITIZED
  // `implicit` copies the growing list of arguments in `apply`, which takes minutes here.
  settings = {Options{}};
#endif
  for (const Options& options : settings) {
    engine.options() = options;
    engine.options().max_memory = std::size_t{4} << 20U;
    for (const std::string work : {"grow", "double", "nest", "assume", "apply"})
      EXPECT_EQ(answers(engine, "never " + work + " ; again X"), "X = g a a")
          << options.strategy << ' ' << work;
  }
}

TEST(LateSearch, LosesNoUnifierToWorkThatItBrokeOff) {
  Engine engine;
  engine.load_string(kNeverCalled, "test.elpi");
  for (const std::string work : {"compare", "add"})
    EXPECT_EQ(answers(engine, "around " + work), "yes; yes") << work;
}

TEST(LateSearch, TakesOnlyAShareOfAmpleMemory) {
  Engine engine;
  engine.load_string(kNeverCalled, "test.elpi");
  for (const std::string work : {"grow", "double", "loop"}) {
    Query query = engine.query("never " + work);
    EXPECT_FALSE(query.next()) << work;
    EXPECT_LT(query.statistics().peak_bytes, engine.options().max_memory / 16) << work;
  }
}

TEST(LateSearch, StillMeetsALimitThatTheSearchLeadsTo) {
  Engine engine;
  engine.options().max_memory = std::size_t{4} << 20U;
  engine.load_string(kNeverCalled, "test.elpi");
  EXPECT_THROW(engine.query("F a = g a a, double").next(), LimitError);
}

TEST(LateSearch, GivesOneOrderUnderEverySetting) {
  constexpr std::string_view kProgram = "kind i, j type. type a i. type k j. type g i -> j -> i.";
  std::set<std::string> orders;
  for (Options options : all_settings()) {
    options.huet_depth = 6;
    Engine engine = engine_for(kProgram, options);
    orders.insert(answers(engine, R"(F (x\ (x k) : i) = g a k)"));
  }
  ASSERT_EQ(orders.size(), 1);
  EXPECT_THAT(*orders.begin(), HasSubstr(R"(F = W1\ g a k)"));
}

TEST(LateSearch, ShowsAWokenPairAfterThoseThatSlept) {
  Engine engine = engine_for(kSystemF);
  Query query = engine.query("(F : ty -> ty) X = G num, (H : ty -> ty) num = K num, X = num");
  ASSERT_TRUE(query.next());
  const Answer answer = query.answer();
  ASSERT_EQ(answer.constraints.size(), 2);
  EXPECT_EQ(answer.constraints[0].left, "H num");
  EXPECT_EQ(answer.constraints[1].left, "F num");
}

TEST(SearchNotes, NameTheClauseWhoseCutDroppedUnifiers) {
  const std::string goal = R"(has_first (inst (prim a\ fn a num) num) (fn num num))";
  Engine engine = engine_for(kSystemF);
  Query query = engine.query(goal);
  ASSERT_FALSE(query.next());
  ASSERT_EQ(query.notes().size(), 1);
  EXPECT_THAT(query.notes()[0].place, HasSubstr(":7:1"));
  EXPECT_THAT(query.notes()[0].detail, HasSubstr("--unify late"));
  engine.options().unification = Unification::Late;
  EXPECT_EQ(answers(engine, goal), "yes");
}

TEST(SearchNotes, AreNotGivenForAPlainFailure) {
  Engine engine = engine_for(kSystemF);
  Query query = engine.query("not (F num = fn num num)");
  ASSERT_FALSE(query.next());
  EXPECT_TRUE(query.notes().empty());
}

TEST(SearchNotes, FollowALimitInsideTheSearch) {
  Engine engine = engine_for(kSystemF);
  engine.options().timeout = 0.2;
  Query query = engine.query(R"(F (fn num num) = fn num (F num), term_to_string F "")");
  EXPECT_THROW(query.next(), LimitError);
  ASSERT_EQ(query.notes().size(), 1);
  EXPECT_THAT(query.notes()[0].message, HasSubstr("had not ended"));
}

}  // namespace
}  // namespace lamprey::testing
