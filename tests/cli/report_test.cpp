// The parts of `compare` and `study` that no correct strategy can reach from the command line.
#include <gmock/gmock.h>

#include "cli/study/claims.hpp"
#include "cli/study/tables.hpp"
#include "tests/support/harness.hpp"

namespace lamprey::cli {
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
  const Comparison comparison = compare(engine, R"(X is (x\ x) 1)", 1);
  EXPECT_EQ(comparison.runs.size(), 2 * engine.strategies().names().size());
  EXPECT_THAT(agreement_text(comparison),
              HasSubstr("DISAGREE: implicit with annotations off and wrong with annotations off"));
  EXPECT_EQ(comparison.exit(), Exit::Error);
}

// The nodes of implicit, explicit, combined and eager, without and then with annotations.
Comparison with_nodes(const std::array<std::uint64_t, 8>& nodes) {
  Comparison comparison;
  const std::array strategies = {"implicit", "explicit", "combined", "eager"};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Statistics& statistics = comparison.runs.emplace_back().statistics;
    statistics.strategy = strategies.at(i % 4);
    statistics.annotations = i >= 4;
    statistics.reducer.applications = nodes.at(i);
  }
  return comparison;
}

std::vector<std::optional<bool>> verdicts(const Comparison& workload, const Comparison& larger) {
  const Study study{1, {{&workloads()[1], workload}}, {{10, {}, workload}, {20, {}, larger}}};
  std::vector<std::optional<bool>> held;
  for (const Verdict& verdict : judge_claims(study)) held.push_back(verdict.held);
  return held;
}

TEST(Claims, FollowTheNumbers) {
  EXPECT_THAT(verdicts(with_nodes({20, 30, 10, 12, 5, 28, 9, 12}),
                       with_nodes({90, 60, 20, 20, 1, 1, 1, 1})),
              ::testing::Each(true));
  EXPECT_THAT(verdicts(with_nodes({20, 15, 16, 40, 19, 5, 9, 12}),
                       with_nodes({20, 60, 20, 20, 1, 1, 1, 1})),
              ::testing::Each(false));
  for (const Verdict& verdict : judge_claims({})) EXPECT_FALSE(verdict.held.has_value());
}

}  // namespace
}  // namespace lamprey::cli
