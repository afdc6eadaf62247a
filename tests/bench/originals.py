"""Runs the six programs that the thesis measured, and prints their tables for docs/study.md.

The programs are not part of lamprey. Five are in the test suite of Teyjus, and Funtrans is in an old
commit of Matita. They run in a temporary folder, so the checkouts stay as they are.

  git clone https://github.com/teyjus/teyjus
  git clone https://github.com/LPCIC/matita && git -C matita checkout bce663ff
"""
import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAMPREY = os.path.abspath(os.environ.get("LAMPREY", ROOT / "build/lamprey"))
SOURCES = {"teyjus": "teyjus/teyjus at commit 5cb5153", "matita": "LPCIC/matita at commit bce663ff"}
TESTS = "source/test/system_tests"
STRATEGIES = ["implicit", "explicit", "combined", "eager"]
RIVALS = ["implicit", "explicit"]
# Each setting adds one condition to the one before it. All three are the thesis's.
CONDITIONS = ["normal-binding", "read-atoms", "huet-only"]
SETTINGS = [CONDITIONS[:count] for count in range(len(CONDITIONS) + 1)]
FACTOR = 2

Counts = dict[str, int]


def modules(names: str) -> list[str]:
    return [f"{name}.{suffix}" for name in names.split() for suffix in ["mod", "sig"]]


@dataclass
class Program:
    name: str
    checkout: str
    folder: str
    files: list[str]  # the first is the one to load
    goal: str
    published: tuple[int, int, int]  # implicit, explicit, combined
    status: str = "yes"  # Typeinf ends by calling `stop`, which gives "no"
    uncomment: bool = False  # most of SKI's compositions stand in a comment


# The counts are the nodes in the thesis's figure "Heap usage for different reduction approaches".
PROGRAMS = [
    Program("Compiler", "teyjus", f"{TESTS}/hocompiler.t",
            [*modules("realsparc absparc kitty bobparser bobcatgram bobabsyn lambdayacc"), "test3.bob"],
            'tigcompile "test3.bob" "out.s"', (2_640_909, 635_851, 134_316)),
    Program("Typeinf", "teyjus", f"{TESTS}/typeinf.t", modules("mlt"),
            "go ; true", (7_142_880, 7_691_000, 1_722_696), status="no"),
    Program("Hilbert", "teyjus", f"{TESTS}/hilbert.t", modules("hilbert"),
            "test _, fail ; true", (170_123, 18_894, 5_642)),
    Program("Funtrans", "matita", "elpi/bench/sources/fun_trans",
            [*modules("fun_trans main utils types terms typing oper_sem poly_types poly_terms poly_typing "
                      "poly_oper_sem let_ext effect_monad part_eval termination trafo cse "
                      "tp_terms tp_let_ext tp_part_eval"),
             *(f"{name}.dat" for name in "bound_rec cse1 effect1 effect2 case_elim elim_pair part_eval1".split())],
            "main", (28_027, 62_277, 24_404)),
    Program("SKI", "teyjus", f"{TESTS}/SKI.t", modules("combos2 randomlams"),
            "test ; true", (98_319, 180_777, 76_779), uncomment=True),
    Program("Church", "teyjus", f"{TESTS}/church.t", modules("church"),
            "test _, fail ; true", (44_797, 137_936, 37_162)),
]


@dataclass
class Result:
    """One setting's counts by strategy, with annotations off."""
    term_nodes: Counts
    nodes: Counts


class RunFailed(Exception):
    pass


@contextmanager
def copied(program: Program, checkouts: dict[str, Path]) -> Iterator[Path]:
    """The program's main file, in a temporary folder with the others."""
    with tempfile.TemporaryDirectory() as folder:
        for name in program.files:
            shutil.copyfile(checkouts[program.checkout] / program.folder / name, Path(folder, name))
        file = Path(folder, program.files[0])
        if program.uncomment:
            file.write_bytes(file.read_bytes().replace(b"/*", b"").replace(b"*/", b""))
        yield file


