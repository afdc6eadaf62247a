"""The top level, through a pipe and through a pseudo-terminal."""
import os
import signal
import unittest

from common import LISTS, Terminal, TestWithFolder, lamprey


class Pipe(TestWithFolder):
    def test_answers_come_on_request(self):
        done = lamprey(LISTS, input="append X Y\n  [1].\n;\nmember X [1, 2].\nfail.\n")
        self.assertEqual(done.stdout, "X = nil\nY = 1 :: nil\n;\nX = 1 :: nil\nY = nil\nX = 1\nno\n")

    def test_no_error_ends_it(self):
        done = lamprey(input="oops.\nX is 1 div 0.\n:nonsense\n:load missing\n:strategy lazy\n:type\nX = 1")
        self.assertEqual((done.returncode, done.stderr.count("error:")), (0, 6))
        self.assertTrue(done.stdout.endswith("X = 1\n"))

    def test_directives(self):
        done = lamprey("repl", input=f":load {LISTS}\n:type append [1]\n:strategy eager\n:unify pattern\n:stats\n"
                                     ":trace member\nF 1 = 2, member 1 [1].\n:trace off\n:compare true\n:help\n")
        for text in ["append [1] : list int -> list int -> o", "F 1 =?= 2", "settings agree", ":reload"]:
            self.assertIn(text, done.stdout)
        for text in ["strategy   eager", "call member 1"]:
            self.assertIn(text, done.stderr)

    def test_help_and_listing(self):
        done = lamprey(LISTS, input=":help findall\n:help substring\n:help reload\n:listing member\n:listing once\n")
        for text in ["findall : (A -> o) -> list A -> o", "substring : string -> int -> int -> string",
                     "load the last file again", "member X [X | _].\nmember X [_ | L] :- member X L.\n", "once G :-"]:
            self.assertIn(text, done.stdout)
        self.assertEqual(done.stderr, "")

    def test_what_is_no_query_gets_a_useful_reply(self):
        for entry, reply in [("help.", ":help lists them"), ("quit.", "type :quit"), ("type p o.", "belongs in a file"),
                             (":s", "could be :strategy, :stats, :step"), (":listing apend", "did you mean 'append'?"),
                             (":help nonesuch", "nothing is called 'nonesuch'"), (":edit", "needs a terminal")]:
            self.assertIn(reply, lamprey(LISTS, input=entry + "\n").stderr)
        self.assertEqual(lamprey(self.program("type help o. help."), input="help.\n").stdout, "yes\n")

    def test_short_commands_of_the_first_release_keep_their_meaning(self):
        done = lamprey(input=f":l {LISTS}\n:c member 1 [1]\n")
        self.assertEqual((done.stderr, "settings agree" in done.stdout), ("", True))


class WithTerminal(TestWithFolder):
    def start(self, *arguments, **environment):
        return Terminal(*arguments, **{"LAMPREY_HISTORY": str(self.folder / "history"), "NO_COLOR": "1", **environment})


