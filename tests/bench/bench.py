"""Times `main` of each benchmark under lamprey, and under each peer that is on PATH, in one run.

The peers are Teyjus (tjcc, tjlink, tjsim), Elpi (elpi, elpi3) and, where a benchmark has a .pl twin,
SWI-Prolog (swipl). A figure is the median CPU time of the whole process. lamprey's includes
compiling the source; Teyjus's does not.
"""
import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAMBDA_PEERS = ["teyjus", "elpi", "elpi3"]

Command = list[str]
Samples = dict[str, list[float]]


def cpu_seconds(command: Command, folder: str) -> float | None:
    """None if the command fails."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        subprocess.run(command, cwd=folder, input=b"", capture_output=True, timeout=300, check=True)
    except subprocess.SubprocessError:
        return None
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return max(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, 1e-3)


def peer_commands(program: Path, folder: str) -> dict[str, Command]:
    found = {}
    name = program.stem
    if program.suffix == ".mod" and all(map(shutil.which, ["tjcc", "tjlink", "tjsim"])):
        for tool in ["tjcc", "tjlink"]:
            cpu_seconds([tool, name], folder)
        found["teyjus"] = ["tjsim", name, "-b", "-e", "1", "-m", "1", "-s", "main."]
    for elpi in filter(shutil.which, ["elpi", "elpi3"]):
        usage = subprocess.run([elpi, "-help"], capture_output=True, text=True)
        found[elpi] = [elpi, *(["-no-tc"] if "-no-tc" in usage.stdout + usage.stderr else []), "-test", program.name]
    if shutil.which("swipl") and Path(folder, f"{name}.pl").exists():
        found["swipl"] = ["swipl", "-O", "-g", "main", "-t", "halt", f"{name}.pl"]
    return found


def strategy_commands(run: Command, folder: str) -> dict[str, Command]:
    listing = subprocess.run([run[0], "compare", os.devnull, "-q", "true", "--format", "json"],
                             cwd=folder, capture_output=True, check=True)
    names = [entry["strategy"] for entry in json.loads(listing.stdout)["runs"]]
    return {name: [*run, "--strategy", name] for name in names}


def measure(commands: dict[str, Command], folder: str, runs: int) -> Samples:
    """The commands take turns, so that a slow spell of the machine falls on all. One that fails has no samples."""
    rounds = [{who: cpu_seconds(command, folder) for who, command in commands.items()} for _ in range(runs)]
    complete = {who: [time for times in rounds if (time := times[who]) is not None] for who in commands}
    return {who: times if len(times) == runs else [] for who, times in complete.items()}


def cell(times: list[float] | None) -> str:
    if not times:
        return "-" if times is None else "failed"
    median = statistics.median(times)
    spread = (max(times) - min(times)) / 2 / median
    return f"{median:.3f}" + (f" ±{spread:.0%}" if len(times) > 1 else "")


def speed_up(samples: Samples) -> float | None:
    peers = [statistics.median(samples[peer]) for peer in LAMBDA_PEERS if samples.get(peer)]
    return min(peers) / statistics.median(samples["lamprey"]) if peers and samples["lamprey"] else None


def programs_in(folder: Path) -> dict[str, Path]:
    return {path.stem: path for pattern in ["*.elpi", "*.mod"] for path in sorted(folder.glob(pattern))}


def print_table(programs: dict[str, Path], args: argparse.Namespace) -> bool:
    """Returns whether lamprey failed on any."""
    columns: list[str] = []
    ratios = {}
    failed = False
    for name, program in programs.items():
        with tempfile.TemporaryDirectory() as folder:
            for source in program.parent.glob(f"{name}.*"):
                shutil.copyfile(source, Path(folder, source.name))
            run = [os.path.abspath(os.environ.get("LAMPREY", ROOT / "build/lamprey")), "run", program.name]
            ours = strategy_commands(run, folder) if args.strategies else {"lamprey": run}
            peers = {} if args.strategies else peer_commands(program, folder)
            samples = measure(ours | peers, folder, args.runs)
        if not columns:
            columns = list(ours) if args.strategies else ["lamprey", *LAMBDA_PEERS, "swipl"]
            print(f"{'CPU seconds':12}" + "".join(f"{column:>14}" for column in columns))
        failed = failed or not all(samples[who] for who in ours)
        if not args.strategies and (ratio := speed_up(samples)):
            ratios[name] = ratio
        print(f"{name:12}" + "".join(f"{cell(samples.get(column)):>14}" for column in columns)
              + (f"{ratios[name]:8.1f}x" if name in ratios else ""), flush=True)
    if ratios:
        worst = min(ratios, key=lambda name: ratios[name])
        print(f"speed-up over the fastest λProlog peer: geometric mean "
              f"{statistics.geometric_mean(ratios.values()):.1f}x, lowest {ratios[worst]:.1f}x ({worst})")
    return failed


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help="the benchmarks to run (default: all in the folder)")
    parser.add_argument("--folder", type=Path,
                        help="where the .mod or .elpi files are (default: programs/bench and programs/bench/elpi)")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--strategies", action="store_true", help="time lamprey's strategies, and no peer")
    args = parser.parse_args()
    folders = [args.folder] if args.folder else [ROOT / "programs/bench", ROOT / "programs/bench/elpi"]
    tables = [programs_in(folder) for folder in folders]
    known = [name for programs in tables for name in programs]
    if not known:
        parser.error(f"{args.folder} holds no .mod or .elpi file")
    if args.runs < 1 or set(args.names) - set(known):
        parser.error(f"--runs is at least 1, and the benchmarks are {', '.join(known)}")
    failed = False
    for programs in tables:
        failed |= print_table({name: programs[name] for name in args.names or programs if name in programs}, args)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
