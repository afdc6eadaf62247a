"""What the tests of the command share."""
import json
import os
import pty
import select
import subprocess
import tempfile
import termios
import time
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


class Terminal:
    def __init__(self, *arguments, cwd=".", **environment):
        self.pid, self.fd = pty.fork()
        if self.pid == 0:
            os.chdir(cwd)
            inherited = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
            os.execve(LAMPREY, [LAMPREY, *map(str, arguments)], {**inherited, "TERM": "xterm", **environment})
        self.unread = ""

    def expect(self, text):
        """Returns all up to and including the text."""
        while text not in self.unread:
            if not select.select([self.fd], [], [], 30)[0]:
                raise AssertionError(f"no {text!r} in {self.unread!r}")
            self.unread += os.read(self.fd, 4096).decode(errors="replace")
        before, _, self.unread = self.unread.partition(text)
        return before + text

    def send(self, keys):
        os.write(self.fd, keys.encode())

    def enter(self, keys, prompt="?- "):
        """Waits until the editor has the terminal, since a control key means something else before."""
        self.expect(prompt)
        while termios.tcgetattr(self.fd)[3] & termios.ICANON:
            time.sleep(0.01)
        self.send(keys)

    def leave(self):
        self.enter("\x04")
        return self.wait()

    def wait(self):
        status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        self.echoes = bool(termios.tcgetattr(self.fd)[3] & termios.ECHO)
        os.close(self.fd)
        return status


class TestWithFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def program(self, text, name="test.mod"):
        (self.folder / name).write_text(text)
        return self.folder / name
