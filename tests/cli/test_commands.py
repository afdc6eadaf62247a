"""Flags, exit codes, JSON, and what happens when the world fails."""
import json
import os
import re
import resource
import subprocess
import unittest

from common import LAMPREY, LISTS, SANITIZED, TestWithFolder, lamprey, lamprey_json

RUNAWAYS = """type spin, grow, chatter o. type n int -> o.
spin :- spin.
grow :- grow, fail.
chatter :- print "0123456789", chatter.
n 1. n 2 :- spin.
"""


class Run(TestWithFolder):
    def test_exit_codes(self):
        for goal, code in [("true", 0), ("fail", 1), ("oops", 2), ("X is 1 div 0", 3), ("halt", 1), ("stop", 1)]:
            self.assertEqual(lamprey("run", LISTS, "-q", goal).returncode, code, goal)

    def test_bad_usage_is_exit_2_with_a_message(self):
        for arguments in (["run"], ["run", "missing.mod"], ["run", self.folder], ["rnu", LISTS], ["study", "nothing"],
                          *(["run", LISTS, flag, value] for flag, value in [
                              ("--strategy", "lazy"), ("--max", "0"), ("--max", "-1"), ("--max-memory", "lots"),
                              ("--timeout", "nan"), ("--huet-depth", "-1"), ("--format", "csv"),
                              ("--conditions", "thesis,lazy")])):
            done = lamprey(*arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""), arguments)
            self.assertIn("error:", done.stderr)

    def test_values_are_taken_as_they_are_written(self):
        self.assertEqual(lamprey("run", LISTS, "-q", "append _X _Y _Z", "--max", "010").stdout.count("yes"), 10)
        self.assertEqual(lamprey("run", LISTS, "-q", "[1,2] = [X,Y]").stdout, "X = 1\nY = 2\n")

    def test_a_flag_without_its_value_does_not_swallow_the_next_flag(self):
        tried = set()
        for command in ["run", "check", "repl", "compare", "study", "reduce", "disasm"]:
            # The help is made from the table of flags. A value in square brackets may be left out.
            for names in re.findall(r"^  (-\S+) [A-Z{]", lamprey(command, "--help").stdout, re.M):
                for name in set(names.split(",")) - tried:
                    tried.add(name)
                    for word in [name, name + "="] if name.startswith("--") else [name]:
                        done = lamprey(command, word, "--sandbox", cwd=self.folder)
                        self.assertEqual((done.returncode, done.stdout), (2, ""), word)
                        self.assertIn("needs a value, but the flag '--sandbox' follows", done.stderr)
        self.assertLessEqual({"-q", "--query", "-I", "-D", "--output", "--scale", "--strategy", "--format"}, tried)
        for following in ["--timeout=1", "-qtrue", "-q"]:
            self.assertIn("needs a value", lamprey("run", LISTS, "-I", following, "true").stderr)

    def test_a_value_may_begin_with_a_dash(self):
        program = self.program("type --x, --all o. --x. --all.")
        for flags in (["-q", "-1 < 2"], ["--query=--x"], ["-q", "--x"], ["--query=--all"], ["-q--all"]):
            self.assertEqual(lamprey("run", program, *flags).stdout, "yes\n", flags)
        lamprey("disasm", program, "-o", "-out.txt", cwd=self.folder)
        self.assertIn("--x", (self.folder / "-out.txt").read_text())

    def test_json_does_not_wait_for_a_command_in_the_background(self):
        # The command cannot end until this test opens the fifo, which it does after lamprey has ended.
        os.mkfifo(self.folder / "gate")
        goal = 'system "echo early; (read line < gate) 2> /dev/null &" Status'
        try:
            record = lamprey_json("run", LISTS, "-q", goal, cwd=self.folder)
        finally:
            (self.folder / "gate").write_text("go\n")
        self.assertEqual((record["output"], record["answers"][0]["bindings"]), ("early\n", {"Status": "0"}))

    def test_every_command_has_help_with_an_example(self):
        for command in ["run", "check", "repl", "compare", "study", "reduce", "disasm"]:
            done = lamprey(command, "--help")
            self.assertEqual(done.returncode, 0)
            self.assertIn(f"Example:\n  lamprey {command}", done.stdout)
            self.assertIn("--max-memory", done.stdout)

    def test_json_has_one_line_for_each_goal_and_nothing_else(self):
        done = lamprey("run", LISTS, "-q", 'print "a\\n", F 1 = (G : int -> int) 2', "-q", "fail", "-q", "X is Y",
                       "--format", "json", "--stats")
        first, second, third = map(json.loads, done.stdout.splitlines())
        self.assertEqual(first["output"], "a\n")
        self.assertEqual(first["answers"],
                         [{"bindings": {"F": "F", "G": "G"}, "constraints": [["F 1", "G 2"]], "suspended": []}])
        self.assertEqual(list(first["stats"]["reducer"]),
                         ["nodes", "cells", "bytes", "calls", "beta_steps", "by_kind", "term_nodes", "scratch_cells"])
        self.assertEqual(first["stats"]["conditions"], [])
        self.assertEqual([record["status"] for record in (first, second, third)], ["yes", "no", "error"])
        self.assertEqual(done.returncode, 3)

    def test_a_run_time_error_names_builtin_term_and_place(self):
        program = self.program("type p int -> o.\n\np N :- X is 7 div N, p X.\ntype q o.\nq :- print _.\n")
        self.assertIn("test.mod:3:1: error: 'is' cannot evaluate '7 div 0': division by zero",
                      lamprey("run", program, "-q", "p 0").stderr)
        self.assertIn("cannot evaluate 'N'", lamprey("run", program, "-q", "p Size").stderr)
        self.assertIn("cannot evaluate 'Size'", lamprey("run", program, "-q", "X is Size + 1").stderr)
        self.assertIn("test.mod:5:1: error: 'print' needs a string", lamprey("run", program, "-q", "q").stderr)

    def test_a_run_time_error_shows_its_goal_and_its_callers(self):
        program = self.program("type p, q, r int -> o.\n"
                               "p N :- q N, p N.\n"
                               "q N :- M is N - 1, r M, q M.\n"
                               "r N :- N > 0, N is Size + 1, r Size.\n")
        lines = [line.strip().replace(str(program), "F") for line in
                 lamprey("run", program, "-q", "p 3, p 4").stderr.splitlines()]
        self.assertEqual(lines, ["F:4:1: error: 'is' cannot evaluate 'Size': it has an unbound variable in place "
                                 "of a value",
                                 "4 | r N :- N > 0, N is Size + 1, r Size.",
                                 "|               ^~~~~~~~~~~~~",
                                 "= called from 'q' at F:3:20",
                                 "= called from 'p' at F:2:8",
                                 "= called from the query at <query>:1:1"])

    def test_a_deep_chain_of_callers_is_cut_short(self):
        program = self.program("type p int -> o.\np 0 :- _ is 1 div 0.\np N :- M is N - 1, p M, p M.\n")
        message = lamprey("run", program, "-q", "p 100000").stderr
        self.assertIn("called from 'p'", message)
        self.assertLess(len(message.splitlines()), 15)

    def test_gathered_answers_count_against_the_memory_limit(self):
        done = lamprey("run", "/dev/null", "-q", "findall (between 1 100000000) _", "-q", "findall (between 1 2) L",
                       "--max-memory", "8M")
        self.assertIn("memory limit", done.stderr)
        self.assertEqual((done.returncode, done.stdout.splitlines()[-1]), (3, "L = 1 :: 2 :: nil"))

    def test_tracing_what_is_no_predicate_is_pointed_out(self):
        self.assertEqual(lamprey("run", LISTS, "-q", "true", "--trace", "append,sort").stderr, "")
        self.assertIn("did you mean 'append'?", lamprey("run", LISTS, "-q", "true", "--trace", "apend").stderr)

    def test_modules_are_found_through_the_flag_and_tjpath(self):
        (self.folder / "lib").mkdir()
        self.program("type main o. main.", "lib/part.mod")
        top = self.program("accumulate part.")
        self.assertEqual(lamprey("run", top).returncode, 2)
        self.assertEqual(lamprey("run", "-I", self.folder / "lib", top).returncode, 0)
        self.assertEqual(lamprey("run", top, env={**os.environ, "TJPATH": f"x:{self.folder}/lib"}).returncode, 0)

    def test_pattern_mode_points_to_huet(self):
        self.assertIn("--unify huet would try", lamprey("run", LISTS, "-q", "F 1 = 2", "--unify", "pattern").stdout)

    def test_a_search_that_was_cut_short_says_so(self):
        done = lamprey("run", LISTS, "-q", "F 1 = [1, 1]", "--huet-depth", "1")
        self.assertEqual((done.returncode, done.stdout), (3, ""))
        self.assertIn("--huet-depth", done.stderr)

    def test_trace(self):
        program = self.program("type n int -> o.\nn 1.\nn 2.\ntype p o.\np :- pi x\\ n x => (n X, X > 1).\n")
        done = lamprey("run", "test.mod", "-q", "p", "--trace", "n", "--gc-stress", cwd=program.parent)
        self.assertEqual(done.stderr.splitlines(), [
            "[1] assume n x#1  % test.mod:5:12", "[1] call n _1  % test.mod:5:1", "[1] exit n 1  % test.mod:2:1",
            "[1] redo n 1", "[1] exit n 2  % test.mod:3:1"])
        self.assertIn("[1] fail n 3", lamprey("run", "--trace", program, "-q", "n 3").stderr)

    def test_the_profile_accounts_for_every_cell(self):
        record = lamprey_json("run", LISTS, "-q", "map (x\\ y\\ y = [x]) [1, 2] L", "--profile", "--stats")
        rows = {row["predicate"]: row for row in record["profile"]}
        self.assertEqual(rows["map"]["calls"], 3)
        self.assertGreater(rows["map"]["reducer_cells"], 0)
        self.assertEqual(sum(row["reducer_cells"] for row in rows.values()), record["stats"]["reducer"]["cells"])


