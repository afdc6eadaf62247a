// The limit on the memory of loading, which short texts of many kinds can reach.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using ::testing::ThrowsMessage;

constexpr std::size_t kMegabyte = std::size_t{1} << 20U;

Engine engine_within(std::size_t bytes) {
  Engine engine;
  engine.options().max_load_memory = bytes;
  return engine;
}

// The place is the start of FILE:LINE:COLUMN.
auto is_refused_at(const std::string& place) {
  return ThrowsMessage<SourceError>(
      AllOf(StartsWith(place), HasSubstr("the memory limit for loading (")));
}

// The pattern for each number from 1 on. In it `#` stands for the number, and `$` for one less.
std::string numbered(std::string_view pattern, int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) {
    for (const char c : pattern)
      text += c == '#' || c == '$' ? std::to_string(c == '#' ? i : i - 1) : std::string(1, c);
  }
  return text;
}

std::string nested(std::string_view open, std::string_view middle, std::string_view close,
                   std::size_t depth) {
  return repeated(open, depth).append(middle) + repeated(close, depth);
}

TEST(LoadLimit, NamesThePlaceTheLimitAndTheRemedyOnce) {
  Engine engine = engine_within(kMegabyte);
  const std::string clause = "r :- " + nested("(x\\ x, x) (", "r", ")", 14) + ".\n";
  try {
    engine.load_string("type r o.\nr.\n" + clause + clause, "big.mod");
    FAIL() << "it was loaded";
  } catch (const SourceError& error) {
    EXPECT_STREQ(error.what(), "big.mod:3:1: the memory limit for loading (1M) was reached");
    ASSERT_EQ(error.diagnostics().size(), 1U);
    EXPECT_THAT(error.diagnostics()[0].detail, EndsWith("set Options::max_load_memory higher\n"));
  }
}

TEST(LoadLimit, CoversAbbreviationsAndLeavesTheOldProgram) {
  Engine engine = engine_within(kMegabyte);
  engine.load_string("type old o. old.");
  const std::string text = "typeabbrev (t0 A) (A -> A). " +
                           numbered("typeabbrev (t# A) (t$ (t$ A)). ", 3) + "\n" +
                           numbered("type c# t3 A -> o. ", 1000);
  EXPECT_THAT([&] { engine.load_string(text); }, is_refused_at("<program>:2:"));
  EXPECT_EQ(answers(engine, "old"), "yes");
}

TEST(LoadLimit, CoversMacrosInClausesAndInQueries) {
  Engine engine = engine_within(8 * kMegabyte);
  const std::string macros = "macro @m0 :- \"" + std::string(100'000, 'x') + "\". " +
                             numbered("macro @m# :- @m$ ^ @m$. ", 8) + "\n";
  EXPECT_THAT([&] { engine.load_string(macros + "p @m8.", "m.elpi"); }, is_refused_at("m.elpi:2:"));
  engine.load_string(macros, "m.elpi");
  EXPECT_THAT([&] { engine.query("_X = @m8"); }, is_refused_at("<query>:1:"));
  EXPECT_EQ(answers(engine, "_X = @m2"), "yes");
}

TEST(LoadLimit, CoversCopiesOfModules) {
  const TemporaryFolder folder;
  folder.write("m0.mod", "type r list int -> o. r [" + repeated("1, ", 100) + "1].");
  for (int i = 1; i <= 10; ++i) {
    folder.write(fmt::format("m{}.mod", i), fmt::format("accumulate m{0}, m{0}.", i - 1));
  }
  Engine engine = engine_within(kMegabyte);
  EXPECT_THAT([&] { engine.load_file(folder.path() / "m10.mod"); },
              is_refused_at((folder.path() / "m0.mod:1:").string()));
}

TEST(LoadLimit, CoversTokens) {
  Engine engine = engine_within(kMegabyte);
  // No parser would make anything of these.
  const std::string brackets(50'000, ']');
  EXPECT_THAT([&] { engine.load_string(brackets); }, is_refused_at("<program>:1:"));
  const TermFile terms("x\n" + brackets, "t.lam");
  EXPECT_THAT([&] { engine.reduce(terms, 1); }, is_refused_at("t.lam:2:"));
  EXPECT_NO_THROW(engine.reduce(terms, 0));
}

TEST(LoadLimit, CoversTheCodeOfAProgramAndCanBeRaised) {
  Engine engine = engine_within(kMegabyte);
  // Each head gets its own code for the body.
  engine.load_string("type r o. type q list int -> o. q _.\n(r" + repeated(", r", 100) +
                     ") :- q [X" + repeated(", X", 200) + "].");
  EXPECT_THAT([&] { engine.query("q []"); }, is_refused_at("<program>:2:"));
  engine.options().max_load_memory = 16 * kMegabyte;
  EXPECT_EQ(answers(engine, "q []"), "yes");
}

TEST(LoadLimit, CoversTheCodeOfAQueryAndFreesIt) {
  Engine engine = engine_within(kMegabyte);
  engine.load_string("type r o. type q list int -> o. q _.");
  // Each assumption captures all the variables.
  const std::string call = "q [" + numbered("X#, ", 200) + "1]";
  const std::string goal = nested("((r :- ", call, ") => r)", 200);
  EXPECT_THAT([&] { engine.query(goal); }, is_refused_at("<query>:1:"));
  // Together these need more than the limit, so each must give its memory back.
  for (int i = 0; i < 8; ++i)
    EXPECT_EQ(answers(engine, "q [_X" + repeated(", _X", 400) + "]"), "yes");
}

TEST(LoadLimit, ForgetsTheTypesThatARefusedQueryAskedFor) {
  Engine engine = engine_within(kMegabyte);
  engine.load_string(
      "kind two type -> type -> type. type d A -> two A A. type q, p A -> o. "
      "p _. q X :- p X.");
  EXPECT_EQ(answers(engine, "q 1"), "yes");
  // The assumption makes p take a type, and the type of this argument has 2^17 variables.
  const std::string goal = "p 1 => p (" + nested("d (", "_", ")", 17) + ")";
  EXPECT_THAT([&] { engine.query(goal); }, is_refused_at("<query>:1:"));
  EXPECT_EQ(answers(engine, "p 1 => q \"a\""), "yes");
}

TEST(LoadLimit, EndsAQueryThatReadsTooLargeATerm) {
  Engine engine = engine_within(kMegabyte);
  const std::string goal = "string_to_term \"[" + repeated("1,", 10'000) + "1].\" (_ : list int)";
  EXPECT_THAT([&] { answers(engine, goal); },
              ThrowsMessage<LimitError>(HasSubstr("for loading (1M) was reached in a term")));
  EXPECT_EQ(answers(engine, "string_to_term \"1.\" (X : int)"), "X = 1");
}

TEST(LoadLimit, IsNotLoweredByASmallMaxMemory) {
  Engine engine;
  engine.options().max_memory = kMegabyte;
  const std::string text = "type r o. r :- " + nested("(x\\ x, x) (", "r", ")", 13) + ".";
  EXPECT_NO_THROW(engine.load_string(text));
  engine.options().max_load_memory = kMegabyte;
  EXPECT_THAT([&] { engine.load_string(text); }, is_refused_at("<program>:1:"));
}

}  // namespace
}  // namespace lamprey::testing
