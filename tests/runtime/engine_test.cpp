// The embedding API.
#include <gmock/gmock.h>

#include <sstream>
#include <thread>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr std::string_view kLists = R"(type append list A -> list A -> list A -> o.
append nil L L.
append (X :: L) M (X :: N) :- append L M N.
)";

TEST(Engine, IteratesOverAnswers) {
  EXPECT_EQ(answers(kLists, "append X Y [1]"), "X = nil, Y = 1 :: nil; X = 1 :: nil, Y = nil");
}

TEST(Engine, PrintsAnAnswerInTheStyleAskedFor) {
  Engine engine = engine_for("");
  Query query = engine.query("L = [100, 200, 300]");
  ASSERT_TRUE(query.next());
  const Answer cut = query.answer({.bracket_lists = true, .most_bytes = 12});
  EXPECT_EQ(cut.bindings.at(0).text, "[100, 200, ...");
  EXPECT_TRUE(cut.is_abridged);
  EXPECT_EQ(query.answer().bindings.at(0).text, "100 :: 200 :: 300 :: nil");
}

TEST(Engine, DescribesAllThatItOffers) {
  Engine engine = engine_for("");
  const std::vector<Description> all = engine.descriptions();
  EXPECT_GT(all.size(), 100);
  for (const Description& about : all) EXPECT_NE(about.text, "") << about.name;
}

TEST(Engine, InspectsTerms) {
  Engine engine = engine_for("kind t type. type box A -> t. type lam (t -> t) -> t.");
  Query query = engine.query(R"(L = [box 7, box "s", box 1.5, lam (x\ x), Z])");
  ASSERT_TRUE(query.next());
  const std::vector<Value> items = query.value("L").list();
  ASSERT_EQ(items.size(), 5);
  EXPECT_EQ(items[0].name(), "box");
  EXPECT_EQ(items[0].arguments().at(0).integer(), 7);
  EXPECT_EQ(items[1].arguments().at(0).string(), "s");
  EXPECT_EQ(items[2].arguments().at(0).real(), 1.5);
  EXPECT_EQ(items[3].arguments().at(0).body().index(), 1);
  EXPECT_EQ(items[4].kind(), Value::Kind::Variable);
  EXPECT_EQ(items[4].name(), "Z");
  EXPECT_THROW(items[0].integer(), RuntimeError);
  EXPECT_THROW(query.value("Q"), std::out_of_range);
  EXPECT_FALSE(query.next());
  EXPECT_THROW(items[0].name(), std::logic_error);
}

TEST(Engine, CallsADefinedBuiltin) {
  Engine engine;
  engine.define("range", "int -> list int -> o", [](Call& call) {
    std::vector<Value> numbers;
    for (std::int64_t i = 0; i < call[0].integer(); ++i) numbers.push_back(call.integer(i));
    return call.unify(1, call.list(numbers));
  });
  engine.load_string("type p list int -> o. p L :- G = range 2, G L.", "test.mod");
  EXPECT_EQ(answers(engine, "p L"), "L = 0 :: 1 :: nil");
  EXPECT_EQ(answers(engine, "range 1 [5]"), "no");
  EXPECT_THAT([&] { answers(engine, "range N L"); },
              ThrowsMessage<RuntimeError>(HasSubstr("expected an integer")));
  EXPECT_THROW(engine.query("range \"a\" L"), SourceError);
}

TEST(Engine, RefusesABuiltinWithABadType) {
  Engine engine;
  engine.define("oops", "int -> nothing", [](Call& /*call*/) { return true; });
  EXPECT_THAT([&] { engine.load_string(""); },
              ThrowsMessage<SourceError>(HasSubstr("undeclared type 'nothing'")));
}

TEST(Engine, KeepsItsProgramWhenALoadFails) {
  Engine engine = engine_for(kLists);
  EXPECT_THROW(engine.load_string("oops."), SourceError);
  EXPECT_EQ(answers(engine, "append [1] [2] L"), "L = 1 :: 2 :: nil");
}

