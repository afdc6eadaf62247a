"""Runs small random programs in lamprey and in a real Elpi 3, and shows those whose output differs.

They mix modes, wildcards, cuts, spills, `pi` and `=>`. Each predicate calls only those before it, so all end.
"""
import argparse
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PREDICATES = 3
# Elpi takes longer to start than to run one of them.
BATCH = 25
# For one batch. Elpi loops on a few programs.
SECONDS = 4
PREAMBLE = r"""kind tm type.
type a, b tm.
type f tm -> tm.
type g tm -> tm -> tm.
type lam (tm -> tm) -> tm.

% The two systems number unbound variables differently, so all are written alike.
pred text i:int, i:tm, o:string.
pred called i:tm, o:string.
text _ X "?" :- var X, !.
text _ X S :- name X, !, if (called X S) true (S = "c").
text _ a "a".
text _ b "b".
text N (f X) S :- text N X T, S is "f(" ^ T ^ ")".
text N (g X Y) S :- text N X T, text N Y U, S is "g(" ^ T ^ "," ^ U ^ ")".
text N (lam F) S :- M is N + 1, V is int_to_string N, (pi x\ called x V => text M (F x) T), S is "lam(" ^ T ^ ")".

pred twice i:prop.
twice G :- G, G.
"""


@dataclass(frozen=True)
class Scope:
    """What a term or a goal may mention."""
    predicates: int
    variables: tuple[str, ...] = ("X", "Y", "Z")
    names: tuple[str, ...] = ()
    has_spills: bool = True

    def with_name(self) -> "Scope":
        return replace(self, names=(*self.names, f"x{len(self.names)}"))