def compare(program: Program, conditions: list[str], file: Path) -> Result:
    command = [LAMPREY, "compare", file.name, "-q", program.goal, "--timeout", "60", "--format", "json",
               *(["--conditions", ",".join(conditions)] if conditions else [])]
    done = subprocess.run(command, cwd=file.parent, input="", capture_output=True, text=True, errors="replace")
    where = f"{program.name} under {', '.join(conditions) or 'no condition'}"
    try:
        report = json.loads(done.stdout)
        runs = report["runs"]
    except (ValueError, KeyError):
        raise RunFailed(f"{where}: lamprey ended with status {done.returncode}\n"
                        f"{done.stderr or done.stdout}".rstrip()) from None
    for run in runs:
        if run["status"] != program.status:
            raise RunFailed(f"{where}: {run['strategy']} ended with '{run['status']}' {run.get('error', '')}".rstrip())
    if not report["agree"]:
        raise RunFailed(f"{where}: the strategies disagree")
    meters = {run["strategy"]: run["reducer"] for run in runs if not run["annotations"]}
    if "term_nodes" not in meters["combined"]:
        raise RunFailed(f"{LAMPREY} does not count term nodes; build it again")
    return Result({name: meter["term_nodes"] for name, meter in meters.items()},
                  {name: meter["nodes"] for name, meter in meters.items()})


def measure(program: Program, checkouts: dict[str, Path]) -> list[Result]:
    """A result for each of SETTINGS."""
    with copied(program, checkouts) as file:
        return [compare(program, conditions, file) for conditions in SETTINGS]


def published(program: Program) -> Counts:
    return dict(zip(STRATEGIES, program.published))


def ratios(counts: Counts) -> list[float]:
    """Those of RIVALS to combined; none if that made no node."""
    return [counts[name] / counts["combined"] for name in RIVALS if counts["combined"]]


def cell(counts: Counts) -> str:
    return " / ".join(f"{ratio:.2f}" for ratio in ratios(counts)) or "no nodes"


def near(program: Program, result: Result) -> int:
    """How many of the program's ratios are within FACTOR of the published ones."""
    pairs = zip(ratios(result.term_nodes), ratios(published(program)))
    return sum(1 / FACTOR <= ours / theirs <= FACTOR for ours, theirs in pairs)


def print_table(caption: str, header: list[str], rows: list[list[str]]) -> None:
    print(caption + "\n")
    for row in [header, ["---", *["---:"] * (len(header) - 1)], *rows]:
        print(f"| {' | '.join(row)} |")
    print()


def print_report(measured: list[tuple[Program, list[Result]]]) -> None:
    print_table("Term nodes of `implicit` / `explicit`, as ratios to those of `combined`. Annotations are off.",
                ["program", "thesis", "no condition", f"`{CONDITIONS[0]}`",
                 *(f"and `{name}`" for name in CONDITIONS[1:])],
                [[program.name, cell(published(program)), *(cell(result.term_nodes) for result in results)]
                 for program, results in measured])
    print_table("Term nodes under all three conditions, and the two ratios if environment entries count too.",
                ["program", *STRATEGIES, "ratios with entries"],
                [[program.name, *(f"{results[-1].term_nodes[name]:,}" for name in STRATEGIES), cell(results[-1].nodes)]
                 for program, results in measured])
    without, under = (sum(near(program, results[setting]) for program, results in measured) for setting in [0, -1])
    print(f"Of the {len(measured) * len(RIVALS)} ratios in term nodes, {under} are within a factor of {FACTOR} "
          f"of the published ones under the conditions, and {without} without them.")


def read_checkouts(command: str, description: str | None) -> dict[str, Path]:
    """The two checkouts that the command line names. It ends the script if a file is missing from them."""
    parser = argparse.ArgumentParser(prog=command, description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    for name, source in SOURCES.items():
        parser.add_argument(name, metavar=name.upper(), type=Path, help=f"a checkout of {source}")
    checkouts: dict[str, Path] = vars(parser.parse_args())
    for program in PROGRAMS:
        for name in program.files:
            if not (path := checkouts[program.checkout] / program.folder / name).is_file():
                parser.error(f"{path} is missing\nTEYJUS is a checkout of {SOURCES['teyjus']}, "
                             f"and MATITA one of {SOURCES['matita']}")
    return checkouts


def main() -> int:
    checkouts = read_checkouts("./dev originals", __doc__)
    try:
        measured = [(program, measure(program, checkouts)) for program in PROGRAMS]
    except (RunFailed, OSError) as error:
        print(f"./dev originals: {error}", file=sys.stderr)
        return 1
    print_report(measured)
    return 0


if __name__ == "__main__":
    sys.exit(main())