TEST(Engine, AQueryEndsWithItsEngineOrTheNextQuery) {
  std::optional<Engine> engine = engine_for(kLists);
  Query first = engine->query("append X Y [1]");
  ASSERT_TRUE(first.next());
  Query second = engine->query("append X Y [1]");
  EXPECT_FALSE(first.next());
  ASSERT_TRUE(second.next());
  engine.reset();
  EXPECT_FALSE(second.next());
  EXPECT_GT(second.statistics().inferences, 0);
}

TEST(Engine, UsesTheStreamsThatItIsGiven) {
  std::istringstream input("[1,\n2]. 3.\n");
  std::ostringstream output;
  Engine engine;
  engine.options().input = &input;
  engine.options().output = &output;
  EXPECT_EQ(answers(engine, "read (L : list int), printterm std_out L"), "L = 1 :: 2 :: nil");
  EXPECT_EQ(answers(engine, "read (N : int), system \"printf hi; exit 3\" S"), "N = 3, S = 768");
  EXPECT_EQ(output.str(), "1 :: 2 :: nilhi");
}

TEST(Engine, TwoRunInTwoThreads) {
  const auto work = [](const std::string& strategy, std::string& result) {
    Options options;
    options.strategy = strategy;
    options.collector_stress = true;
    Engine engine = engine_for(std::string(kLists) + "type c int -> int.", options);
    for (int round = 0; round < 20; ++round) {
      result = answers(
          engine,
          R"(append L [2] [1, 2], (pi x\ append [x] [] (G x)), F 1 = c 1, string_to_term "3." (N : int))");
    }
  };
  std::string first;
  std::string second;
  std::thread other(work, "implicit", std::ref(first));
  work("combined", second);
  other.join();
  EXPECT_EQ(first, second);
  EXPECT_THAT(first, HasSubstr("F = W1\\ c W1, N = 3"));
}

TEST(Compiler, AppendIsSevenInstructionsAndCarriesNoType) {
  EXPECT_EQ(engine_for(kLists).disassemble(), R"(append/3:  % test.mod:2:1
    get_constant    X0, nil
    get_value       X2, X1
  + proceed

append/3:  % test.mod:3:1
    get_structure   X0, ::/2
  + unify_variable  X3
  + unify_variable  X0
    get_structure   X2, ::/2
  + unify_value     X3
  + unify_variable  X2
    execute         append/3
)");
}

TEST(Compiler, ArithmeticBuildsNoTerms) {
  Engine engine = engine_for(
      "type down int -> o. down 0 :- !. down N :- N > 0, M is (N * 2 - 2) div 2, down M.");
  EXPECT_EQ(statistics_of(engine, "down 100000").heap_cells, 0);
}

TEST(Indexing, LeavesNoChoiceWhenOneClauseCanMatch) {
  Engine engine = engine_for(R"(type p int -> string -> o. p 1 "a". p 2 "b". p 3 "c".
    type q list int -> o. q [1 | _]. q [2 | _]. q []. kind i type. type r i -> o.)");
  for (const char* goal : {"p 1 S", "p N \"a\"", "q [1, 5]", R"(pi x\ pi y\ r x => r y => r y)"}) {
    Query query = engine.query(goal);
    ASSERT_TRUE(query.next()) << goal;
    EXPECT_FALSE(query.may_have_more()) << goal;
  }
}

TEST(Indexing, TellsLongStringsApartThatDifferOnlyInTheMiddle) {
  const auto around = [](const std::string& middle) {
    return '"' + repeated("x", 500) + middle + repeated("x", 500) + '"';
  };
  const std::string program =
      "type p string -> int -> o. p " + around("a") + " 1. p " + around("b") + " 2. p \"\" 3.";
  EXPECT_EQ(answers(program, "p " + around("b") + " N"), "N = 2");
  EXPECT_EQ(answers(program, "p " + around("c") + " N"), "no");
}

}  // namespace
}  // namespace lamprey::testing
