// A profile's figures add up to the run's, and taking it changes none of those.
#include <gmock/gmock.h>

#include "lamprey/environment_machine.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/programs.hpp"

namespace lamprey::testing {
namespace {

using ::testing::HasSubstr;

// As `combined`, but for each argument it first makes an abstraction that nothing points to.
class Wasteful {
 public:
  static constexpr bool kSuspendsOnHeap = true;
  static constexpr bool kNormalisesArguments = false;

  explicit Wasteful(Workspace& workspace) : workspace_(workspace) {}

  Workspace& store() { return workspace_; }
  Term argument(const Mode auto& mode, Term term, const Substitution& s) {
    workspace_.abstraction(Level{1}, term, false);
    return suspend(mode, workspace_, term, s);
  }
  void finish() {}

 private:
  Workspace& workspace_;
};

Engine with_wasteful(std::string_view program) {
  Engine engine = engine_for(program);
  engine.strategies().add("wasteful", make_environment_machine<Wasteful>);
  return engine;
}

constexpr int kAnswersTaken = 5;

// After its first few answers, or the error that ends it.
Statistics run_of(Engine& engine, std::string_view goal, bool with_profile) {
  engine.options().profile = with_profile;
  Query query = engine.query(goal);
  try {
    for (int answers = 0; answers < kAnswersTaken && query.next(); ++answers) query.answer();
  } catch (const RuntimeError&) {  // NOLINT(*-empty-catch): the statistics are what is wanted
  }
  return query.statistics();
}

// What is wrong with the profile, or nothing.
std::string fault_of(const Statistics& s) {
  if (s.kinds.total() != s.reducer.cells) return "the kinds are not the reducer's cells";
  if (s.kinds.passing > s.reducer.cells) return "more cells survive than were made";
  Site sum;
  for (const Site& site : s.sites) {
    if (site.kinds.total() != site.reducer_cells || site.reducer_cells > site.heap_cells)
      return "the figures of " + site.place + " do not fit";
    sum.kinds += site.kinds;
    sum.heap_cells += site.heap_cells;
    sum.inferences += site.inferences;
  }
  if (sum.kinds != s.kinds || sum.heap_cells != s.heap_cells || sum.inferences != s.inferences)
    return "the sites do not add up";
  if (s.timeline.empty() || s.timeline.size() > 200) return "the timeline is empty or too long";
  const std::uint64_t stride = s.timeline[0].inferences;
  if (s.inferences / stride != s.timeline.size()) return "the timeline does not cover the run";
  Sample last;
  for (const Sample& sample : s.timeline) {
    if (sample.inferences != last.inferences + stride || sample.cells < last.cells ||
        sample.cells > s.heap_cells || sample.in_use > sample.cells)
      return "a sample is out of line";
    last = sample;
  }
  return "";
}

auto counts_of(const Statistics& s) {
  return std::tuple(s.reducer, s.inferences, s.huet_steps, s.heap_cells, s.peak_bytes,
                    s.collections, s.peak_live_bytes);
}

// Huet's search need not end.
bool searches_deep(Engine engine, const Options& options, std::string_view goal) {
  engine.options() = options;
  engine.options().huet_depth = 8;
  Query query = engine.query(goal);
  for (int answers = 0; answers < kAnswersTaken && query.next();) ++answers;
  return query.was_cut_short();
}

TEST(Profile, AddsUpAndChangesNoCountUnderEveryStrategy) {
  std::uint64_t cells = 0;
  check_property(200, [&] {
    const naive::RandomProgram program = naive::random_program(choose);
    const std::string goal = "(X : i) = X, (Y : i) = Y, " + naive::text(program.query);
    Engine plain = with_wasteful(program.source());
    Engine profiled = with_wasteful(program.source());
    Options options;
    options.annotations = choose(2) == 0;
    options.collector_stress = choose(4) == 0;
    options.conditions.huet_only = choose(3) == 0;
    if (searches_deep(engine_for(program.source()), options, goal)) discard();
    for (const std::string& strategy : plain.strategies().names()) {
      options.strategy = strategy;
      plain.options() = profiled.options() = options;
      const Statistics s = run_of(profiled, goal, true);
      const std::string where =
          (" under " + strategy).append(" for\n" + program.source()).append(goal);
      require(fault_of(s).empty(), fault_of(s) + where);
      require(counts_of(s) == counts_of(run_of(plain, goal, false)), "the counts differ" + where);
      cells += s.reducer.cells;
    }
  });
  EXPECT_GT(cells, affordable(1000));
}

CellKinds kinds_of(const std::string& strategy, std::string_view term) {
  Engine engine = with_wasteful("");
  engine.options().strategy = strategy;
  engine.options().annotations = false;
  engine.options().profile = true;
  return engine.reduce(term).statistics.kinds;
}

// g (f a) is 2 + 2 cells. An entry or a suspension is 3.
TEST(Profile, FindsTheKindsThatAreCountedByHand) {
  constexpr std::string_view kTerm = R"((x\ g (f x)) a)";
  EXPECT_EQ(kinds_of("implicit", kTerm), (CellKinds{2, 2, 0, 0}));
  // The entry, and a suspension for each of the two arguments; each application is asked for.
  EXPECT_EQ(kinds_of("combined", kTerm), (CellKinds{4, 0, 9, 0}));
  // The suspension that β makes is overwritten in the same reduction.
  EXPECT_EQ(kinds_of("explicit", kTerm), (CellKinds{4, 0, 9, 3}));
  EXPECT_EQ(kinds_of("wasteful", kTerm), (CellKinds{4, 0, 9, 4}));
  // The entry is of no use once the head is found.
  EXPECT_EQ(kinds_of("combined", R"((x\ x) a)"), (CellKinds{0, 0, 0, 3}));
}

// The result is k a b. Only the argument, a redex that is overwritten, leads to the node k a.
TEST(Profile, CountsWhatOnlyAnOverwrittenCellLeadsTo) {
  EXPECT_EQ(kinds_of("implicit", R"((f\ f b) ((x\ k x) a))"), (CellKinds{3, 2, 0, 0}));
}

TEST(Profile, ChargesAnAssumedClauseWhereItIsWritten) {
  Engine engine = engine_for(R"(kind i type. type f i -> i. type a i. type p i -> o. type main o.
main :-
  (pi X\ p X :- (y\ f y) X = f X)
  => (p a, p a).)");
  engine.options().strategy = "implicit";
  const Statistics s = run_of(engine, "main", true);
  EXPECT_THAT(s.sites.at(0).place, HasSubstr(":3:"));
  EXPECT_EQ(s.sites[0].predicate, "p");
  EXPECT_EQ(s.sites[0].calls, 2);
  EXPECT_EQ(s.sites[0].kinds, (CellKinds{4, 0, 0, 0}));
  EXPECT_EQ(s.reducer.cells, 4);
}

TEST(Profile, StaysSmallAndWholeInALongRun) {
  Engine engine =
      engine_for(R"(type loop int -> o. loop 0 :- !. loop N :- M is (x\ x - 1) N, loop M.)");
  engine.options().max_memory = std::size_t{1} << 20U;
  const Statistics s = run_of(engine, "loop 50000", true);
  EXPECT_EQ(fault_of(s), "");
  EXPECT_GT(s.collections, 0);
  EXPECT_GE(s.timeline.size(), 100);
  EXPECT_EQ(counts_of(s), counts_of(run_of(engine, "loop 50000", false)));
}

TEST(Profile, AddsUpWhenALimitEndsAReduction) {
  Engine engine = engine_for(R"(type grow (int -> int) -> int -> o.
    grow F 0 :- !, X = (z\ F z) 1, Y is X, Y < 0.
    grow F N :- M is N - 1, grow (x\ F (F x)) M.)");
  engine.options().strategy = "eager";
  engine.options().max_memory = std::size_t{1} << 20U;
  const Statistics s = run_of(engine, R"(grow (x\ x + 1) 30)", true);
  EXPECT_GT(s.kinds.passing, 1000);
  EXPECT_EQ(fault_of(s), "");
}

}  // namespace
}  // namespace lamprey::testing
