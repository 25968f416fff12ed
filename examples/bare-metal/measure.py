#!/usr/bin/env python3
"""Usage: measure.py FOLDER [PROGRAM...]

Prints the size of the programs built into FOLDER, and fails if one is over its limit or links a
panic, an allocator or floating point. Naming programs checks only those, and lists their functions.
"""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
DRIVERS = ["mtv003", "mtv121", "ddc-edid", "isp-client"]

FORBIDDEN = {
    "a panic": re.compile(r"panic"),
    "an allocator": re.compile(r"alloc"),
    "floating point": re.compile(r"__aeabi_(c?[fd](?!iv0)|u?[il]2[fd])|[sd]f[23]$|::float::"),
}


def tool(name: str, *arguments: str | Path) -> str:
    command = [f"llvm-{name}", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def sizes(program: Path) -> tuple[int, int]:
    """Flash and static RAM, in bytes."""
    text, data, bss = map(int, tool("size", program).splitlines()[1].split()[:3])
    return text + data, data + bss


def symbols(program: Path) -> list[tuple[int, str]]:
    """Each symbol's size and name, smallest first."""
    lines = tool("nm", "--demangle", "--print-size", "--size-sort", program).splitlines()
    return [(int(size, 16), name) for _, size, _, name in (line.split(None, 3) for line in lines)]


def forbidden_in(program: Path) -> list[str]:
    names = [name for _, name in symbols(program)]
    return [what for what, pattern in FORBIDDEN.items() if any(map(pattern.search, names))]


def functions(program: Path) -> dict[int, tuple[int, set[int | None]]]:
    """By address: each function's frame in bytes, and its callees (None for a call by pointer)."""
    listing = tool("objdump", "--disassemble", "--no-show-raw-insn", program)
    found = {}
    for start, body in re.findall(r"^(\w+) <[^$].*>:\n((?:(?!\w+ <[^$]).*\n)*)", listing, re.M):
        frame = sum(4 * len(saved.split(",")) for saved in re.findall(r"push\s+{(.*)}", body))
        frame += sum(int(size, 0) for size in re.findall(r"sub\s+sp, #(\w+)", body))
        # A large frame is made by adding a negative constant from the literal pool.
        for literal in re.findall(r"ldr\s+(r\d+), \[pc.*@ 0x(\w+).*\n.*add\s+sp, \1", body):
            word = re.findall(rf"^ *{literal[1]}:.*\.word\s+(\w+)", listing, re.M)[0]
            frame += max(0, 2**31 - (int(word, 16) ^ 2**31))
        callees: set[int | None] = {int(target, 16) for target in re.findall(r"\bbl\s+0x(\w+)", body)}
        found[int(start, 16)] = frame, callees | ({None} if re.search(r"\bblx\b", body) else set())
    return found


def stack(program: Path, root: str | None = None) -> tuple[int, bool]:
    """The deepest chain of frames, from `root` or any function, and whether every call could be followed."""
    graph = functions(program)
    roots = list(graph)
    if root:
        roots = [int(at, 16) & ~1 for at in re.findall(rf"^(\w+) T {root}$", tool("nm", program), re.M)]

    def deepest(address: int, callers: set[int]) -> int:
        frame, callees = graph[address]
        # A `bl` into the middle of a function is Thumb's long jump, not a call.
        below = (deepest(c, callers | {c}) for c in callees - callers if c is not None and c in graph)
        return frame + max(below, default=0)

    complete = not any(None in callees for _, callees in graph.values())
    return max(deepest(address, {address}) for address in roots), complete


def report(name: str, budget: dict[str, Any], folder: Path) -> list[str]:
    """Prints one row of the table, and returns what is over its limit."""
    flash, state = (used - base for used, base in zip(sizes(folder / name), sizes(folder / "empty")))
    depth, complete = stack(folder / name)
    # The empty program holds `memcpy` and its kin, but never calls them.
    depth -= stack(folder / "empty", "Reset")[0]
    if budget.get("state_includes_stack"):
        state += depth
    row, faults = f"{budget['use']:36}", []
    for what, used in ("flash", flash), ("state", state):
        limit = None if budget.get("peer") else budget[what]
        row += f"{used:8}{limit or '-':>8} "
        if limit is not None and used > limit:
            faults.append(f"{name} takes {used} bytes of {what}, over its limit of {limit}")
    linked = ", ".join(forbidden_in(folder / name))
    print(f"{row}{depth:7}{' ' if complete else '+'}  {linked or '-'}")
    return faults


def unlinked(driver: str) -> list[str]:
    """The driver's public functions that its `whole-` program does not name."""
    source = "".join(path.read_text() for path in (HERE / "../.." / driver / "src").rglob("*.rs"))
    public = set(re.findall(r"^\s*pub (?:const |async )*fn (\w+)", source, re.M))
    named = set(re.findall(r"(\w+)(?:\(|::<)", (HERE / f"src/bin/whole-{driver}.rs").read_text()))
    return sorted(public - named)


def main(folder: Path, chosen: list[str]) -> None:
    budgets = tomllib.loads((HERE / "budgets.toml").read_text())
    faults = []
    if forbidden_in(folder / "forbidden") != list(FORBIDDEN):
        faults.append("the check no longer finds all that the `forbidden` program links")

    print(f"{'Use':36}{'Flash':>8}{'Limit':>8} {'State':>8}{'Limit':>8} {'Stack':>7}   Links")
    for name, budget in budgets.items():
        if name in chosen or not chosen:
            faults += report(name, budget, folder)
    print("+: calls by pointer are not counted.")

    ours = [
        source.stem
        for source in sorted((HERE / "src/bin").glob("*.rs"))
        if source.stem != "forbidden" and not budgets.get(source.stem, {}).get("peer")
    ]
    for name in chosen or ours:
        excused = budgets.get(name, {}).get("others_link", [])
        faults += [f"{name} links {what}" for what in forbidden_in(folder / name) if what not in excused]
    for driver in DRIVERS:
        faults += [f"whole-{driver} does not link {function}" for function in unlinked(driver)]
    for name in chosen:
        lines = [f"{size:6} {symbol}" for size, symbol in symbols(folder / name) if size]
        print(f"\n{name}", *lines, sep="\n")

    if faults:
        sys.exit("\n".join(faults))
    print(f"No driver links a panic, an allocator or floating point in: {', '.join(chosen or ours)}")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:])
