"""The top level on a terminal: special keys, pasted text, long lines, the editor and the trace."""
import fcntl
import struct
import termios
import unittest

from common import LISTS, Terminal, TestWithFolder, lamprey


class TopLevel(TestWithFolder):
    def start(self, *arguments, **environment):
        return Terminal(*arguments, cwd=self.folder, LAMPREY_HISTORY="/dev/null", NO_COLOR="1", **environment)

    def test_a_pasted_tab_is_text(self):
        terminal = self.start(LISTS)
        terminal.enter('append\t[1] [2] L,\n\tS = "a\tb", pi mem\\ mem\t= mem, !.\n')
        shown = terminal.expect('S = "a\\tb"')
        self.assertEqual(("L = [1, 2]" in shown, "member" in shown), (True, False))
        terminal.enter("X =\t")
        terminal.enter("7.\n", prompt="X =")
        self.assertNotIn("member", terminal.expect("\nX = 7"))
        self.assertEqual(terminal.leave(), 0)

    def test_special_keys_move_or_do_nothing(self):
        left, right, home, end, delete = "\x1b[1;5D", "\x1b[1;5C", "\x1b[1~", "\x1b[4~", "\x1b[3~"
        idle = "\x1b[5~\x1b[15~\x1b[2;5~\x1b[1;2P\x1b[Z"
        terminal = self.start()
        self.assertTrue(terminal.expect("commands.").startswith("lamprey "))
        terminal.enter(f"X is 10 + 20{left}{left}5 * {right}0{idle}{home}{delete}Y{end}.\n")
        self.assertNotIn("error", terminal.expect("\nY = 520"))
        self.assertEqual(terminal.leave(), 0)

    def test_long_lines_break_between_words(self):
        terminal = self.start()
        terminal.enter("true.\n")
        fcntl.ioctl(terminal.fd, termios.TIOCSWINSZ, struct.pack("4H", 24, 50, 0, 0))
        numbers = [str(n) for n in range(100001, 100021)]
        for entry, last, words in [("once (findall (between 100001 100020) L).", "100020]", numbers),
                                   (":help findall", "variables.", ["holds,", "order,"]),
                                   ("X is 1 + Y.", "value", ["unbound", "variable"]),
                                   (":trace length", "trace length", []),
                                   (f"length [{', '.join(numbers[:9])}] N.", "N = 9", numbers[:9])]:
            terminal.enter(entry + "\n")
            terminal.expect(entry[-2:] + "\r\n")
            shown = terminal.expect(last)
            self.assertLessEqual(max(map(len, shown.splitlines())), 50)
            self.assertEqual([word for word in words if word not in shown], [])
        text = '"' + "word " * 15 + '"'
        terminal.enter(f"S = {text}.\n")
        terminal.expect(f"\nS = {text}\r\n")
        self.assertEqual(terminal.leave(), 0)

    def test_edit_opens_a_predicate_at_its_clause_and_loads_the_whole_program(self):
        self.program("type part, bare o.\n\npart.\npart.\n", "part.mod")
        self.program("accumulate part.\ntype top o.\ntop :- part.\n", "my top.mod")
        terminal = self.start("my top.mod", VISUAL="printf '<%s>'")
        for name, shown in [("part", "<+3><part.mod>"), ("top", "<+3><my top.mod>")]:
            terminal.enter(f":edit {name}\n")
            self.assertIn(shown, terminal.expect("loaded my top.mod"))
        for name, shown in [("tpo", "did you mean 'top'?"), ("bare", "has no clause"), ("append", "is the library's"),
                            ("part.mod", "<part.mod>"), ("new.mod", "<new.mod>")]:
            terminal.enter(f":edit {name}\n")
            terminal.expect(shown)
        self.assertEqual(terminal.leave(), 0)


class Trace(TestWithFolder):
    def test_the_variables_of_the_query_keep_their_names(self):
        # In Elpi, a name that begins with `_` is a wildcard and no variable.
        for name, first in [("test.mod", "_Hidden"), ("test.elpi", "In")]:
            program = self.program("type p int -> int -> o. type q int -> int -> o. p 1 Y :- q Y _Own. q 2 3.", name)
            done = lamprey("run", program, "-q", f"p {first} Out, Shown = {first}", "--trace", "--gc-stress")
            lines = [line.partition("] ")[2].partition("  %")[0] for line in done.stderr.splitlines()]
            self.assertEqual(lines[0], f"call p {first} Out")
            self.assertRegex(lines[1], r"^call q Out _1?$")
            self.assertEqual(done.stdout.removeprefix("In = 1\n"), "Out = 2\nShown = 1\n")


if __name__ == "__main__":
    unittest.main()
