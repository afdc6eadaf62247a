"""Two ways to run a lamprey command: in a process of its own, or in one that stays for the next."""
import json
import os
import select
import subprocess
import tempfile
from dataclasses import dataclass

TIMEOUT = 300


@dataclass
class Done:
    """`status` is None if the command did not end."""
    status: int | None
    stdout: str
    stderr: str


class Fresh:
    def __init__(self, lamprey):
        self.lamprey = lamprey

    def run(self, arguments, cwd):
        try:
            done = subprocess.run([self.lamprey, *arguments], cwd=cwd, capture_output=True, timeout=TIMEOUT,
                                  stdin=subprocess.DEVNULL, text=True, errors="replace")
        except subprocess.TimeoutExpired:
            return Done(None, "", f"no end in {TIMEOUT} s")
        return Done(done.returncode, done.stdout, done.stderr)

    def close(self):
        return None


class Resident:
    """Speaks to tests/support/resident.cpp. After a crash it starts another."""

    def __init__(self, program):
        self.program = program
        self.start()

    def start(self):
        self.outputs = [tempfile.TemporaryFile("a+", errors="replace") for _ in range(2)]
        (asked, ask), (hear, answered) = os.pipe(), os.pipe()
        self.process = subprocess.Popen([self.program, f"/dev/fd/{asked}", f"/dev/fd/{answered}"],
                                        pass_fds=[asked, answered], stdin=subprocess.DEVNULL,
                                        stdout=self.outputs[0], stderr=self.outputs[1])
        os.close(asked)
        os.close(answered)
        self.requests, self.replies = open(ask, "w"), open(hear)

    def take_outputs(self):
        texts = []
        for output in self.outputs:
            output.seek(0)
            texts.append(output.read())
            output.seek(0)
            output.truncate()
        return texts

    def run(self, arguments, cwd):
        print(json.dumps([cwd, *arguments]), file=self.requests, flush=True)
        reply = self.replies.readline() if select.select([self.replies], [], [], TIMEOUT)[0] else None
        if reply:
            return Done(int(reply), *self.take_outputs())
        if reply is None:
            self.process.kill()
        fault = self.close() or "the process ended"
        self.start()
        return Done(None, "", f"no end in {TIMEOUT} s" if reply is None else fault)

    def close(self):
        """What went wrong, if anything. Leaks show only now."""
        self.requests.close()
        status = self.process.wait()
        stderr = self.take_outputs()[1]
        for file in [self.replies, *self.outputs]:
            file.close()
        return f"{stderr}\nexit status {status}" if status else None
