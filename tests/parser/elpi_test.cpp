// Elpi's dialect: what is refused or warned of, its files, and sources of great size.
#include <gmock/gmock.h>

#include <sstream>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

Engine elpi_engine(std::string_view program) {
  Engine engine;
  engine.load_string(program, "test.elpi");
  return engine;
}

std::string said_of(std::string_view program) {
  std::vector<Diagnostic> all;
  try {
    Engine engine;
    engine.options().all_warnings = true;
    all = engine.load_string(program, "test.elpi");
  } catch (const SourceError& error) {
    all = error.diagnostics();
  }
  std::string text;
  for (const Diagnostic& found : all)
    text.append(found.place)
        .append(found.is_error ? " error " : " warning ")
        .append(found.message) += '\n';
  return text;
}

TEST(Elpi, TheLibraryIsWellTyped) { EXPECT_EQ(said_of("main."), ""); }

TEST(Elpi, RefusalsNameTheirPlaceAndCause) {
  for (const auto& [program, message] : std::vector<std::pair<std::string, std::string>>{
           {"p. rule p.", "1:4 error a rule must stand in a 'constraint' block"},
           {"p. constraint p { rule <=> p. }", "1:19 error a rule needs at least one pattern"},
           {"p. constraint p { rule p X. }",
            "1:26 error this pattern is no goal of its block's predicates"},
           {"p. q. constraint p q { } constraint q { }",
            "1:26 error an earlier block governs 'q', among other predicates"},
           {"p. constraint p { rule p \\ 3. }",
            "1:28 error expected a name, or a goal in brackets, found '3'"},
           {"shorten std.rev.", "1:9 error 'shorten' needs braces around the short names"},
           {"p {{ x }}.", "1:3 error quotations are not supported"},
           {"p :- gc.minor.", "1:6 error Elpi's 'gc.minor' is not supported"},
           {R"(type p prop = "print".)", "1:6 error external declarations are not supported"},
           {"infixl ++ 5.", "1:1 error Elpi has no fixity declarations"},
           {"local p.", "1:1 error Elpi has no 'local'"},
           {"p {calc 1}.", "1:3 error a spill cannot stand in the head of a clause"},
           {"print 1.", "1:1 error the built-in 'print' cannot be the head of a clause"},
           {"3.", "1:1 error the head of a clause cannot be '3'"},
           {"p :- @m.", "1:6 error undefined macro '@m'"},
           {"macro @m :- f @m. p @m.", "1:15 error the macro '@m' uses itself"},
           {R"(:before "x" p.)", R"(1:9 error no earlier clause is named "x")"},
           {R"(:name "x" p. :name "x" p.)", R"(1:20 error another clause is already named "x")"},
           {"namespace n { p.", "1:1 error this block is never closed"},
           {"p :- 1 = 2 = 3.", "1:12 error expected brackets before this operator, found '='"},
           {"p \"open.", "1:3 error this string is never closed"}}) {
    const std::string said = said_of(program);
    EXPECT_THAT(said, HasSubstr("test.elpi:" + message + "\n")) << program;
    EXPECT_EQ(said.find(" error "), said.rfind(" error ")) << said;
  }
}

TEST(Elpi, ATypeErrorIsAWarningUnlessOnlyElpi3CouldReadTheProgram) {
  const std::string clash = R"( expected type 'int', but '"a"' has type 'string')";
  EXPECT_EQ(said_of("pred p i:int.\np \"a\"."), "test.elpi:2:3 warning" + clash + "\n");
  EXPECT_EQ(said_of("func p int.\np \"a\"."), "test.elpi:2:3 error" + clash + "\n");
  EXPECT_EQ(said_of("p a X_. q :- p a 1."), "test.elpi:1:3 warning undeclared constant 'a'\n");
}

TEST(Elpi, ALineDirectiveRenamesThePlace) {
  EXPECT_EQ(said_of("p.\n#line 40 \"made.src\"\n\nq :- r."),
            "made.src:41:6 warning undeclared constant 'r'\n");
}

TEST(Elpi, DataAndSymbAreStillNamesForAProgramThatUsesThem) {
  Engine facts = elpi_engine("data 1. data 2.");
  EXPECT_EQ(answers(facts, "data X"), "X = 1; X = 2");
  Engine called = elpi_engine("kind c type. type red c. data red. p X :- data X.");
  EXPECT_EQ(answers(called, "p X"), "X = red");
}

TEST(Elpi, AQueryMayBeTheFirstToUseWildcardsOrConstraints) {
  Engine engine = elpi_engine("pred p i:int, o:int. p X Y :- X = 1, Y = X.");
  EXPECT_EQ(answers(engine, "p 1 Y"), "Y = 1");
  EXPECT_EQ(answers(engine, "p _ Y"), "Y = 1");
  EXPECT_EQ(answers(engine, "declare_constraint (Y = 2) [X], X = 1, Y > 1"), "Y = 2, X = 1");
}

