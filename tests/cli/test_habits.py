"""Files as people save them, and command lines as they type them."""
import os
import subprocess
import unittest

from common import LAMPREY, TestWithFolder, lamprey, lamprey_json

ECHO = {"echo.mod": "type main list string -> o. main Words :- every println Words.",
        "echo.elpi": "main Words :- std.forall Words print."}


class Files(TestWithFolder):
    def test_an_extension_may_be_in_capitals(self):
        self.program("pred part. part.", "PART.ELPI")
        top = self.program('accumulate "PART". main :- part.', "TOP.ELPI")
        for name in (top, top.with_suffix(""), self.program("pred main. main.", "mixed.Elpi")):
            self.assertEqual(lamprey("run", name).stdout, "yes\n")
        self.program("type main o.", "old.SIG")
        self.program("type hidden o. hidden. main :- hidden.", "old.MOD")
        done = lamprey("run", self.program("accumulate old."), "-q", "main", "-q", "hidden")
        self.assertEqual((done.stdout, "old.SIG' does not export it" in done.stderr), ("yes\n", True))

    def test_a_no_break_space_is_a_space_except_in_a_string(self):
        text = 'type p string -> o.\n p\u202f"a b"\u2009:- true.\n'.replace(" ", "\xa0")
        for name in ("test.mod", "test.elpi"):
            self.assertEqual(lamprey("run", self.program(text, name), "-q", "p\xa0S").stdout, 'S = "a\xa0b"\n')
        terms = self.program("(\\x y. x)\n  a b\n \nc\n".replace(" ", "\xa0"), "test.lam")
        self.assertEqual(lamprey("reduce", "--file", terms).stdout, "a\nc\n")
        (self.folder / "latin.mod").write_bytes(b"type\xa0main\xa0o. main.")
        self.assertEqual(lamprey("run", self.folder / "latin.mod").stdout, "yes\n")
        self.assertEqual(lamprey(input="\xa0\n\xa0:type\xa01\nX\xa0=\xa02.\n").stdout, "1 : int\nX = 2\n")

    def test_a_typeset_character_is_named(self):
        for goal, hint in [("print “a”", 'U+201C, as in typeset text; write a plain "'),
                           ("X is 2 − 1", "write a plain -"), ("tr\u200bue", "U+200B, which is invisible")]:
            self.assertIn(hint, lamprey("run", "/dev/null", "-q", goal).stderr)


class Strict(TestWithFolder):
    def test_a_warning_refuses_the_program(self):
        ill_typed = self.program('pred p i:int. p "a". main :- print "ran".', "test.elpi")
        careless = self.program('type main o. main :- Unused = 1, print "ran".')
        for program in (ill_typed, careless):
            for command in ("check", "run"):
                self.assertEqual(lamprey(command, program).returncode, 0)
                done = lamprey(command, program, "--strict")
                self.assertEqual((done.returncode, done.stdout, done.stderr.count("error:")), (2, "", 1))
        found = lamprey_json("check", ill_typed, "--strict")["diagnostics"]
        self.assertEqual([diagnostic["severity"] for diagnostic in found], ["error"])

    def test_a_warning_refuses_its_goal_only(self):
        done = lamprey("run", self.program("pred p i:int. p 1.", "test.elpi"), "--strict", "-q", 'p "a"', "-q", "p 1")
        self.assertEqual((done.returncode, done.stdout), (2, "yes\n"))


class Arguments(TestWithFolder):
    def test_words_after_two_dashes_reach_main_as_they_are(self):
        words = ["a b", "", '"\\', "x\ny\tz", "--all", "--", "λ\xa0%"]
        for name, text in ECHO.items():
            done = lamprey("run", self.program(text, name), "--no-answers", "--", *words)
            self.assertEqual(done.stdout, "".join(word + "\n" for word in words))

    def test_without_words_only_a_main_that_needs_the_list_gets_it(self):
        for name, text in {**ECHO, "plain.elpi": "main."}.items():
            program = self.program(text, name)
            self.assertEqual(lamprey_json("run", program)["query"], "main []" if name in ECHO else "main")
            self.assertEqual(lamprey("run", program, "--").stdout, "yes\n")

    def test_compare_takes_the_words_too(self):
        program = self.program(ECHO["echo.elpi"], "echo.elpi")
        self.assertIn('main ["a"]', lamprey("compare", program, "--", "a").stdout)

    def test_a_goal_takes_the_place_of_main(self):
        for words, answer in [(["a"], 'L = "a" :: nil\n'), ([], "L = nil\n")]:
            self.assertEqual(lamprey("run", "/dev/null", "-q", "reverse L.", "--", *words).stdout, answer)

    def test_two_dashes_may_still_come_before_the_file(self):
        self.program("type main o. main.", "-odd.mod")
        self.assertEqual(lamprey("run", "--", "-odd.mod", cwd=self.folder).stdout, "yes\n")

    def test_no_answers_leaves_only_the_programs_output(self):
        for goal, status, output in [('input_line std_in L, print L', 0, "text"), ('print "a", fail', 1, "a")]:
            done = lamprey("run", "/dev/null", "-q", goal, "--no-answers", input="text")
            self.assertEqual((done.returncode, done.stdout), (status, output))
        self.assertEqual(lamprey("run", "/dev/null", "--no-answers", "--format", "json").returncode, 2)


class Corrections(TestWithFolder):
    def test_the_command_that_is_offered_does_what_was_meant(self):
        (self.folder / "sub").mkdir()
        for name, text in {**ECHO, "it's.elpi": 'main :- print "hi". go L :- print L.', "all.elpi": "part.",
                           "user.elpi": "main :- part.", "sub/part.mod": "type part o. part.",
                           "user.mod": "type main, part o. main :- part."}.items():
            self.program(text, name)
        path = os.path.dirname(LAMPREY) + os.pathsep + os.environ["PATH"]
        for typed, output in [(["-test", "it's.elpi"], "hi\nyes\n"),
                              (["it's.elpi", "-no-tc", "-exec", "go", "--", "a b"], "[a b]\nyes\n"),
                              (["run", "echo.mod", "a"], "a\nyes\n"), (["echo.mod", "--", "a"], "a\nyes\n"),
                              (["-test", "all.elpi", "user.elpi"], "yes\n"),
                              (["run", "sub/part.mod", "user.mod", "-q", "main"], "yes\n"),
                              (["check", "echo.mod", "sub/part.mod", "--format=json"], '{"diagnostics":[]}\n' * 2)]:
            with self.subTest(typed):
                done = lamprey(*typed, cwd=self.folder)
                self.assertEqual(done.returncode, 2)
                offered = subprocess.run(done.stderr.splitlines()[1], shell=True, cwd=self.folder, text=True,
                                         env={**os.environ, "PATH": path}, input="", capture_output=True)
                self.assertEqual(offered.stdout, output)
        self.assertEqual((self.folder / "all.elpi").read_text(), "part.")

    def test_an_unknown_flag_is_still_named(self):
        self.assertIn("not expected: --bogus", lamprey("run", "a.mod", "--bogus").stderr)


if __name__ == "__main__":
    unittest.main()
