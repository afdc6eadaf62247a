"""Runs each `$` line of the `console` blocks in the README and docs/, and compares its output.

A time stands for any time.
"""
import os
import re
import subprocess
import unittest

from common import LAMPREY, ROOT, lamprey

TIME = re.compile(r" *\d+\.\d+ m?s\b")


def transcripts(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.S | re.M):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, output = entry.partition("\n")
            yield command, output


def timeless(output):
    return re.sub(" +time ", " time ", TIME.sub(" TIME", output))


class Manual(unittest.TestCase):
    def test_commands_give_the_output_shown(self):
        environment = {**os.environ, "PATH": os.path.dirname(LAMPREY) + os.pathsep + os.environ["PATH"]}
        shown = [entry for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] for entry in transcripts(page)]
        self.assertGreater(len(shown), 15)
        for command, output in shown:
            with self.subTest(command):
                # ./dev hands these commands to the binary, which is already built.
                done = subprocess.run(command.replace("./dev ", "lamprey "), shell=True, cwd=ROOT, env=environment,
                                      input="", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
                self.assertEqual(timeless(done.stdout), timeless(output))

    def test_every_flag_is_documented_and_completed(self):
        commands = ["run", "check", "repl", "compare", "study", "reduce", "disasm"]
        flags = {flag for command in commands for flag in re.findall(r"--[a-z-]+", lamprey(command, "--help").stdout)}
        for name in ["docs/cli.md", "docs/lamprey.1", "cli/completion.bash"]:
            named = set(re.findall(r"--[a-z-]+", (ROOT / name).read_text().replace("\\-", "-")))
            self.assertEqual(flags - named, set(), name)


if __name__ == "__main__":
    unittest.main()