class Limits(TestWithFolder):
    def setUp(self):
        super().setUp()
        self.runaways = self.program(RUNAWAYS)

    def test_answers_before_a_limit_are_kept_and_the_next_goal_runs(self):
        done = lamprey("run", self.runaways, "-q", "n X", "-q", "Y = 3", "--all", "--timeout", "0.1")
        self.assertEqual((done.returncode, done.stdout), (3, "X = 1\nY = 3\n"))
        self.assertIn("(--timeout 0.1) was reached while running 'spin'", done.stderr)

    def test_output_gathered_for_json_is_bounded(self):
        record = lamprey_json("run", self.runaways, "-q", "chatter", "--max-memory", "4M")
        self.assertEqual(record["status"], "error")
        self.assertTrue(record["output"].startswith("0123456789"))

    @unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
    def test_a_bounded_address_space(self):
        def bound():
            resource.setrlimit(resource.RLIMIT_AS, (1_000_000 * 1024,) * 2)
        done = lamprey("run", self.runaways, "-q", "grow", "-q", "n X", preexec_fn=bound)
        self.assertEqual((done.returncode, done.stdout), (3, "X = 1\n"))
        self.assertIn("'grow'", done.stderr)

    def test_a_closed_pipe(self):
        with subprocess.Popen([LAMPREY, "run", self.runaways, "-q", "chatter"], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process:
            process.stdout.read(10)
            process.stdout.close()
            self.assertIn("Broken pipe", process.stderr.read())
            self.assertEqual(process.wait(60), 3)

    def test_a_full_disk(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([LAMPREY, "run", LISTS], stdout=full, stderr=subprocess.PIPE, text=True)
        to_file = lamprey("run", LISTS, "-q", 'open_out "/dev/full" S, output S "x"')
        for result in (done, to_file, lamprey("compare", LISTS, "-o", "/dev/full")):
            self.assertEqual(result.returncode, 3)
            self.assertIn("No space left", result.stderr)


if __name__ == "__main__":
    unittest.main()
