"""What the tests of the command share."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAMPREY = os.path.abspath(os.environ.get("LAMPREY", ROOT / "build/lamprey"))
SANITIZED = bool(os.environ.get("LAMPREY_SANITIZE"))
LISTS = str(ROOT / "programs/examples/lists.mod")


def lamprey(*arguments, **options):
    options.setdefault("input", "")
    return subprocess.run([LAMPREY, *map(str, arguments)], capture_output=True, text=True, timeout=1200, **options)


def lamprey_json(*arguments, **options):
    return json.loads(lamprey(*arguments, "--format", "json", **options).stdout)


class TestWithFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def program(self, text, name="test.mod"):
        (self.folder / name).write_text(text)
        return self.folder / name
