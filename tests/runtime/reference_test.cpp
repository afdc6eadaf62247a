// The machine against the reference interpreter, on random programs.
#include "tests/support/reference.hpp"

#include "tests/support/harness.hpp"
#include "tests/support/programs.hpp"

namespace lamprey::testing {
namespace {

constexpr std::size_t kMostAnswers = 12;

// The two may order the arguments of a variable differently, so those are left out.
std::string without_flexible_arguments(std::string text) {
  for (std::size_t open = text.find("(V"); open != std::string::npos; open = text.find("(V")) {
    const std::size_t close = text.find(')', open);
    text.erase(text.find(' ', open), close + 1 - text.find(' ', open)).erase(open, 1);
  }
  return text;
}

std::vector<std::string> reference_answers(const naive::RandomProgram& program) {
  try {
    return naive::solve(program.clauses, program.query,
                        {naive::variable("X"), naive::variable("Y")}, kMostAnswers);
  } catch (const naive::NotAPattern&) {
    discard();
  } catch (const naive::OutOfFuel&) {
    discard();
  }
}

TEST(RandomPrograms, GiveTheAnswersOfTheReference) {
  std::size_t answers_seen = 0;
  check_property(1500, [&] {
    const naive::RandomProgram program = naive::random_program(choose);
    const std::vector<std::string> wanted = reference_answers(program);
    answers_seen += wanted.size();
    const std::string goal = "(X : i) = X, (Y : i) = Y, " + naive::text(program.query);
    Engine engine = engine_for(program.source());
    for (const Options& options : all_settings()) {
      std::optional<Meter> meter;
      for (const bool stress : {false, true}) {
        engine.options() = options;
        engine.options().collector_stress = stress;
        const std::string where =
            " under " + options.strategy + " for\n" + program.source() + "?- " + goal;
        Query query = engine.query(goal);
        for (const std::string& answer : wanted) {
          require(query.next(), ("the answer " + answer).append(" is missing").append(where));
          const std::string found = naive::canonical(
              {naive::from_value(query.value("X")), naive::from_value(query.value("Y"))});
          require(without_flexible_arguments(found) == without_flexible_arguments(answer),
                  (found + " is not ").append(answer).append(where));
        }
        require(wanted.size() == kMostAnswers || !query.next(),
                "there is an answer too many" + where);
        require(meter.value_or(query.statistics().reducer) == query.statistics().reducer,
                "the collector changed the counts" + where);
        meter = query.statistics().reducer;
      }
    }
  });
  EXPECT_GT(answers_seen, affordable(1500));
}

}  // namespace
}  // namespace lamprey::testing