class Helpful(WithTerminal):
    CARELESS = "type p int -> o.\ntype main o.\nmain.\n" + "".join(f"p Odd{i}.\n" for i in range(8))

    def press(self, terminal, prompt, key):
        shown = terminal.expect(prompt)
        terminal.send(key)
        return shown

    def test_a_handful_of_warnings_are_shown_where_a_person_reads(self):
        program = self.program(self.CARELESS)
        for command, flags, count in [("run", [], 5), ("repl", [], 5), ("run", ["--quiet"], 0),
                                      ("repl", ["--quiet"], 0)]:
            terminal = self.start(command, program, *flags)
            shown = terminal.expect("yes" if command == "run" else "loaded")
            self.assertEqual((shown.count("singleton"), "and 3 more" in shown), (count, count > 0))
            self.assertEqual(terminal.wait() if command == "run" else terminal.leave(), 0)
        self.assertEqual(lamprey("run", program).stderr, "")

    def test_keys_at_the_offer_of_more(self):
        terminal = self.start()
        terminal.enter("between 11 19 X.\n")
        for number, key in enumerate([" ", "n", "y", "z;", "a"], 11):
            self.assertIn(f"X = {number}", self.press(terminal, "for more", key))
        self.assertNotIn("for more", terminal.expect("X = 19"))
        terminal.enter("between 1 2 X.\n")
        self.press(terminal, "for more", ";;;")
        terminal.enter("Y is 6 * 7.\n")
        self.assertNotIn("error", terminal.expect("Y = 42"))
        self.assertEqual(terminal.leave(), 0)

    def test_a_long_answer_is_cut_short_and_lists_are_in_brackets(self):
        terminal = self.start()
        terminal.enter("L = [[1, 2], [] | T].\n")
        terminal.expect("\nL = [[1, 2], [] | T]")
        terminal.enter("once (findall (between 1001 2000) L).\n")
        self.assertRegex(self.press(terminal, "w for the whole", "w"), r"L = \[1001, 1002, .*, 1\d\d\d, \.\.\.\r")
        terminal.expect("1999, 2000]")
        self.assertEqual(terminal.leave(), 0)

    def test_stepping(self):
        terminal = self.start(self.program("type p, q, r int -> o.\np X :- q X, r X.\nq 1.\nq X :- r X.\nr 2.\n"))
        terminal.enter(":step p X.\n")
        for port, key in [("call p", "c"), ("call q", "\n"), ("exit q 1", "f"), ("fail q", "c"), ("fail p", "c")]:
            self.assertIn(port, self.press(terminal, "[c]reep", key))
        terminal.expect("no")
        terminal.enter(":step on\n")
        terminal.enter("p X.\n")
        self.press(terminal, "[c]reep", "s")
        shown = self.press(terminal, "[c]reep", "a")
        self.assertEqual(("exit p 2" in shown, "call q" in shown), (True, False))
        terminal.expect("aborted")
        terminal.enter("r X.\n")
        self.press(terminal, "[c]reep", "l")
        self.assertNotIn("exit", terminal.expect("X = 2"))
        self.assertEqual(terminal.leave(), 0)

    def test_edit_loads_what_the_editor_wrote(self):
        program = self.program("type n int -> o.\nn 7.\n", "it's $odd.mod")
        terminal = self.start(program, VISUAL="sed -i -e s/7/8/")
        terminal.enter(":edit\n")
        terminal.enter("n X.\n")
        terminal.expect("X = 8")
        self.assertEqual(terminal.leave(), 0)
        terminal = self.start("repl", program, "--sandbox", VISUAL="sed -i -e s/8/9/")
        terminal.enter(":edit\n")
        terminal.expect("not allowed with --sandbox")
        self.assertEqual((terminal.leave(), "n 8." in program.read_text()), (0, True))


