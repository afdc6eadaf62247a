// Which clauses a call tries, of a predicate's own and of the assumed ones.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

constexpr std::string_view kKeyTerms = R"(
kind t type. type a, b, c t. type f t -> t. type g t -> t -> t. type n int -> t.
type fact, plain t -> t -> int -> o.
type down int -> int -> o.
down N N :- N > 0.
down N X :- N > 1, M is N - 1, down M X.
)";

std::string random_key(int depth) {
  switch (choose(depth > 0 ? 8 : 4)) {
    case 0: return "_";
    case 1: return choose(2) == 0 ? "a" : "b";
    case 2:
    case 3: return fmt::format("(n {})", choose(40));
    case 4:
    case 5: return fmt::format("(f {})", random_key(depth - 1));
    default: break;
  }
  const std::string first = random_key(depth - 1);
  return fmt::format("(g {} {})", first, random_key(depth - 1));
}

std::string random_keys() {
  const std::string first = random_key(3);
  return first + " " + random_key(2);
}

// The same clauses are also written with equations, which no index sees.
TEST(Index, LeavesOutNoClauseThatMatches) {
  check_property(100, [] {
    std::string plain;
    std::vector<std::string> facts;
    for (int i = 0, count = 2 + choose(150); i < count; ++i) {
      const std::string first = random_key(3);
      const std::string second = random_key(2);
      facts.push_back(fmt::format("fact {} {} {}", first, second, i));
      plain += fmt::format("plain X Y N :- X = {}, Y = {}, N = {}.\n", first, second, i);
    }
    // Each call but the last only teaches the index, and leaves it in the middle of a search.
    std::string lessons;
    for (int i = 0; i < 6; ++i)
      lessons += fmt::format("(down 9 _, fact {} _, fail ; true), ", random_keys());
    const std::string keys = random_keys();
    const std::string goal = fmt::format("fact {} N, not (not ({}true))", keys, lessons);
    Engine own = engine_for(fmt::format("{}{}{}.", kKeyTerms, plain, fmt::join(facts, ".\n")));
    const std::string expected = answers(own, fmt::format("plain {} N", keys), 200);
    require(answers(own, goal, 200) == expected, "own clauses: " + goal);

    for (std::string& fact : facts) {
      for (std::size_t at = 0; (at = fact.find('_', at)) != std::string::npos; at += 2) {
        const std::string name = fmt::format("x{}", at);
        fact = fmt::format("pi {0}\\ {1}{0}{2}", name, fact.substr(0, at), fact.substr(at + 1));
      }
      fact = fmt::format("({})", fact);
    }
    Engine assumed = engine_for(kKeyTerms);
    // A collection empties the index of assumptions, so only some runs have one at each call.
    assumed.options().collector_stress = choose(4) == 0;
    for (const char* form : {"({}) => ({})", "_D = ({}), (_D => ({}))"}) {
      const std::string query = fmt::format(fmt::runtime(form), fmt::join(facts, ", "), goal);
      require(answers(assumed, query, 200) == expected, query);
    }
  });
}

TEST(Index, AKeyThatBacktrackingTakesBackIsNoKey) {
  Engine engine = engine_for(std::string(kKeyTerms) + R"(
    type load int -> o -> o.
    load 0 G :- !, G.
    load N G :- M is N - 1, (fact (f (n N)) a N => load M G).)");
  EXPECT_EQ(answers(engine, R"(fact (f _X) a 0 => load 99
                       (_X = n 500, down 99 _K, fact (f (n _K)) a _, fail ; fact (f (n 7)) a N))"),
            "N = 7; N = 0");
}

// A clause that is tried in vain makes a node before it fails, so the heap counts the tries.
std::uint64_t cells_for(std::string_view clause, std::string_view goal, int size) {
  std::string program = std::string(kKeyTerms) + "type keyed t -> list int -> o.\n";
  for (int i = 1; i <= size; ++i) program += fmt::format(fmt::runtime(clause), i);
  Engine engine = engine_for(program);
  return statistics_of(engine, fmt::format(fmt::runtime(goal), size)).heap_cells;
}

TEST(Index, FindsAKeyAtAnyDepth) {
  constexpr std::string_view kCalls = "(down {0} K, keyed _ [0, 0, 0, K], fail ; true)";
  constexpr std::string_view kOwn = "keyed (f _) [0, 0, 0, {0}].\n";
  EXPECT_LT(cells_for(kOwn, kCalls, 1000), 11 * cells_for(kOwn, kCalls, 100));

  constexpr std::string_view kLoad = R"(type load int -> o -> o.
    load 0 G :- !, G.
    load N G :- M is N - 1, (keyed (f _) [0, 0, 0, N] => load M G).)";
  Engine engine = engine_for(fmt::format("{}type keyed t -> list int -> o.\n{}", kKeyTerms, kLoad));
  const auto cells = [&](int size) {
    return statistics_of(engine,
                         fmt::format("load {} ", size) + fmt::format(fmt::runtime(kCalls), size))
        .heap_cells;
  };
  EXPECT_LT(cells(1000), 11 * cells(100));
}

TEST(Index, IsPaidForFromTheMemoryLimit) {
  std::string program =
      "type e int -> int -> o. type down int -> o.\n"
      "down 0 :- !. down N :- e N 0, !, M is N - 1, down M.\n";
  for (int i = 1; i <= 4000; ++i) program += fmt::format("e {0} 0. e _ {0}.\n", i);
  Engine engine = engine_for(program);
  engine.options().max_memory = std::size_t{16} << 20U;
  EXPECT_EQ(answers(engine, "down 4000"), "yes");
  engine.options().max_memory = std::size_t{1} << 20U;
  EXPECT_THAT([&] { answers(engine, "down 4000"); },
              ::testing::ThrowsMessage<LimitError>(::testing::HasSubstr("--max-memory 1M")));
  EXPECT_EQ(answers(engine, "down 0"), "yes");
}

}  // namespace
}  // namespace lamprey::testing
