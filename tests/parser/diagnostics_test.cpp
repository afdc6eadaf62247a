#include <gmock/gmock.h>

#include "tests/support/harness.hpp"

namespace lamprey::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

TEST(Diagnostics, ShowTheLineTheCaretAndBothTypes) {
  EXPECT_EQ(diagnostics_of("type p int -> o.\np \"one\".\n"),
            R"(test.mod:2:3: error: expected type 'int', but '"one"' has type 'string'
    2 | p "one".
      |   ^~~~~
)");
}

TEST(Diagnostics, ComeSeveralToARun) {
  EXPECT_THAT(
      diagnostics_of("type p int -> o.\np (1.\np 2.5.\ntype q lisst int.\n"),
      AllOf(HasSubstr("2:3: error: this '(' is never closed"),
            HasSubstr("3:3: error: expected type 'int'"), HasSubstr("did you mean 'list'?")));
}

TEST(Diagnostics, KeepControlBytesOffTheTerminal) {
  EXPECT_EQ(diagnostics_of("oops. % \x1b[2J\x9b").find_first_of("\x1b\x9b"), std::string::npos);
}

TEST(Diagnostics, NameTheFoldersSearched) {
  const TemporaryFolder folder;
  Engine engine;
  engine.options().include_folders = {"elsewhere"};
  try {
    engine.load_file(folder.write("top.mod", "module top. accumulate missing."));
    FAIL();
  } catch (const SourceError& error) {
    EXPECT_THAT(error.diagnostics().at(0).detail,
                HasSubstr("searched '" + folder.path().string() + "', 'elsewhere'"));
  }
}

using Case = std::pair<const char*, const char*>;
class Message : public ::testing::TestWithParam<Case> {};

TEST_P(Message, SaysWhatIsWrong) {
  EXPECT_THAT(
      diagnostics_of(std::string("type p int -> o. type pair int -> int -> o. p 0. pair 0 0.\n") +
                     GetParam().first),
      HasSubstr(GetParam().second));
}

INSTANTIATE_TEST_SUITE_P(
    Hints, Message,
    ::testing::Values(Case{"p X :- piar X X.", "did you mean 'pair'?"},
                      Case{"p X :- X=1.", "'X=1' is read as one variable"},
                      Case{"p N :- M is N-1, p M.", "put spaces around operators"},
                      Case{"p N :- N is 1+2.", "put spaces around operators"},
                      Case{"p X :- pair(X, X).", "Prolog's p(a, b) is written 'p a b'"},
                      Case{"pair(1,2).", "Prolog's p(a, b)"},
                      Case{"pred q i:int.", "'pred' is Elpi's syntax"},
                      Case{"mode (p i).", "'mode' is Elpi's syntax"},
                      Case{"type q prop.", "Elpi's name for the type 'o'"},
                      Case{"p {q}.", "braces are Elpi's syntax"},
                      Case{"p 1\np 2.", "is a full stop or a comma missing"},
                      Case{"p X :- pair X.", "is an argument missing?"},
                      Case{"p _ :- F = F F.", "infinite type"},
                      Case{"p 99999999999999999999.", "does not fit in 64 bits"},
                      Case{"p 1 :- print \"\\777\".", "unknown escape"},
                      Case{"p 1", "2:4: error: expected '.', found the end of the text"},
                      Case{"p X :- X \\= 1.", "is written 'not (X = Y)'"},
                      Case{"p X :- X == 1.", "equality is '='"},
                      Case{"p X :- X is 7 / 2.", "integers are divided by 'div'"},
                      Case{"p X :- lenght [] X.", "did you mean 'length'?"},
                      Case{"type q int ->.", "expected a type or '(', found '.'"}));

INSTANTIATE_TEST_SUITE_P(
    Warnings, Message,
    ::testing::Values(Case{"pair X Y :- p X.", "2:8: warning: singleton variable 'Y'"},
                      Case{"type q o. p 1 :- q.",
                           "warning: 'q' is called, but never defined or assumed"},
                      Case{"p X :- (p X, ! ; true).", "warning: a cut inside ';'"},
                      Case{"/* open", "warning: this comment is never closed"}));

TEST(Warnings, ACleanProgramHasNone) {
  EXPECT_EQ(diagnostics_of("type p int -> int -> o. type q o. p _Unused X :- q => (q, !, X = 1)."),
            "");
}

}  // namespace
}  // namespace lamprey::testing
