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
    """Times move the columns of a table."""
    return " ".join(TIME.sub(" TIME", output).split()) if TIME.search(output) else output


def completed(*words):
    script = ('source cli/completion.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lamprey "$1"; '
              'echo "${COMPREPLY[@]}"')
    return subprocess.run(["bash", "-c", script, "bash", *words], cwd=ROOT, capture_output=True, text=True,
                          env={**os.environ, "HOME": os.path.dirname(LAMPREY)}).stdout.split()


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
        def named(text):
            return set(re.findall(r"--[a-z-]+", text.replace("\\-", "-")))
        for command in ["run", "check", "repl", "compare", "study", "reduce", "disasm"]:
            flags = named(lamprey(command, "--help").stdout)
            self.assertEqual(flags - named((ROOT / "docs/cli.md").read_text()), set())
            self.assertEqual(flags - named(lamprey("--man").stdout), set())
            self.assertEqual(set(completed(LAMPREY, command, "--")), flags)

    def test_completion(self):
        self.assertEqual(completed(LAMPREY, "run", "--strategy", "=", "ex"), ["explicit"])
        self.assertEqual(completed(LAMPREY, "run", "--strategy=ex"), ["--strategy=explicit"])
        self.assertEqual(completed(LAMPREY, "run", "--annotations", "="), ["on", "off"])
        self.assertEqual(completed("~/lamprey", "--strategy", "e"), ["explicit", "eager"])
        self.assertEqual(completed(LAMPREY, "compare", "--conditions", "read-atoms,h"), ["read-atoms,huet-only"])
        self.assertEqual(completed(LAMPREY, "study", "c"), ["compiler", "church"])
        self.assertEqual(completed(LAMPREY, "run", "--stats", "programs/sk"), ["programs/ski.mod"])
        self.assertEqual(completed(LAMPREY, "run", "-q", ""), [])


if __name__ == "__main__":
    unittest.main()
