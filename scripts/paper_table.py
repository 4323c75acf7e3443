#!/usr/bin/env python3
"""Redo the evaluation of the paper, and print it as a Markdown table beside the paper's columns.

SUITES is a folder that holds the examples of Persist in `persist` and of Trencher in `trencher`.
`docs/internals/paper.md` explains the columns.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

TIMED_RUNS = 3


@dataclass(frozen=True)
class Row:
    """A program, and what the paper's Table 1 says of it."""

    name: str
    file: str
    trace_and_value: str
    havocs_and_movers: str
    milliseconds: str


ROWS = [
    Row("Chase-Lev", "persist/chase-lev-wsq.txt", "no, no", "1, 2, 0", "332"),
    Row("FIFO-iWSQ", "persist/FIFO-iWSQ.txt", "no, yes", "0, 2, 0", "323"),
    Row("LIFO-iWSQ", "persist/LIFO-iWSQ.txt", "no, yes", "0, 1, 0", "305"),
    Row("Anchor-iWSQ", "persist/Anchor-iWSQ.txt", "no, yes", "0, 1, 0", "309"),
    Row("MCSLock", "trencher/mcs-lock.txt", "yes, yes", "2, 2, 0", "499"),
    Row("r+detour", "persist/r+detour.txt", "no, yes", "0, 1, 0", "266"),
    Row("r+detours", "persist/r+detours.txt", "no, yes", "0, 1, 0", "273"),
    Row("sb+detours+coh", "persist/sb+detours+coherence.txt", "no, yes", "0, 2, 0", "322"),
    Row("sb+detours", "persist/sb+detours.txt", "no, yes", "0, 1, 1", "316"),
    Row("write+r+coh", "persist/write+r+coherence.txt", "no, yes", "0, 1, 0", "289"),
    Row("write+r", "persist/write+r.txt", "no, yes", "0, 1, 0", "261"),
    Row("dc-locking", "persist/dc_locking.txt", "yes, yes", "1, 4, 1", "284"),
    Row("inline_pgsql", "persist/inline_pgsql.txt", "no, yes", "2, 2, 0", "286"),
    Row("nbw-w-lr-rl", "trencher/nbw-w-lr-rl.txt", "not proved", "-", "-"),
]

HEADER = [
    "Program",
    "Paper: trace, value",
    "Paper: havocs, RM, LM",
    "Paper: ms",
    "Trace, value",
    "Tier",
    "ms",
    "Havocs",
    "RM",
    "LM",
]
VERDICTS = {"robust": "yes", "not-robust": "no", "unknown": "unknown"}


def run(binary: Path, *arguments: str | Path) -> str:
    """The command's output. Exit code 1 only means that something is not robust."""
    done = subprocess.run([binary, *arguments], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr.strip() or f"{binary} ended with status {done.returncode}")
    return done.stdout


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def check(binary: Path, program: Path, notion: str, *flags: str) -> tuple[str, str, float]:
    """The verdict, the tier that decided, and the CPU time in milliseconds."""
    start = cpu_seconds()
    report = run(binary, "check", "--format", "json", "--notion", notion, *flags, program)
    milliseconds = 1000 * (cpu_seconds() - start)
    [file] = json.loads(report)["files"]
    return VERDICTS[file["verdict"]], file["tier"], milliseconds


def describe_havocs(abstraction: str) -> str:
    comments = re.findall(r"// the load on line .*", abstraction)
    inexact = [comment for comment in comments if "not exact" in comment]
    counts = {
        "exact": len(comments) - len(inexact),
        "unconstrained": sum("unconstrained" in comment for comment in inexact),
    }
    details = ", ".join(f"{count} {kind}" for kind, count in counts.items() if count)
    return f"{len(comments)} ({details})" if details else str(len(comments))


def count_movers(binary: Path, abstraction: str) -> tuple[int, int]:
    """The buffer-free reads that move right, and the writes that move left where a read cannot."""
    relations = ["BufferFree", "RightMover", "LeftMover"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = folder / "abstraction.tso"
        program.write_text(abstraction)
        run(binary, "facts", "--relation", ",".join(relations), "--out-dir", folder, program)
        pairs, right, left = ((folder / f"{r}.facts").read_text().splitlines() for r in relations)
    buffer_free = [pair.split("\t") for pair in pairs]
    reads = {read for _, read in buffer_free if read in right}
    writes = {write for write, read in buffer_free if read not in right and write in left}
    return len(reads), len(writes)


def measure(binary: Path, program: Path) -> list[str]:
    trace, _, _ = check(binary, program, "trace")
    # By default a short search comes first, and would hide what the static tier can prove.
    static = json.loads(run(binary, "check", "--format", "json", "--static-only", program))
    flags = ["--static-only"] if static["files"][0]["verdict"] == "robust" else []
    runs = (check(binary, program, "value", *flags) for _ in range(TIMED_RUNS))
    value, tier, milliseconds = min(runs)
    columns = [f"{trace}, {value}", tier, f"{milliseconds:.0f}"]
    abstraction = run(binary, "abstract", program)
    if not abstraction:
        return [*columns, "none found", "-", "-"]
    return [*columns, describe_havocs(abstraction), *map(str, count_movers(binary, abstraction))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", metavar="BINARY", type=Path, help="a release build of fencelint")
    parser.add_argument("suites", metavar="SUITES", type=Path)
    arguments = parser.parse_args()
    if not arguments.binary.is_file():
        parser.error(f"there is no file {arguments.binary}")
    print(f"| {' | '.join(HEADER)} |\n{'|---' * len(HEADER)}|")
    for row in ROWS:
        paper = [row.name, row.trace_and_value, row.havocs_and_movers, row.milliseconds]
        ours = measure(arguments.binary.resolve(), arguments.suites / row.file)
        print(f"| {' | '.join(paper + ours)} |", flush=True)


if __name__ == "__main__":
    main()
