"""Messages name the real cause of a mistake, and do not flood the screen."""
import unittest

from common import TestWithFolder, lamprey, lamprey_json

DIALECTS = ("test.mod", "test.elpi")
DECLARED = "type p, q int -> o.\np 1.\n"


class Slips(TestWithFolder):
    def said_of(self, text, name):
        return lamprey("check", self.program(DECLARED + text, name)).stderr

    def test_a_habit_of_another_language_gets_one_message_that_names_it(self):
        for text, message, hint in [
                ("?- p X.", "cannot hold a query or directive '?- GOAL.'", "write 'main :- GOAL.'"),
                (":- p X.", "cannot hold a query or directive ':- GOAL.'", "give the goal with -q"),
                ("q 1 :- pi x. p x.", "3:8: {}: 'pi x.' binds no name", r"write 'pi x\ G'"),
                ("q 1 :- pi x y, p x.", "'pi x y,' binds no name", r"write 'pi x\ pi y\ G'"),
                ("type x int. q 1 :- pi x. p x.", "'pi x.' binds no name", "ends in a backslash"),
                ("q 1 :- sigma Y. p 2.", "'sigma Y.' binds no name", r"write 'sigma Y\ G'"),
                ("q 1 :- p 2 -> p 2.", "'->'", "implication is written 'D => G'"),
                ("type r int => o.", "found '=>'", "the arrow of a type is '->'"),
                (r"q X :- X \= 1.", "3:1", "not (X = Y)"),
                (r"q X :- \+ p X.", "3:8", "'not G'")]:
            for name in DIALECTS:
                with self.subTest(text=text, name=name):
                    said = self.said_of(text, name)
                    self.assertIn(message.format("error" if name.endswith("mod") else "warning"), said)
                    self.assertIn(hint, said)
                    self.assertEqual(said.count(name), 1)

    def test_more_habits_get_their_hint(self):
        for text, name, hint in [
                (r"type r (int -> int) -> o. q 1 :- r \x. 1.", "test.mod", r"an abstraction is written 'x\ T'"),
                ("q N :- N =:= 1.", "test.mod", "'V is X, V is Y'"),
                ("q 1 :- print 'hello'.", "test.mod", "a string is written in double quotes"),
                ("q N :- print N.", "test.mod", "'write' prints any term"),
                ("q 1 :- argv _.", "test.elpi", "write 'main Args :- ...'")]:
            self.assertIn(hint, self.said_of(text, name))

    def test_a_variable_keeps_its_number_when_a_traced_goal_fails(self):
        said = lamprey("run", self.program(DECLARED), "-q", r"sigma X\ q X", "--trace").stderr
        self.assertRegex(said, r"call q _1 .*\n.*fail q _1\n")

    def test_teyjus_binds_one_name_at_a_time(self):
        self.assertIn(r"write 'pi x\ pi y\ G'", self.said_of(r"q 1 :- pi x y\ p x, p y.", "test.mod"))
        self.assertIn("each name needs its own 'sigma'", self.said_of(r"q 1 :- sigma X Y\ p X, p Y.", "test.mod"))

    def test_what_only_looks_like_a_slip_is_accepted(self):
        self.assertEqual(self.said_of("type some (int -> o) -> o. some P :- sigma P. q 1 :- pi p.", "test.mod"), "")
        self.assertEqual(self.said_of("type ?- int -> o. ?- 1.", "test.mod"), "")

    def test_slips_at_the_top_level(self):
        replies = [("trace.", ":trace on"), ("notrace.", ":trace off"), ("spy(p).", ":trace PREDICATE"),
                   ("consult(test).", ":load FILE"), ("[test].", ":load FILE"), ("listing(p).", ":listing PREDICATE"),
                   ("?- p X.", "a query does not begin with '?-'"), ("pi x. p x.", "'pi x.' binds no name"),
                   ("sigma X. p X.", "'sigma X.' binds no name")]
        for name in DIALECTS:
            done = lamprey(self.program(DECLARED, name), input="\n".join(entry for entry, _ in replies),
                           cwd=self.folder)
            for said, (_, reply) in zip(done.stderr.split("error:")[1:], replies, strict=True):
                self.assertIn(reply, said)

    def test_a_program_keeps_its_own_trace(self):
        self.assertEqual(lamprey(self.program("type trace o. trace."), input="trace.\n").stdout, "yes\n")
        self.assertEqual(lamprey("--dialect", "elpi", input='trace.counter "a" N.\n').stdout, "N = 0\n")


class Signatures(TestWithFolder):
    def setUp(self):
        super().setUp()
        self.program("type shown o.", "inner.sig")
        self.program("kind key type. type secret o. shown. secret.", "inner.mod")
        self.program("type open o.", "top.sig")
        self.program("accumulate inner. type main o. main. open.", "top.mod")

    def said(self, *arguments):
        return lamprey(*arguments, cwd=self.folder).stderr

    def test_a_query_is_told_which_signature_hides_the_name(self):
        for flags, name, signature, declarer in [([], "main", "top.sig", "top.mod"),
                                                 (["-q", "shown"], "shown", "top.sig", "inner.sig"),
                                                 (["-q", "secret"], "secret", "inner.sig", "inner.mod")]:
            said = self.said("run", "top.mod", *flags)
            self.assertIn(f"undeclared constant '{name}': '{signature}' does not export it", said)
            self.assertIn(f"it is declared in '{declarer}'", said)
        self.assertIn("every constant needs", self.said("run", "top.mod", "-q", "nowhere"))

    def test_so_is_a_module_that_takes_in_another(self):
        self.program("local held o. held.", "plain.mod")
        for text, message in [("type p o. p :- secret.", "constant 'secret': 'inner.sig' does not export it"),
                              ("type p key -> o.", "type 'key': 'inner.sig' does not export it"),
                              ("type p o. p :- held.", "constant 'held': it is local to 'plain.mod'")]:
            self.program("accumulate inner, plain. " + text)
            self.assertIn(message, self.said("check", "test.mod"))


