// The parts of `compare` and `study` that no correct strategy can reach from the command line.
#include <gmock/gmock.h>

#include "lamprey/reports.hpp"
#include "study/experiments/claims.hpp"
#include "study/experiments/explanation.hpp"
#include "study/reports/comparison_report.hpp"
#include "tests/support/harness.hpp"

namespace lamprey::study {
namespace {

using ::testing::HasSubstr;

class Wrong final : public Reducer {
 public:
  using Reducer::Reducer;

 private:
  Term reduce(Term /*term*/) override { return Term::small(0); }
};

TEST(Compare, FailsLoudlyIfAStrategyDisagrees) {
  Engine engine;
  engine.strategies().add("wrong",
                          [](Workspace& workspace) { return std::make_unique<Wrong>(workspace); });
  const Comparison comparison = compare(engine, R"(X is (x\ x) 1)");
  EXPECT_EQ(comparison.runs.size(), 2 * engine.strategies().names().size());
  EXPECT_THAT(agreement_text(comparison),
              HasSubstr("DISAGREE: implicit with annotations off and wrong with annotations off"));
}

TEST(Compare, HoldsAnswersEqualOnlyUpToRenaming) {
  Engine engine = testing::engine_for("kind i type. type f i -> i -> i. type s string -> i.");
  const auto agree = [&](const std::string& first, const std::string& second) {
    const std::string variables = "f X Y = f X Y, f Z (F Z) = f Z (F Z), G Z = (G Z : i), ";
    const Plan plan{{{"combined", true}}};
    Comparison other = compare(engine, variables + second, plan);
    hold_against(other, compare(engine, variables + first, plan));
    return other.disagreement.empty();
  };
  EXPECT_TRUE(agree("Z = f _A _B", "Z = f _B _A"));
  EXPECT_TRUE(agree("X = Y, F (f X X) = G (f Y Z)", "Y = X, F (f X X) = G (f Y Z)"));
  EXPECT_FALSE(agree("Z = f _A _B", "Z = f _A _A"));
  EXPECT_FALSE(agree("Z = f X Y", "Z = f Y X"));
  EXPECT_FALSE(agree("X = Y", "X = Z"));
  EXPECT_FALSE(agree("F (f X X) = G (f Y Z)", "F (f X X) = G (f Z Y)"));
  EXPECT_FALSE(agree(R"(X = Y, Z = s " X ")", R"(Y = X, Z = s " Y ")"));
}

TEST(Compare, NotesAConditionThatChangesTheOutput) {
  Engine engine;
  const Comparison plain = compare(engine, R"(print "a")");
  engine.options().conditions.read_atoms = true;
  Comparison other = compare(engine, R"(print "b")");
  EXPECT_EQ(other.disagreement, "");
  hold_against(other, plain);
  EXPECT_THAT(other.disagreement, HasSubstr("under read-atoms differ in their output"));
}

// The term nodes of implicit, explicit, combined and eager, without and then with annotations.
using Counts = std::array<std::uint64_t, 8>;

constexpr Counts kAsClaimed = {20, 30, 10, 12, 5, 28, 9, 12};
constexpr Counts kContrary = {20, 15, 16, 40, 19, 5, 9, 12};

Comparison with_term_nodes(const Counts& counts) {
  Comparison comparison;
  const std::array strategies = {"implicit", "explicit", "combined", "eager"};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    Statistics& statistics = comparison.runs.emplace_back().statistics;
    statistics.strategy = strategies.at(i % 4);
    statistics.annotations = i >= 4;
    statistics.reducer.applications = counts.at(i);
    // They would turn every verdict if they counted.
    statistics.reducer.environments = i % 4 == 2 ? 1000 : 0;
  }
  return comparison;
}

Study study_of(const Counts& thesis, const Counts& modern, const Counts& larger) {
  const Experiment experiment{with_term_nodes(modern), with_term_nodes(thesis)};
  Study study{1, {}, {{10, {}, experiment}, {20, {}, {{}, with_term_nodes(larger)}}}};
  for (const Workload& workload : workloads()) study.workloads.push_back({&workload, experiment});
  return study;
}

std::vector<std::optional<bool>> verdicts(const Study& study) {
  std::vector<std::optional<bool>> held;
  for (const Verdict& verdict : judge_claims(study)) held.push_back(verdict.held);
  return held;
}

TEST(Claims, FollowTheTermNodesUnderTheConditions) {
  const Study upheld = study_of(kAsClaimed, kContrary, {90, 60, 20, 20, 1, 1, 1, 1});
  EXPECT_THAT(verdicts(upheld), ::testing::Each(true));
  EXPECT_THAT(summarise(upheld), HasSubstr("The thesis holds: under its conditions, 5 of its 5"));
  EXPECT_THAT(summarise(upheld), HasSubstr("on 6 of 6 workloads (0 without"));
  // Ours are 2 and 3 on each workload; three of the published ratios are further off.
  EXPECT_THAT(summarise(upheld),
              HasSubstr("meet 9 within a factor of 2; furthest off is implicit on hilbert"));

  const Study refuted = study_of(kContrary, kAsClaimed, {20, 60, 20, 20, 1, 1, 1, 1});
  EXPECT_THAT(verdicts(refuted), ::testing::Each(false));
  EXPECT_THAT(summarise(refuted), HasSubstr("The thesis does not hold"));
}

TEST(Claims, AreNotTestedByOnlySomeOfTheirWorkloads) {
  Study study = study_of(kAsClaimed, kAsClaimed, {90, 60, 20, 20, 1, 1, 1, 1});
  std::erase_if(study.workloads,
                [](const auto& result) { return result.workload->name == "hilbert"; });
  EXPECT_THAT(verdicts(study),
              ::testing::ElementsAre(std::nullopt, true, true, std::nullopt, std::nullopt));
  EXPECT_THAT(verdicts({}), ::testing::Each(std::nullopt));
}

TEST(Explanation, FollowsTheKindsOfTheExcess) {
  const auto with_kinds = [](const CellKinds& implicit, const CellKinds& lazy) {
    Comparison comparison;
    for (const auto& [strategy, kinds] :
         {std::pair{"implicit", implicit}, {"explicit", lazy}, {"combined", {10, 0, 50, 40}}}) {
      Statistics& run = comparison.runs.emplace_back().statistics;
      run.strategy = strategy;
      run.annotations = false;
      run.reducer.cells = kinds.total();
      run.kinds = kinds;
    }
    return comparison;
  };
  Study study;
  for (const Workload& workload : workloads()) {
    study.workloads.push_back({&workload,
                               {.modern = {},
                                .thesis = {},
                                .modern_kinds = with_kinds({200, 100, 0, 0}, {10, 0, 60, 90}),
                                .thesis_kinds = with_kinds({10, 300, 0, 0}, {10, 0, 90, 70})}});
  }
  // A workload on which the strategy does not lose has nothing to explain.
  study.workloads[0].experiment.thesis_kinds = with_kinds({50, 0, 0, 0}, {10, 0, 90, 70});
  std::vector<std::optional<bool>> held;
  for (const Verdict& verdict : judge_explanation(study)) held.push_back(verdict.held);
  EXPECT_THAT(held, ::testing::ElementsAre(true, false, false, true));
  EXPECT_THAT(judge_explanation(study)[0].evidence, HasSubstr("No excess on: compiler."));
  study.workloads.pop_back();
  EXPECT_THAT(summarise_explanation(study), HasSubstr("too partial"));
}

std::string text_of(const Comparison& comparison) { return write_up(comparison, Format::Markdown); }

TEST(Report, NamesTheFastestOnlyIfNoSpreadOverlapsIts) {
  Engine engine;
  Comparison comparison =
      compare(engine, R"(X is (x\ x) 1)", {{{"eager", true}, {"combined", true}}});
  const auto with_times = [&](const std::vector<double>& first, const std::vector<double>& second) {
    comparison.runs[0].times = first;
    comparison.runs[0].statistics.seconds = first[1];
    comparison.runs[1].times = second;
    comparison.runs[1].statistics.seconds = second[1];
    return text_of(comparison);
  };
  EXPECT_THAT(text_of(comparison), HasSubstr("timed once"));
  EXPECT_THAT(with_times({4, 5, 6}, {1, 2, 3}),
              HasSubstr("Fastest: combined with annotations on, 2.00 s"));
  EXPECT_THAT(with_times({4, 5, 6}, {1, 2, 4.5}), HasSubstr("No setting is clearly the fastest"));
}

TEST(Report, OneOutlierDoesNotFlattenTheOtherBars) {
  EXPECT_EQ(full_bar({10, 30, 20, 9000}), 30);
  EXPECT_EQ(full_bar({10, 30, 20, 90}), 90);
  EXPECT_THAT(to_text({"", {Table{{"a", "b"}, 2, {{{"x", "y"}, 300.0}}}}}), HasSubstr("█»"));
}

}  // namespace
}  // namespace lamprey::study
