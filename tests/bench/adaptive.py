"""Holds `adaptive` against the best of the other strategies, and prints its tables for docs/study.md.

It runs the workloads, the higher-order benchmarks and the thesis's own programs, with annotations on.
A time is the least of several runs of the query, in which the strategies take turns.
"""
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from originals import LAMPREY, PROGRAMS, ROOT, STRATEGIES, RunFailed, copied, print_table, read_checkouts

RUNS = 15
WORKLOADS = ["compiler", "typeinf", "hilbert", "funtrans", "ski", "church"]
BENCHMARKS = [f"bench/{name}" for name in ["church", "cps", "mapfold", "miniml", "normalise", "prover", "typeof"]]
# The half on which the strategy's constants were settled.
SEEN = {"compiler", "funtrans", "church", "bench/cps", "bench/mapfold", "bench/normalise", "bench/typeof",
        "Typeinf", "Hilbert", "SKI"}


@dataclass
class Figures:
    cells: int
    scratch: int
    seconds: float


Measured = dict[str, Figures]


def run(file: Path, goal: str, strategy: str) -> Figures:
    done = subprocess.run([LAMPREY, "run", file.name, "-q", goal, "--strategy", strategy, "--stats", "--format=json"],
                          cwd=file.parent, input="", capture_output=True, text=True, errors="replace")
    if done.returncode > 1 or done.returncode < 0:
        raise RunFailed(f"{file.name} under {strategy}: status {done.returncode}\n{done.stderr}".rstrip())
    stats = json.loads(done.stdout)["stats"]
    return Figures(stats["reducer"]["cells"], stats["reducer"]["scratch_cells"], stats["seconds"])


def measure(file: Path, goal: str) -> Measured:
    names = [*STRATEGIES, "adaptive"]
    rounds = [{name: run(file, goal, name) for name in names} for _ in range(RUNS)]
    return {name: min((figures[name] for figures in rounds), key=lambda f: f.seconds) for name in names}


def leanest(measured: Measured) -> str:
    return min(STRATEGIES, key=lambda name: measured[name].cells)


def row(program: str, measured: Measured) -> list[str]:
    ours, least = measured["adaptive"], measured[leanest(measured)].cells
    fastest = min(measured[name].seconds for name in STRATEGIES)
    return [f"`{program}`", f"{ours.cells:,}", f"{ours.scratch:,}",
            f"{ours.cells / least:.2f} (`{leanest(measured)}`)" if least else "-", f"{ours.seconds / fastest:.2f}"]


def mean_row(label: str, group: list[Measured]) -> list[str]:
    counted = [measured for measured in group if all(figures.cells for figures in measured.values())]
    means = (statistics.geometric_mean(measured[name].cells / measured["adaptive"].cells for measured in counted)
             for name in STRATEGIES)
    return [label, *(f"{mean:.2f}" for mean in means)]


def print_report(results: dict[str, Measured]) -> None:
    halves = {"settled on": {name: measured for name, measured in results.items() if name in SEEN},
              "held out": {name: measured for name, measured in results.items() if name not in SEEN}}
    print_table("`adaptive`, as ratios to the leanest and to the fastest of the others.",
                ["program", "cells", "scratch cells", "cells ÷ leanest", "time ÷ fastest"],
                [line for label, half in halves.items()
                 for line in [[f"**{label}**", "", "", "", ""], *(row(*entry) for entry in half.items())]])
    print_table("Cells of each other strategy ÷ those of `adaptive`: the geometric mean over the programs that reduce.",
                ["programs", *STRATEGIES],
                [mean_row(label, list(half.values())) for label, half in halves.items()])


def main() -> int:
    checkouts = read_checkouts("./dev adaptive", __doc__)
    try:
        results = {name: measure(ROOT / f"programs/{name}.mod", "main") for name in WORKLOADS + BENCHMARKS}
        for program in PROGRAMS:
            with copied(program, checkouts) as file:
                results[program.name] = measure(file, program.goal)
    except (RunFailed, OSError) as error:
        print(f"./dev adaptive: {error}", file=sys.stderr)
        return 1
    print_report(results)
    return 0


if __name__ == "__main__":
    sys.exit(main())
