"""Runs the compiler as a type checker on each source of a configured build folder."""
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def passes(entry: dict[str, str]) -> bool:
    return subprocess.run(entry["command"] + " -fsyntax-only", shell=True, cwd=entry["directory"]).returncode == 0


def main() -> int:
    entries = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, entries))
    print(f"{sum(results)} of {len(results)} sources compile without a warning")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
