"""Installs the build, and uses the command and the library from there."""
import os
import re
import shutil
import subprocess
import unittest

from common import ROOT, TestWithFolder

BUILD = os.environ.get("LAMPREY_BUILD", ROOT / "build")
SANITIZE = os.environ.get("LAMPREY_SANITIZE")


class Installed(TestWithFolder):
    def run_command(self, *command):
        done = subprocess.run(list(map(str, command)), cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_command_and_library(self):
        prefix = self.folder / "prefix"
        self.run_command("cmake", "--install", BUILD, "--prefix", prefix)
        self.assertIn("settings agree", self.run_command(prefix / "bin/lamprey", "study", "hilbert").replace("\n", " "))
        for name in ["share/man/man1/lamprey.1", "share/bash-completion/completions/lamprey"]:
            self.assertTrue((prefix / name).is_file(), name)
        if shutil.which("dpkg-query") and not SANITIZE:
            notices = prefix / "share/doc/lamprey/notices"
            self.assertIn("Regents of the University of California", (notices / "libedit-dev.txt").read_text())
            self.assertTrue((notices / "libfmt-dev.txt").is_file())

        self.run_command("cmake", "-S", ROOT / "tests/consumer", "-B", "consumer", f"-DCMAKE_PREFIX_PATH={prefix}",
                         "-DCMAKE_CXX_FLAGS=" + (f"-fsanitize={SANITIZE}" if SANITIZE else ""))
        self.run_command("cmake", "--build", "consumer")
        lines = self.run_command(self.folder / "consumer/consumer").splitlines()
        self.assertEqual(lines[:2], [f"{name}: 36 and 49, with suspensions" for name in ("combined", "impatient")])
        self.assertRegex("\n".join(lines), r"(?s)adaptive +impatient\n.*impatient +\d+ +\d+%.*All 12 settings agree")
        if not SANITIZE:
            self.check_the_example_strategy(prefix)

    def check_the_example_strategy(self, prefix):
        shutil.copytree(ROOT / "examples/strategy", self.folder / "strategy")
        self.run_command("cmake", "-S", "strategy", "-B", "skeleton", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.run_command("cmake", "--build", "skeleton")
        compare = self.folder / "skeleton/compare_skeleton"
        page = (ROOT / "docs/your-strategy.md").read_text()
        shown = re.search(r"^```\n( +implicit.*?)^```", page, re.S | re.M).group(1)
        self.assertIn(shown, self.run_command(compare, ROOT / "programs/examples/lets.mod", "run 400"))
        self.assertIn("All 12 settings agree", self.run_command(compare, ROOT / "programs/hilbert.mod", "main"))
        source = re.sub(r" *//.*\n", "", (ROOT / "examples/strategy/skeleton.hpp").read_text())
        self.assertIn(source[source.index("class Skeleton"):], page)

    @unittest.skipIf(SANITIZE, "it builds nothing")
    def test_the_library_configures_without_the_command(self):
        self.run_command("cmake", "-S", ROOT, "-B", "library", "-DLAMPREY_BUILD_CLI=OFF")
        self.assertNotIn("/cli/", (self.folder / "library/compile_commands.json").read_text())


if __name__ == "__main__":
    unittest.main()