class InsideTheLibrary(TestWithFolder):
    def said(self, text, name, goal):
        self.program(text, name)
        done = lamprey("run", name, "-q", goal, cwd=self.folder)
        self.assertEqual(done.returncode, 3)
        return [line.strip() for line in done.stderr.splitlines()]

    def test_the_users_line_is_shown_after_last_calls(self):
        program = "type p, q, r int -> o.\np N :- q N.\nq N :- pi x\\ between 1 N _.\nr N :- between N 1 _.\n"
        for goal in ("p X", "p X, true"):
            lines = self.said(program, "test.mod", goal)
            self.assertEqual(lines[3:6], ["= called from 'q' at test.mod:3:14", "3 | q N :- pi x\\ between 1 N _.",
                                          "|              ^~~~~~~~~~~~~"])
        self.assertIn("= called from the query at <query>:1:1", self.said(program, "test.mod", "between 1 X _"))

    def test_a_goal_that_the_library_was_given_is_traced_to_its_giver(self):
        lines = self.said("type p int -> o.\np N :- if true (_ is N + 1) fail.\n", "test.mod", "p X")
        self.assertIn("= called from 'p' at test.mod:2:8", lines)

    def test_where_several_last_calls_fit_none_is_claimed(self):
        program = "".join(f"f {i} Y :- std.nth {i} [] Y.\n" for i in range(5)) + "g L :- std.map [1] f L.\n"
        lines = self.said(program, "test.elpi", "f 1 Y")
        self.assertEqual([line for line in lines if "test.elpi" in line or "more" in line],
                         [f"= perhaps called from 'f' at test.elpi:{i}:10" for i in (1, 2, 3)] +
                         ["= or from one of 2 more places"])
        lines = self.said(program, "test.elpi", "g L")
        self.assertIn("= perhaps called from 'f' at test.elpi:2:10", lines)
        self.assertIn("= called from 'g' at test.elpi:6:8", lines)

    def test_the_users_line_survives_a_long_chain_of_callers(self):
        nested = "std.once (std.do! [" * 10 + "std.last [] _" + "])" * 10
        self.assertIn("= called from 'p' at test.elpi:1:6", self.said(f"p :- {nested}.\n", "test.elpi", "p"))

    def test_a_list_predicate_speaks_of_itself(self):
        calls = {"zip": "[1] [] _", "map2-filter": "[1] [] F _", "nth": "3 [1] _", "take": "3 [1] _",
                 "drop": "3 [1] _", "take-last": "3 [1] _", "drop-last": "3 [1] _", "split-at": "3 [1] _ _"}
        goals = [word for name, arguments in calls.items() for word in ("-q", f"std.{name} {arguments}")]
        said = lamprey("run", self.program("", "test.elpi"), *goals).stderr
        self.assertEqual([part.split()[0].rstrip(":") for part in said.split("halted: ")[1:]], list(calls))
        self.assertNotIn("'std.internal", said)


class NoText(TestWithFolder):
    def test_a_file_that_is_no_text_gets_one_message(self):
        compiled = bytes(7) + b"\3\0\0\0\3foo" + b"\1.\0" * 20
        for name, content, message in [("foo.lp", compiled, "give it 'foo.mod'"),
                                       ("foo.elpi", b"\x7fELF\2\1\1\0" + compiled, "is a binary file"),
                                       ("foo.mod", "% A.\np.\np.\n".encode("utf-16-le"), "UTF-16 without"),
                                       ("foo.lam", "a b\n".encode("utf-16-be"), "UTF-16 without")]:
            (self.folder / name).write_bytes(content)
            done = lamprey("compare", name, cwd=self.folder)
            self.assertEqual((done.returncode, done.stderr.count("error:")), (2, 1))
            self.assertIn(message, done.stderr)
        self.assertEqual(lamprey("run", self.program("%\0\ntype main o. main.", "text.lp")).stdout, "yes\n")

    def test_a_file_without_terms_says_so(self):
        done = lamprey("reduce", "--file", self.program("-- nothing\n", "empty.lam"))
        self.assertEqual((done.returncode, "holds no term" in done.stderr), (0, True))


class Floods(TestWithFolder):
    def test_like_warnings_are_a_few_and_a_count(self):
        program = self.program("".join(f"main :- name{i}.\n" for i in range(20)) + "main :- 1.\nmain.", "test.elpi")
        for arguments in (["check"], ["run"], ["check", "--strict"]):
            said = lamprey(*arguments, program).stderr
            self.assertEqual((said.count("undeclared"), said.count("expected type")), (5, 1))
            self.assertIn("and 15 more like this; 'lamprey check --all-warnings' shows them", said)
        self.assertEqual(lamprey("check", program, "--all-warnings").stderr.count("undeclared"), 20)
        self.assertEqual(len(lamprey_json("check", program)["diagnostics"]), 21)


if __name__ == "__main__":
    unittest.main()
