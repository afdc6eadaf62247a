"""Checks the playground's engine against tests/cases, through the requests that the page makes.

Each query runs under every strategy, and once more with the heap verified under the thesis's conditions.
"""
import argparse
import itertools
import json
import re
import subprocess
import sys
from pathlib import Path

from answers import Answer, Outcome
from run_cases import outcome_fault, read_case

CASES = Path(__file__).parent.parent / "cases"
# Queries that call these need an operating system.
NEEDS_SYSTEM = re.compile(r"\b(system|getenv)\b")
DEFAULTS = {"strategy": "combined", "annotations": True, "unify": "huet", "maxMemory": 512 << 20}
STRESSED = {"annotations": False, "conditions": "thesis", "gcStress": True}


class Engine:
    def __init__(self, folder):
        self.process = subprocess.Popen(["node", folder / "tests/bridge.mjs", folder / "engine.wasm"],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")

    def perform(self, **request):
        """How it ended, and its events."""
        print(json.dumps(request), file=self.process.stdin, flush=True)
        batch = json.loads(self.process.stdout.readline())
        return batch["ending"], batch["events"]

    def load(self, folder, module, options):
        return self.perform(command="load", files=files_for(folder, module), main=module, input="",
                            options=DEFAULTS | options)


def files_for(folder, module):
    """The module, and those of its neighbours whose stem it mentions, however indirectly."""
    texts = {path.name: path.read_bytes().decode("utf-8", "replace") for path in folder.iterdir()
             if path.is_file() and path.suffix != ".answers"}
    names = [module]
    for name in names:
        names += [other for other in texts if other not in names and Path(other).stem in name + texts[name]]
    return [{"name": name, "text": texts[name]} for name in names]


def options_of(flags):
    parser = argparse.ArgumentParser(argument_default=argparse.SUPPRESS)
    parser.add_argument("--unify")
    parser.add_argument("--strategy")
    parser.add_argument("--annotations", type=lambda word: word == "on")
    parser.add_argument("--conditions")
    parser.add_argument("--huet-depth", dest="huetDepth", type=int)
    parser.add_argument("--max-memory", dest="maxMemory", type=lambda size: int(size.removesuffix("M")) << 20)
    parser.add_argument("--timeout", type=float)
    parser.add_argument("--sandbox", action="store_true")
    parser.add_argument("-D", dest="defined", action="append")
    return vars(parser.parse_args(flags))


def texts_of(events, kind):
    return [event["text"] for event in events if event["type"] == kind and not event.get("isError")]


def errors_in(events):
    return [f"{event['place']}: error: {event['text']}\n{event['detail']}" for event in events
            if event.get("severity") == "error"]


def read_answer(text):
    bindings, _, pairs = text.partition("suspended goals:\n")[0].partition("unsolved pairs:\n")
    return Answer(dict(re.findall(r"^(\S+) = (.*)$", bindings, re.M)), len(re.findall("^  ", pairs, re.M)))


def query_fault(engine, query):
    ending, events = engine.perform(command="run", goal=query.text, mostAnswers=query.limit or len(query.answers) + 1)
    errors = errors_in(events)
    has_run = any(event["type"] == "meter" for event in events)
    if ending == "crashed" or has_run == (query.status == "refused"):
        return f"expected {query.status}, but it {'ran' if has_run else 'did not run'}: {errors}"
    answers = [read_answer(text) for text in texts_of(events, "answer")]
    status = "error" if ending == "failed" else "yes" if answers else "no"
    return outcome_fault(query, Outcome(status, answers, "".join(texts_of(events, "output")), "".join(errors)),
                         "".join(errors))


def case_faults(engine, path, strategies):
    """A fault or None for each check."""
    module, rejected, queries = read_case(path)
    if rejected is not None:
        ending, events = engine.load(path.parent, module, {})
        pattern = rf"{re.escape(rejected[0])}:\d+: error: .*{re.escape(rejected[1])}"
        is_right = ending == "failed" and any(re.match(pattern, error) for error in errors_in(events))
        yield None if is_right else f"expected {rejected}, got {errors_in(events)}"
    variants = [{}] if path.parent.name == "scale" else [*({"strategy": name} for name in strategies), STRESSED]
    queries = [query for query in queries if "--sandbox" in query.flags or not NEEDS_SYSTEM.search(query.text)]
    for variant in variants:
        for flags, batch in itertools.groupby(queries, lambda query: query.flags):
            ending, events = engine.load(path.parent, module, variant | options_of(flags))
            for query in batch:
                fault = query_fault(engine, query) if ending == "done" else f"not loaded: {errors_in(events)}"
                yield fault and f"?- {query.text}  {variant}\n    {fault}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="build/playground")
    parser.add_argument("cases", nargs="*", type=Path, default=sorted(CASES.rglob("*.answers")))
    args = parser.parse_args()
    engine = Engine(args.folder)
    strategies = engine.perform(command="about")[1][0]["strategies"]
    passed = failed = 0
    for path in args.cases:
        for fault in case_faults(engine, path, strategies):
            if fault:
                print(f"FAIL {path.parent.name}/{path.name}: {fault}", flush=True)
            passed, failed = passed + (not fault), failed + bool(fault)
    engine.process.communicate()
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
