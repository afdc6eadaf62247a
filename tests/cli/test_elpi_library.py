"""Every name that Elpi's dialect offers is used by some test, and those that need files are tested here."""
import re
import unittest

from common import ROOT, TestWithFolder, lamprey

WORD = re.compile(r"[^\s(){}\[\],]+")


def offered(program):
    """The top level's lists have a line for each name, with its type."""
    listed = lamprey("repl", program, input=":help builtins\n:help library\n").stdout
    return set(re.findall(r"^ *(\S+) +: ", listed, re.M))


class ElpiLibrary(TestWithFolder):
    def test_each_name_is_used_by_a_test(self):
        names = offered(self.program("", "empty.elpi"))
        self.assertGreater(len(names), 250)
        tests = [*ROOT.glob("tests/cases/elpi/*"), *ROOT.glob("tests/cases/constraints/*"), ROOT / __file__]
        used = {word.rstrip(".") for path in tests for word in WORD.findall(path.read_text())}
        self.assertEqual({name for name in names if WORD.fullmatch(name)} - used, set())

    def test_files_and_standard_input(self):
        program = self.program("""main :-
            open_out "made" Out, output Out "some 1", close_out Out, close_out Out,
            open_append "made" More, output More "0", close_out More,
            open_in "made" In, readterm In Term, read Typed, string_to_term "[3]" Given,
            printterm std_out Term, print Typed Given.""", "files.elpi")
        done = lamprey("run", program, cwd=self.folder, input="pr 2 tt.\n")
        self.assertEqual(done.stdout, "some 10pr 2 tt [3]\nyes\n")


if __name__ == "__main__":
    unittest.main()
