// Bare λ-terms: their notations, files of them, and what is wrong with them.
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

std::string normal_form(std::string_view term) { return Engine().reduce(term).normal_form; }

// For each term its normal form, or its first error.
std::vector<std::string> results(std::string_view text, const Options& options = {}) {
  Engine engine(options);
  const TermFile file(text, "f");
  std::vector<std::string> found;
  for (std::size_t i = 0; i < file.size(); ++i) {
    try {
      found.push_back(engine.reduce(file, i).normal_form);
    } catch (const SourceError& error) {
      found.emplace_back(error.what());
    }
  }
  return found;
}

TEST(BareTerms, HaveSeveralNotationsThatMix) {
  for (const char* term : {R"(\x.\y.y x)", R"(λx y. y x)", R"(\x\y.y x)", R"(\x. y\ y x -- note)",
                           R"(x\ λy.y x % note)", R"(let s=\a b.b a in \x.s x)",
                           R"(let a = \x.x; b = a; in \x y. b y x)"})
    EXPECT_EQ(normal_form(term), R"(W1\ W2\ W2 W1)") << term;
  EXPECT_EQ(normal_form(R"(f \x. x)"), R"(f (W1\ W1))");
  EXPECT_EQ(normal_form(R"((\x. [x + 1, "a.b"]) 2)"), R"(2 + 1 :: "a.b" :: nil)");
  EXPECT_EQ(normal_form(R"(let nil = a; type = let pi = nil in pi in f let end = type in end)"),
            "f a");
}

TEST(BareTerms, LetIsARedexAndNotRecursive) {
  const Reduction reduction = Engine().reduce("let a = f a; b = a in b");
  EXPECT_EQ(reduction.normal_form, "f a");
  EXPECT_EQ(reduction.statistics.reducer.beta_steps, 2);
}

TEST(BareTerms, ATermOfLambdaPrologKeepsItsMeaning) {
  EXPECT_EQ(normal_form(R"(f \x.)"), R"(W1\ x)");
  EXPECT_EQ(normal_form("let in -- a\nb"), "let in -- a b");
  EXPECT_EQ(normal_form(R"(x\ F x)"), "F");
}

TEST(BareTerms, BoundNamesAvoidTheFreeOnes) {
  EXPECT_EQ(normal_form(R"(\x. W1 x)"), R"(W2\ W1 W2)");
  Options options;
  options.notation = Notation::Lambda;
  EXPECT_THAT(results(R"(\a b. x1 a (\c. b))", options), ElementsAre("λx2. λx3. x1 x2 (λx4. x3)"));
}

TEST(TermFiles, ATermEndsWithItsLineUnlessItIsOpenOrIndented) {
  EXPECT_THAT(results("-- a comment\na\nf (b\nc)\ng\n-- between\n  d\n\n  e\nlet x = h;\ny = "
                      "x\nin\ny y\nx\\ x."),
              ElementsAre("a", "f (b c)", "g d", "e", "h h", R"(W1\ W1)"));
  EXPECT_THAT(results("\xEF\xBB\xBF"
                      "a\r\nf\r\n\tb\r\n\x1A"),
              ElementsAre("a", "f b"));
  EXPECT_THAT(results("% nothing\n"), ElementsAre());
}

TEST(TermFiles, AMalformedTermHasItsPlaceAndLosesNoOther) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"f (a", "f:2:3: this '(' is never closed"},
      {"f a)", "f:2:4: expected an operator"},
      {R"(f \x y)", "f:2:3: expected a '.' after"},
      {"λ. x", "f:2:1: expected a name"},
      {R"(\x.)", "f:2:4: expected a term"},
      {"let a = b", "f:2:1: this 'let' has no 'in'"},
      {"let a = (b in a", "f:2:9: this bracket is not closed"},
      {"let a = b; 7 in a", "f:2:10: expected 'NAME = TERM'"},
      {"let a = b\n c = d in c", "f:3:2: expected ';' or 'in'"},
      {"a \x01", "f:2:3: "}};
  for (const auto& [term, message] : faults)
    EXPECT_THAT(results("first\n" + term + "\nlast\n"),
                ElementsAre("first", StartsWith(message), "last"));
}

TEST(TermFiles, DepthCrashesNothing) {
  constexpr std::size_t kDepth = 20'000;
  EXPECT_THAT(results(repeated("let a = ", kDepth) + "b" + repeated(" in a", kDepth)),
              ElementsAre("b"));
  EXPECT_THAT(results(repeated("(\n", kDepth)), ::testing::Each(HasSubstr("never closed")));
}

TEST(BareTerms, TheCollectorRunsWhileTheyAreNormalised) {
  // The numeral 4^8 takes several times the limit, and its text a part of it.
  constexpr std::string_view kTerm =
      R"(let two = \f x. f (f x); four = two two in (\f. four (two f)) four)";
  Engine engine;
  engine.options().strategy = "explicit";
  engine.options().max_memory = std::size_t{3} << 20U;
  const Reduction large = engine.reduce(kTerm);
  EXPECT_EQ(std::ranges::count(large.normal_form, '('), 65'535);
  EXPECT_GT(large.statistics.reducer.bytes(), engine.options().max_memory);
  for (Options options : all_settings()) {
    options.collector_stress = true;
    EXPECT_EQ(Engine(options).reduce(R"((x\ g (x _ Y) (y\ x y Y) Y) (a\ b\ f b a a))").normal_form,
              R"(g (f Y _T1 _T1) (W1\ f Y W1 W1) Y)");
  }
}

TEST(BareTerms, TheCellsOfTheStepsAddUp) {
  for (const Options& options : all_settings()) {
    std::uint64_t cells = 0;
    const Reduction reduction =
        Engine(options).reduce(R"(let two = \f x. f (f x) in two two (g a))",
                               [&](const RuleStep& step) { cells += step.cells; });
    EXPECT_GT(cells, 0);
    EXPECT_EQ(cells, reduction.statistics.reducer.cells) << options.strategy;
  }
}

// Reading a leaf makes no node, so those that follow it are the work of the step before.
TEST(BareTerms, EachStepHasTheCellsOfWhatItBuilds) {
  Engine engine;
  engine.options().strategy = "explicit";
  engine.options().annotations = false;
  std::string steps;
  engine.reduce(R"((\x. g (f x)) a)", [&](const RuleStep& step) {
    steps += step.rule + ":" + std::to_string(step.cells) + " ";
  });
  EXPECT_EQ(steps, "βs:6 r6:5 r1:0 r6:5 r1:0 r10:0 ");
}

}  // namespace
}  // namespace lamprey::testing
