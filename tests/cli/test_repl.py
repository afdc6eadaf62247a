"""The top level, through a pipe and through a pseudo-terminal."""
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


class Interactive(TestWithFolder):
    def start(self, *arguments, **environment):
        return Terminal(*arguments, **{"LAMPREY_HISTORY": str(self.folder / "history"), "NO_COLOR": "1", **environment})

    def test_completion_more_answers_and_saved_history(self):
        terminal = self.start(LISTS)
        terminal.enter("memb\tX\n")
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
        terminal.enter(":str\tea\t\n")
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

    def test_colour_only_on_a_terminal_and_never_with_no_color(self):
        for no_color, is_coloured in [("", True), ("1", False)]:
            terminal = self.start("run", LISTS, "-q", "true", NO_COLOR=no_color)
            self.assertEqual("\x1b[" in terminal.expect("yes"), is_coloured)
            terminal.wait()
        self.assertEqual(lamprey("run", LISTS, "-q", "true").stdout, "yes\n")


if __name__ == "__main__":
    unittest.main()
