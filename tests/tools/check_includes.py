"""Checks that each folder includes only from the folders below it, and so does each room of a folder.

It also finds using-declarations that are not used. clang-tidy sees none of those, since it reads a library as one unit.
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# What a folder may include besides itself. "lamprey/" headers are those in a folder's include/.
BELOW: dict[str, set[str]] = {
    "reducer": set(),
    "unify": {"reducer/include"},
    "parser": set(),
    "runtime": {"reducer/include", "unify", "parser"},
    "cli": {"runtime/include", "reducer/include"},
}
# Each includes only from those after it.
ROOMS: dict[str, list[str]] = {
    "runtime": ["api", "machine", "builtins", "compiler", "code", "include"],
    "parser": ["catalogue", "frontend", "modules", "check", "elpi", "teyjus", "syntax", "program", "text",
               "builtins", "operator", "arena", "deep_stack"],
}


def rank_of(header: Path) -> int:
    """A room is a subfolder, or a header and source of one name."""
    folder, room = header.parts[0], header.parts[1].partition(".")[0]
    if room not in ROOMS[folder]:
        sys.exit(f"{header}: give the room '{room}' its place in {Path(__file__).name}")
    return ROOMS[folder].index(room)


def home_of(header: str) -> str:
    for folder in ("reducer/include", "runtime/include"):
        if (ROOT / folder / header).exists():
            return folder
    return header.partition("/")[0]


def unused_names(source: str) -> list[str]:
    code = re.sub(r'''R"(\w*)\(.*?\)\1"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\]|\\.)'|//[^\n]*''', "", source, flags=re.S)
    return [name for name in re.findall(r"^using [\w:]*::(\w+);", code, re.M)
            if not re.search(rf"(?<![\w:.]){name}\b", code)]


def main() -> int:
    faults = [f"{path.relative_to(ROOT)}: {name} is not used" for folder in [*BELOW, "tests"]
              for path in sorted((ROOT / folder).rglob("*.cpp")) for name in unused_names(path.read_text())]
    for folder, below in BELOW.items():
        for path in sorted((ROOT / folder).rglob("*.[ch]pp")):
            text = path.read_text()
            is_public = "include" in path.relative_to(ROOT).parts
            allowed = {"reducer/include", f"{folder}/include"} if is_public else below | {folder, f"{folder}/include"}
            headers = re.findall(r'#include "(.*)"', text)
            wrong = [header for header in headers if home_of(header) not in allowed]
            if folder in ROOMS:
                rank = rank_of(path.relative_to(ROOT))
                wrong += [header for header in headers if home_of(header) == folder and rank_of(Path(header)) < rank]
            if folder != "parser":
                wrong += re.findall(r"#include <(boost/spirit.*)>", text)
            faults += [f"{path.relative_to(ROOT)}: must not include {header}" for header in wrong]
    print("\n".join(faults) or "the includes run one way")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