class Generator:
    """A call's first argument is always 0, since what a wildcard there matches depends on Elpi's index."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.modes = [self.random.choices("io", k=2) for _ in range(PREDICATES)]

    def term(self, scope: Scope, depth: int = 2) -> str:
        leaves = ["a", "b", "_", "_", *scope.variables, *scope.variables, *scope.names, *scope.names]
        kind = self.random.choice(["leaf"] * 6 + ["f", "f", "g", "g", "lam", "spill"]) if depth else "leaf"
        if kind == "f":
            return f"(f {self.term(scope, depth - 1)})"
        if kind == "g":
            return f"(g {self.term(scope, depth - 1)} {self.term(scope, depth - 1)})"
        if kind == "lam":
            inner = replace(scope.with_name(), has_spills=False)
            return f"(lam {inner.names[-1]}\\ {self.term(inner, depth - 1)})"
        if kind == "spill" and scope.has_spills and scope.predicates:
            return f"{{p{self.random.randrange(scope.predicates)} 0 {self.term(scope, depth - 1)}}}"
        return self.random.choice(leaves)

    def pattern(self, scope: Scope, mode: str) -> str:
        term = self.term(replace(scope, has_spills=False))
        # `as` in an output is a known difference: see docs/elpi.md.
        kind = self.random.randrange(12) if mode == "i" else None
        if kind == 0:
            return "uvar"
        return f"({term} as Z)" if kind == 1 and term.startswith("(") and "Z" not in term else term

    def call(self, scope: Scope) -> str:
        if not scope.predicates:
            return f"{self.term(scope)} = {self.term(scope)}"
        return f"p{self.random.randrange(scope.predicates)} 0 {self.term(scope)} {self.term(scope)}"

    def goal(self, scope: Scope, depth: int = 2) -> str:
        def inner(within: Scope = scope) -> str:
            return f"({self.goals(within, depth - 1)})"

        simple = ["call"] * 5 + ["=", "=", "!", "var", "mem"]
        nested = ["pi", "pi", "=>", "=>", ";", "not", "if", "twice", "forall"]
        kind = self.random.choice(simple + nested if depth else simple)
        named = scope.with_name()
        makers: dict[str, Callable[[], str]] = {
            "call": lambda: self.call(scope),
            "=": lambda: f"{self.random.choice(scope.variables)} = {self.term(scope)}",
            "!": lambda: "!",
            "var": lambda: f"var {self.random.choice(scope.variables)}",
            "mem": lambda: f"std.mem! [{self.term(scope)}, {self.term(scope)}] {self.term(scope)}",
            "pi": lambda: f"(pi {named.names[-1]}\\ {inner(named)})",
            "=>": lambda: f"(({self.clause(self.random.randrange(max(scope.predicates, 1)), scope, 0)}) => {inner()})",
            ";": lambda: f"({inner()} ; {inner()})",
            "not": lambda: f"not {inner()}",
            "if": lambda: f"if {inner()} {inner()} {inner()}",
            "twice": lambda: f"twice {inner()}",
            "forall": lambda: f"std.forall [a, {self.term(scope)}] ({named.names[-1]}\\ {self.call(named)})",
        }
        return makers[kind]()

    def goals(self, scope: Scope, depth: int) -> str:
        return ", ".join(self.goal(scope, depth) for _ in range(self.random.choice([1, 1, 2])))

    def clause(self, predicate: int, scope: Scope, depth: int) -> str:
        head = " ".join([f"p{predicate} 0", *(self.pattern(scope, mode) for mode in self.modes[predicate])])
        if self.random.randrange(2):
            return head
        return f"{head} :- {self.goals(replace(scope, predicates=predicate), depth)}"

    def program(self) -> str:
        lines = []
        for number, modes in enumerate(self.modes):
            lines.append(f"pred p{number} i:int, {modes[0]}:tm, {modes[1]}:tm.")
            lines += [self.clause(number, Scope(number), 1) + "." for _ in range(self.random.randint(2, 3))]
        for number in range(3):
            lines.append(f"pred q{number} o:tm, o:tm.\nq{number} X Y :- {self.goals(Scope(PREDICATES), 2)}.")
        shown = "print {text 0 X} {text 0 Y}, fail"
        return "\n".join([*lines, "pred run.", *(f'run :- print "q", q{n} X Y, {shown}.' for n in range(3)), "run."])


def source_of(seeds: range) -> str:
    programs = "".join(f"namespace n{seed} {{\n{Generator(seed).program()}\n}}\n" for seed in seeds)
    goals = ", ".join(f'print "seed {seed}", n{seed}.run' for seed in seeds)
    return f'{PREAMBLE}{programs}main :- {goals}, print "seed end".\n'


def outputs(command: list[str], seeds: range) -> dict[int, list[str]]:
    """The lines of each program that came to its end."""
    with tempfile.NamedTemporaryFile("w", suffix=".elpi") as file:
        file.write(source_of(seeds))
        file.flush()
        try:
            done = subprocess.run([*command, file.name], capture_output=True, text=True, timeout=SECONDS)
        except subprocess.TimeoutExpired:
            return {}
    parts = [part.splitlines() for part in done.stdout.split("seed ")[1:-1]]
    return {int(lines[0]): lines[1:] for lines in parts}


def all_outputs(command: list[str], seeds: range) -> dict[int, list[str]]:
    """An error ends a whole batch, so the rest of it is run again."""
    found = outputs(command, seeds)
    if len(found) < len(seeds) > 1:
        parts = [seeds[len(found) + 1:]] if found else [seeds[:len(seeds) // 2], seeds[len(seeds) // 2:]]
        for part in filter(None, parts):
            found |= all_outputs(command, part)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elpi", help="the command of Elpi 3")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--show", type=int, metavar="SEED", help="only write that program")
    parser.add_argument("--flags", default="", help="more flags for lamprey")
    args = parser.parse_args()
    if args.show is not None:
        print(source_of(range(args.show, args.show + 1)))
        return 0
    seeds = range(args.first_seed, args.first_seed + args.count)
    agreed, differing = 0, []
    for start in range(0, len(seeds), BATCH):
        batch = seeds[start:start + BATCH]
        ours = all_outputs([str(ROOT / "build/lamprey"), "run", *args.flags.split()], batch)
        for seed, wanted in all_outputs([args.elpi, "-test"], batch).items():
            if ours.get(seed) == wanted:
                agreed += 1
            else:
                differing.append(seed)
                print(f"seed {seed}: Elpi {wanted[:12]}, lamprey {ours.get(seed, ['an error'])[:12]}", flush=True)
    unended = len(seeds) - agreed - len(differing)
    print(f"{agreed} agree, {len(differing)} differ, {unended} do not come to their end in Elpi")
    return int(bool(differing) or not agreed)


if __name__ == "__main__":
    sys.exit(main())
