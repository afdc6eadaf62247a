"""The edge of the process: signals, waits, closed streams, the system's limits, and the sandbox."""
import json
import os
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

from common import LAMPREY, SANITIZED, TestWithFolder, lamprey

PROGRAM = r"""type spin, grow, shells o. type n int -> o. type hoard list int -> o.
spin :- spin.
grow :- grow, fail.
hoard L :- hoard [1 | L].
shells :- system "echo ready >&2; sleep 600" _, shells.
n 1. n 2. n 3 :- open_out "log" S, output S "written", output std_err "ready\n", spin.
"""


def limited(**kilobytes):
    def apply():
        for name, size in kilobytes.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (size and size * 1024 or -1,) * 2)
    return apply


class TestWithProgram(TestWithFolder):
    def setUp(self):
        super().setUp()
        self.program(PROGRAM)

    def solve(self, goal, *flags, **options):
        return lamprey("run", "test.mod", "-q", goal, *flags, cwd=self.folder, **options)

    def start(self, goal, *flags):
        """Its input stays open and silent."""
        process = subprocess.Popen([LAMPREY, "run", "test.mod", "-q", goal, *flags], cwd=self.folder, text=True,
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def interrupted(self, goal, *flags, by=signal.SIGINT):
        process = self.start(goal, *flags)
        self.assertEqual(process.stderr.readline(), "ready\n")
        process.send_signal(by)
        self.assertEqual(process.wait(120), -by)
        return process.communicate(timeout=120)


class Signals(TestWithProgram):
    def test_answers_files_and_statistics_are_kept(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            output, errors = self.interrupted("n X", "--all", "--stats", "-q", "Y = 1", by=number)
            self.assertEqual(output, "X = 1\n;\nX = 2\n")
            self.assertRegex(errors, "(?s)interrupted while running.*inferences")
            self.assertEqual((self.folder / "log").read_text(), "written")

    def test_json_keeps_its_answers(self):
        self.assertEqual(len(json.loads(self.interrupted("n X", "--all", "--format", "json")[0])["answers"]), 2)

    def test_a_loop_of_commands_stops_and_leaves_no_process_on_its_pipes(self):
        self.assertIn("interrupted while running 'shells'", self.interrupted("shells")[1])

    def test_a_read_is_interrupted_and_not_at_its_end(self):
        self.assertIn("error: interrupted", self.interrupted('output std_err "ready\\n", input_line std_in _')[1])


class Waits(TestWithProgram):
    def test_the_time_limit_ends_each(self):
        os.mkfifo(self.folder / "pipe")
        flood = 'open_out "pipe" S, open_in "/dev/zero" Z, input Z 200000 T, output S T'
        for goal, form in [("input_line std_in _", "text"), ("read (_ : int)", "json"), ("shells", "text"),
                           ("shells", "json"), ('open_in "/dev/zero" S, input_line S _', "text"),
                           ('open_in "pipe" S, eof S', "text"), ('open_out "pipe" _', "text"),
                           (f'open_in "pipe" _, {flood}', "text")]:
            process = self.start(goal, "--timeout", "0.2", "--max-memory", "64G", "--format", form)
            self.assertEqual(process.wait(120), 3, goal)
            self.assertIn("(--timeout 0.2) was reached", process.communicate(timeout=120)[1], goal)

    def test_compare_waits_no_longer(self):
        with subprocess.Popen([LAMPREY, "compare", os.devnull, "-q", "eof std_in", "--timeout", "0.05"], text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            self.assertEqual(process.wait(120), 3)
            self.assertEqual(process.stdout.read().count("stopped: the time limit"), 10)

    def test_a_named_pipe_waits_for_its_writer(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start('open_in "pipe" _S, output std_err "ready\\n", input_line _S L')
        process.stderr.readline()
        time.sleep(0.1)
        (self.folder / "pipe").write_text("late")
        self.assertEqual(process.stdout.read(), 'L = "late"\n')


class Descriptors(TestWithProgram):
    def test_a_file_never_takes_the_place_of_a_closed_stream(self):
        for closed, stream in [(1, "std_out"), (2, "std_err")]:
            done = self.solve(f'open_out "log" S, output S "mine", output {stream} "stray", flush {stream}',
                              preexec_fn=lambda: os.close(closed))
            self.assertEqual((done.returncode, (self.folder / "log").read_text()), (3, "mine"))

    def test_a_command_inherits_no_file(self):
        done = self.solve('open_out "log" _, open_in "test.mod" _, system "ls -l /proc/$$/fd" 0')
        self.assertIn(" 2 -> ", done.stdout)
        self.assertNotRegex(done.stdout, "log|test.mod")

    def test_a_zero_byte_is_refused_and_runs_nothing(self):
        for goal in ['system "touch made\\000 more" _', 'getenv "PATH\\000x" _']:
            self.assertIn("needs a string without a zero byte", self.solve(goal).stderr)
        self.assertFalse((self.folder / "made").exists())

    def test_a_command_gives_its_wait_status(self):
        self.assertEqual(self.solve('system "echo a; exit 3" N').stdout, "a\nN = 768\n")


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space")
class SystemLimits(TestWithProgram):
    def test_reserved_address_space_is_no_data(self):
        for size in (2_100_000, 20_000):
            self.assertEqual(self.solve("true", preexec_fn=limited(DATA=size)).stdout, "yes\n")

    def test_the_message_names_the_limit_that_was_hit(self):
        for goal in ("grow", "hoard []"):
            for limits, flags, named in [({"DATA": 200_000}, [], "(ulimit -d 200000)"),
                                         ({"AS": 300_000}, [], "(ulimit -v 300000)"),
                                         ({"DATA": 200_000}, ["--max-memory", "32M"], "(--max-memory 32M)")]:
                done = self.solve(goal, "-q", "X = 1", *flags, preexec_fn=limited(**limits))
                self.assertEqual((done.returncode, done.stdout), (3, "X = 1\n"))
                self.assertIn(named, done.stderr)

    @unittest.skipIf(resource.getrlimit(resource.RLIMIT_STACK)[1] != -1, "the stack cannot be made unlimited")
    def test_an_unlimited_stack_is_not_trusted(self):
        term = "(s " * 200_000 + "z" + ")" * 200_000
        self.program(f"kind i type. type z i. type s i -> i. type p i -> o. p {term}.")
        for size in (60_000, 200_000):
            done = self.solve("p _", preexec_fn=limited(STACK=None, AS=size))
            self.assertIn((done.returncode, f"ulimit -v {size}" in done.stderr), [(0, False), (3, True)])


class Sandbox(TestWithFolder):
    def setUp(self):
        super().setUp()
        for name in ("inside/below", "outside"):
            (self.folder / name).mkdir(parents=True)
        self.program("type secret o. secret.", "outside/part.mod")
        self.program("type main o. main.", "inside/below/own.mod")

    def check(self, text, *flags, **options):
        return lamprey("check", self.program(text, "inside/top.mod"), *flags, **options)

    def test_modules_come_only_from_the_program_and_the_named_folders(self):
        outside = self.folder / "outside"
        (self.folder / "inside/link").symlink_to(outside)
        for name in (f"{outside}/part", "link/part", f"{outside}/absent"):
            done = self.check(f"accumulate {name}.", "--sandbox")
            self.assertEqual(done.returncode, 2)
            self.assertIn("--sandbox does not allow reading", done.stderr)
        self.assertEqual(self.check(f"accumulate {outside}/part.").returncode, 0)
        self.assertEqual(self.check("accumulate below/own.", "--sandbox").returncode, 0)
        self.assertEqual(self.check("accumulate part.", "--sandbox", "-I", outside).returncode, 0)
        with_path = {**os.environ, "TJPATH": outside}
        self.assertEqual(self.check("import link/part.", "--sandbox", env=with_path).returncode, 0)

    def test_a_signature_that_is_a_link_is_not_quoted(self):
        Path(self.folder, "inside/top.sig").symlink_to(self.folder / "outside/part.mod")
        done = self.check("", "--sandbox")
        self.assertIn("--sandbox does not allow reading", done.stderr)
        self.assertNotIn("secret", done.stderr)


if __name__ == "__main__":
    unittest.main()