TEST(Elpi, StoredGoalsArePartOfTheAnswer) {
  Engine engine = elpi_engine("pred p i:any, i:any. pred h i:any.");
  Query query = engine.query(
      R"(declare_constraint (p X 1) [X, _], pi c\ h c => declare_constraint (p c Y) [])");
  ASSERT_TRUE(query.next());
  EXPECT_EQ(query.answer().suspended, (std::vector<Answer::Suspended>{{"p c#1 Y", {}, {"h c#1"}},
                                                                      {"p X 1", {"X", "_"}, {}}}));
}

TEST(Elpi, TheTracerShowsAGoalBeingStoredAndWoken) {
  std::ostringstream trace;
  Engine engine = elpi_engine("pred p i:int. p 1.");
  engine.options().errors = &trace;
  engine.options().trace = {"p"};
  EXPECT_EQ(answers(engine, "declare_constraint (p X) [X], X = 1"), "X = 1");
  EXPECT_THAT(trace.str(), ::testing::StartsWith("[1] store p X\n[1] wake p 1\n[1] call p 1"));
}

TEST(Elpi, GoalsThatHaveLeftTheStoreAreFreed) {
  Engine engine = elpi_engine(R"(pred loop i:int. loop 0 :- !.
    loop N :- declare_constraint true [X], declare_constraint true [Y], X = 1, Y = 1, loop {calc (N - 1)}.)");
  engine.options().max_memory = std::size_t{2} << 20U;
  EXPECT_EQ(answers(engine, "declare_constraint true [_Z], (loop 50000 ; fail)"), "yes");
}

TEST(Elpi, ARegularExpressionHeedsTheTimeLimit) {
  Engine engine =
      elpi_engine("long 0 S S :- !. long N S T :- long {calc (N - 1)} {calc (S ^ S)} T.");
  engine.options().timeout = 0.1;
  // Each of a million matches is found only after a search to the end of the text.
  EXPECT_THROW(answers(engine, R"(rex.replace "a*b\\|a" "" {long 20 "a"} T)"), LimitError);
}

TEST(Elpi, TheNameOrTheOptionChoosesTheDialect) {
  const std::string program = "type p int -> o. p X :- (X = 1, ! ; X = 2).";
  Engine engine;
  engine.load_string(program, "test.mod");
  EXPECT_EQ(answers(engine, "p X"), "X = 1; X = 2");
  engine.options().dialect = Dialect::Elpi;
  engine.load_string(program, "test.mod");
  EXPECT_EQ(answers(engine, "p X"), "X = 1");
  EXPECT_FALSE(engine.is_complete("std.rev [1]"));
  EXPECT_TRUE(engine.is_complete("std.rev [1] L."));
}

TEST(Elpi, AModuleComesWithItsSignatureAndTheSandboxHolds) {
  const TemporaryFolder folder;
  folder.write("app/old.sig", "sig old. type p int -> o.");
  folder.write("app/old.mod", "module old. p 1. end");
  folder.write("far.elpi", "p 2.");
  const auto top = folder.write("app/top.elpi",
                                "\xEF\xBB\xBF"
                                "accumulate old.\r\naccumulate \"../far\".\r\n");
  Engine engine;
  EXPECT_THAT(engine.load_file(top), ::testing::IsEmpty());
  EXPECT_EQ(answers(engine, "p X"), "X = 1; X = 2");
  EXPECT_EQ(engine.type_of("p"), "int -> prop");
  engine.options().sandbox = true;
  EXPECT_THAT([&] { engine.load_file(top); },
              ::testing::ThrowsMessage<SourceError>(HasSubstr("--sandbox does not allow")));
}

TEST(Elpi, ItCallsTheEmbeddingProgram) {
  Engine engine;
  engine.define("seven", "int -> o", [](Call& call) { return call.unify(0, call.integer(7)); });
  engine.load_string("p L :- std.rev [{seven}, 1] L.", "test.elpi");
  EXPECT_EQ(answers(engine, "p L"), "L = [1, 7]");
}

TEST(Elpi, DeepSourcesLoadAndRun) {
  constexpr std::size_t kDepth = 20'000;
  const auto nested = [](std::string_view open, std::string_view middle, std::string_view close) {
    return repeated(open, kDepth) + std::string(middle) + repeated(close, kDepth);
  };
  Engine engine = elpi_engine(
      "pred p i:any. type s any -> any. func q int -> int. q X X. p " + nested("(s ", "_", ")") +
      ". r :- p " + nested("(s ", "1", ")") + ", 1 = " + nested("{q ", "1", "}") + ", " +
      nested("(true, ", "true", ")") + ", " + nested("if fail fail (", "true", ")") + ".");
  EXPECT_EQ(answers(engine, "r"), "yes");
}

TEST(Elpi, MacrosThatDoubleAreRefused) {
  std::string program = "macro @m0 :- 1.";
  for (int i = 1; i < 40; ++i) {
    const std::string last = "@m" + std::to_string(i - 1);
    program.append(" macro @m")
        .append(std::to_string(i))
        .append(" :- pr ")
        .append(last)
        .append(" ")
        .append(last) += '.';
  }
  EXPECT_THAT(said_of(program + "\np @m39."),
              AllOf(HasSubstr("2:3 error"), HasSubstr("macros make more than")));
}

}  // namespace
}  // namespace lamprey::testing
