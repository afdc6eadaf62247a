"""Checks that each folder includes only from the folders below it, and so does each room of a folder.
Only platform/ may include the operating system's headers.

It also finds using-declarations that are not used. clang-tidy sees none of those, since it reads a library as one unit.
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# What a folder may include besides itself. "lamprey/" headers are those in a folder's include/.
BELOW: dict[str, set[str]] = {
    "platform": set(),
    "reducer": {"platform"},
    "unify": {"reducer/include"},
    "parser": {"platform"},
    "runtime": {"reducer/include", "unify", "parser", "platform"},
    "study": {"runtime/include", "reducer/include", "platform"},
    "playground": {"study", "study/include", "runtime/include", "reducer/include"},
    "cli": {"study", "study/include", "runtime/include", "reducer/include", "platform"},
}
PUBLIC = {"reducer/include", "runtime/include", "study/include"}
# Each room includes only from those after it. "." is the files that stand in the folder itself.
ROOMS: dict[str, list[str]] = {
    "study": ["reports", "experiments", "include"],
    "runtime": ["api", "machine", "builtins", "compiler", "code", "include"],
    "runtime/machine": [".", "constraints", "selection", "search", "collection", "observers", "state"],
    "parser": ["frontend", "modules", "check", "program", "dialects", "syntax", "text"],
}
# The libraries whose headers end in .h. Any other such header is the operating system's.
LIBRARY_HEADER = re.compile(r"fmt/|histedit")


def rank_of(file: Path, folder: str) -> int:
    parts = file.relative_to(folder).parts
    room = parts[0] if len(parts) > 1 else "."
    if room not in ROOMS[folder]:
        sys.exit(f"{file}: give the room '{room}' its place in {Path(__file__).name}")
    return ROOMS[folder].index(room)


def runs_backwards(file: Path, header: Path) -> bool:
    return any(rank_of(header, folder) < rank_of(file, folder) for folder in ROOMS
               if file.is_relative_to(folder) and header.is_relative_to(folder))


def home_of(header: str) -> str:
    for folder in PUBLIC:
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
            allowed = (below & PUBLIC if is_public else below | {folder}) | {f"{folder}/include"}
            headers = re.findall(r'#include "(.*)"', text)
            wrong = [header for header in headers if home_of(header) not in allowed]
            wrong += [header for header in headers if runs_backwards(path.relative_to(ROOT), Path(header))]
            if folder != "platform":
                wrong += [header for header in re.findall(r"#include <(.*\.h|csignal)>", text)
                          if not LIBRARY_HEADER.match(header)]
            if folder != "parser":
                wrong += re.findall(r"#include <(boost/spirit.*)>", text)
            faults += [f"{path.relative_to(ROOT)}: must not include {header}" for header in wrong]
    print("\n".join(faults) or "the includes run one way")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
