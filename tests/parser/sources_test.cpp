// Files as people save them, and sources of great size.
#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view kClean =
    "% a comment\ntype p string -> o.\np \"a\".\n% another\np \"b\".\n";

std::string with_line_ends(std::string_view end) {
  std::string text;
  for (const char c : kClean) text += c == '\n' ? std::string(end) : std::string(1, c);
  return text;
}

std::string as_utf16(bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : with_line_ends("\r\n"))
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(SavedFiles, GiveTheAnswersOfTheCleanOne) {
  const std::string clean(kClean);
  const TemporaryFolder folder;
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + clean, as_utf16(false), as_utf16(true), with_line_ends("\r\n"),
        with_line_ends("\r"), with_line_ends("\n\f"), "% caf\xE9\n" + clean,
        clean.substr(0, clean.size() - 1), clean + "% no line end", clean + "\x1A"}) {
    Engine engine;
    engine.load_file(folder.write("a folder/my file.mod", bytes));
    EXPECT_EQ(answers(engine, "p X"), R"(X = "a"; X = "b")") << bytes;
  }
}

TEST(SavedFiles, ALoneCarriageReturnEndsALine) {
  EXPECT_THAT(diagnostics_of("type p o.\r\rq.\r"), HasSubstr("test.mod:3:1: error"));
}

TEST(Modules, AreSoughtBesideTheirUserAndThenInTheFolders) {
  const TemporaryFolder folder;
  folder.write("lib/near.mod", "type p int -> o. p 0.");
  folder.write("lib/far.mod", "type p int -> o. p 2.");
  folder.write("app/near.mod", "type p int -> o. p 1.");
  Engine engine;
  engine.options().include_folders = {folder.path() / "lib"};
  engine.load_file(folder.write("app/top.mod", "accumulate near, far."));
  EXPECT_EQ(answers(engine, "p X"), "X = 1; X = 2");
}

TEST(Modules, ACycleIsRefused) {
  const TemporaryFolder folder;
  for (const std::string name : {"a", "b"}) folder.write(name + ".sig", "sig " + name + ".");
  folder.write("b.mod", "module b. import a.");
  folder.write("c.sig", "sig c. accum_sig c.");
  for (const auto& path : {folder.write("a.mod", "module a. accumulate b."),
                           folder.write("c.mod", ""), folder.write("d.mod", "accumulate d.")}) {
    EXPECT_THAT([&] { Engine().load_file(path); },
                ::testing::ThrowsMessage<SourceError>(HasSubstr("cycle")))
        << path;
  }
}

TEST(Modules, ACycleOfBothModulesAndSignaturesIsReportedOnce) {
  const TemporaryFolder folder;
  folder.write("a.sig", "sig a. accum_sig b.");
  folder.write("b.sig", "sig b.");
  folder.write("b.mod", "module b. accumulate a.");
  for (const auto& path :
       {folder.write("a.mod", "module a. accumulate b."), folder.write("d.mod", "accumulate d.")}) {
    try {
      Engine().load_file(path);
      ADD_FAILURE() << path;
    } catch (const SourceError& error) {
      EXPECT_EQ(error.diagnostics().size(), 1) << path;
    }
  }
}

constexpr std::size_t kDepth = 100'000;
constexpr std::string_view kDeclarations =
    "kind i type. type z i. type s i -> i. type lam (i -> i) -> i. type p A -> o. type q, r o. "
    "q.\n";

std::string nested(std::string_view open, std::string_view middle, std::string_view close) {
  return repeated(open, kDepth) + std::string(middle) + repeated(close, kDepth);
}

std::string solve_r(const std::string& clauses) {
  return answers(std::string(kDeclarations) + clauses, "r");
}

TEST(LargeSources, ManyClauses) {
  std::string program = "type p int -> int -> o.\n";
  for (int i = 0; i < 200'000; ++i)
    program += "p " + std::to_string(i) + " " + std::to_string(2 * i) + ".\n";
  EXPECT_EQ(answers(program, "p 199999 X, p Y 10"), "X = 399998, Y = 5");
}

TEST(LargeSources, ALongList) {
  EXPECT_EQ(solve_r("p [" + repeated("z, ", 300'000) + "X | _] :- X = z. r :- p [" +
                    repeated("_, ", 300'000) + "z]."),
            "yes");
}

TEST(LargeSources, ALongBody) {
  std::string body;
  for (int i = 0; i < 50'000; ++i)
    body += "X" + std::to_string(i + 1) + " is X" + std::to_string(i) + " + 1, q, ";
  EXPECT_EQ(solve_r("r :- X0 = 0, " + body + "X50000 = 50000."), "yes");
}

TEST(LargeSources, OneVariableInEveryGoal) {
  EXPECT_EQ(solve_r("p _. r :- " + repeated("p X, ", 200'000) + "q."), "yes");
}

TEST(DeepSources, Terms) {
  EXPECT_EQ(
      solve_r("p (" + nested("s (", "_", ")") + "). r :- p (" + nested("s (", "z", ")") + ")."),
      "yes");
  EXPECT_EQ(solve_r("p _. r :- p " + nested("[", "z", "]") + ", p (" + nested("lam x\\ ", "x", "") +
                    ")."),
            "yes");
  EXPECT_EQ(solve_r("r :- 100000 is " + nested("1 + (", "0", ")") + "."), "yes");
}

TEST(DeepSources, BindersThatAllReachTheOutermost) {
  EXPECT_EQ(solve_r("type g i -> i -> i. type walk i -> o. walk z. walk (g z T) :- walk T. walk "
                    "(lam F) :- pi x\\ walk (F x). r :- walk ((y\\ " +
                    nested("lam x\\ g y (", "y", ")") + ") z)."),
            "yes");
}

TEST(DeepSources, Goals) {
  EXPECT_EQ(solve_r("r :- " + nested("not (", "q", ")") + "."), "yes");
  EXPECT_EQ(solve_r("r :- " + nested("pi x\\ p x => ", "p x", "") + "."), "yes");
  EXPECT_EQ(solve_r("r :- " + nested("q, (fail ; ", "q", ")") + "."), "yes");
}

TEST(DeepSources, Types) {
  EXPECT_EQ(solve_r("type c " + nested("list (", "A", ")") + ". r :- c = c."), "yes");
}

TEST(DeepSources, PastTheLimitAreRefused) {
  for (const std::string& text : {repeated("(", 1'000'000), "type c " + repeated("(", 1'000'000),
                                  repeated("x\\ ", 1'000'000)}) {
    EXPECT_THAT(diagnostics_of(text), HasSubstr("nesting is deeper than the limit of 250000"));
  }
}

}  // namespace
}  // namespace lamprey::testing