class Interactive(WithTerminal):
    def test_completion_more_answers_and_saved_history(self):
        terminal = self.start(LISTS)
        terminal.enter("memb\t")
        terminal.enter("X\n", prompt="er ")
        terminal.enter("[10, 20].\n", prompt="|  ")
        terminal.expect("X = 10")
        terminal.expect("for more")
        terminal.send(";")
        terminal.expect("X = 20")
        terminal.expect("for more")
        terminal.send("\n")
        self.assertEqual(terminal.leave(), 0)

        terminal = self.start(LISTS)
        terminal.enter("\x10\n")
        terminal.expect("X = 10")
        terminal.expect("for more")
        terminal.send("\n")
        terminal.enter(":str\t")
        terminal.enter("ea\t", prompt="ategy ")
        terminal.enter("\n", prompt="ger ")
        terminal.expect("\nstrategy eager")
        self.assertEqual(terminal.leave(), 0)

    def test_ctrl_c_and_a_failed_reload_keep_the_program(self):
        program = self.program("type spin o. spin :- spin. type n int -> o. n 7.")
        terminal = self.start(program)
        terminal.enter('S is "run" ^ "ning\\n", print S, spin.\n')
        terminal.expect("running")
        terminal.send("\x03")
        terminal.expect("interrupted")
        program.write_text("oops.")
        terminal.enter(":reload\n")
        terminal.expect("stays loaded")
        terminal.enter("n X.\n")
        terminal.expect("X = 7")
        self.assertEqual(terminal.leave(), 0)

    def test_ctrl_c_in_a_search_or_a_read_stays_in_the_top_level(self):
        terminal = self.start()
        terminal.enter("\x12")
        terminal.expect("bck:")
        terminal.send("\x03")
        terminal.enter('S is "wait" ^ "ing", print S, input_line std_in _.\n')
        terminal.expect("waiting")
        terminal.send("\x03")
        terminal.expect("error: interrupted")
        self.assertEqual(terminal.leave(), 0)

    def test_a_read_succeeds_after_an_end_of_input(self):
        terminal = self.start()
        for keys, shown in [("\x04", "is at the end"), ("more\n", 'L = "more\\n"')]:
            terminal.enter('_S is "wait" ^ "ing", print _S, input_line std_in L.\n')
            terminal.expect("waiting")
            terminal.send(keys)
            terminal.expect(shown)
        self.assertEqual(terminal.leave(), 0)

    def test_sigterm_at_the_offer_of_more_restores_the_terminal(self):
        terminal = self.start(LISTS)
        terminal.enter("member X [1, 2].\n")
        terminal.expect("for more")
        os.kill(terminal.pid, signal.SIGTERM)
        self.assertEqual(terminal.wait(), -signal.SIGTERM)
        self.assertTrue(terminal.echoes)

    def test_any_character_can_be_typed_in_the_c_locale(self):
        for keys in ['N is size "λ".\n', "\x10\n"]:
            terminal = self.start(LC_ALL="C")
            terminal.enter(keys)
            terminal.expect("N = 2")
            terminal.leave()

    def test_two_top_levels_add_to_the_history_of_the_first_release(self):
        history = self.program("_HiStOrY_V2_\nX\\040=\\0400.\n", "history")
        history.chmod(0o640)
        first, second = self.start(), self.start()
        for terminal, keys, shown in [(second, "\x10\n", "X = 0"), (first, "X is 0 + 1.\n", "X = 1"),
                                      (second, "X is 0 + 2.\n", "X = 2"), (first, "X is 0 + 3.\n", "X = 3")]:
            terminal.enter(keys)
            terminal.expect("\n" + shown)
        self.assertEqual((first.leave(), second.leave()), (0, 0))
        self.assertEqual(history.read_text().replace("\\040", " ").splitlines(),
                         ["_HiStOrY_V2_", "X = 0.", "X is 0 + 1.", "X is 0 + 2.", "X is 0 + 3."])
        self.assertEqual(history.stat().st_mode & 0o777, 0o640)

    def test_what_is_no_history_is_left_alone(self):
        notes = self.program("precious\n", "notes")
        os.mkfifo(self.folder / "pipe")
        for path in (notes, self.folder / "pipe"):
            path.chmod(0o666)
            terminal = self.start(LAMPREY_HISTORY=str(path))
            terminal.enter("true.\n")
            self.assertEqual("it is not a history file" in terminal.expect("yes"), path == notes)
            terminal.leave()
            self.assertEqual(path.stat().st_mode & 0o777, 0o666)
        self.assertEqual(notes.read_text(), "precious\n")

    def test_colour_only_on_a_terminal_and_never_with_no_color(self):
        for no_color, is_coloured in [("", True), ("1", False)]:
            terminal = self.start("run", LISTS, "-q", "true", NO_COLOR=no_color)
            self.assertEqual("\x1b[" in terminal.expect("yes"), is_coloured)
            terminal.wait()
        self.assertEqual(lamprey("run", LISTS, "-q", "true").stdout, "yes\n")


if __name__ == "__main__":
    unittest.main()
