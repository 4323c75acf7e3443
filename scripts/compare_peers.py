#!/usr/bin/env python3
"""Compare fencelint's CPU time, peak memory and verdicts with Trencher's and herd7's in one run.

TRENCHER and HERD name the peers' binaries, and HERDLIB, as for herd7 itself, the folder of its
models. A peer that is not named is left out. Exits with 1 if two tools disagree on a verdict.
"""

import argparse
import csv
import json
import os
import re
import resource
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import plot
from measure import Command, Cost, measure, measure_in_turn, print_table

# Trencher's search recurses once for each step of a run.
TRENCHER_STACK = 2 << 30


@dataclass(frozen=True)
class Race:
    """One job, done by both tools."""

    program: Path
    ours: Cost
    theirs: Cost


def verdicts(cost: Cost) -> dict[str, str]:
    return {file["path"]: file["verdict"] for file in json.loads(cost.output)["files"]}


def run_race(ours: Command, trencher: Command, program: Path, limit: int) -> Race:
    # Trencher has no use for Persist's `memory_size`, and rejects it.
    text = re.sub(rb"(?m)^\s*memory_size\b.*$", b"", program.read_bytes())
    usual = resource.getrlimit(resource.RLIMIT_STACK)
    with tempfile.NamedTemporaryFile(suffix=".txt") as copy:
        Path(copy.name).write_bytes(text)
        resource.setrlimit(resource.RLIMIT_STACK, (TRENCHER_STACK, usual[1]))
        try:
            return Race(
                program, *measure_in_turn([[*ours, program], [*trencher, copy.name]], limit)
            )
        finally:
            resource.setrlimit(resource.RLIMIT_STACK, usual)


def trencher_verdict(cost: Cost) -> str | None:
    found = re.search(r"Program IS (NOT )?robust", cost.output)
    return found and ("not-robust" if found[1] else "robust")


def executions(cost: Cost) -> list[int]:
    """How many executions herd7 allows of each test, in order."""
    counts = re.findall(r"Positive: (\d+) Negative: (\d+)", cost.output)
    return [int(positive) + int(negative) for positive, negative in counts]


def summary(job: str, peer: str, ours: list[Cost], theirs: list[Cost]) -> list[str]:
    mine, other = (sum(cost.cpu for cost in costs) for costs in (ours, theirs))
    memory = [f"{max(cost.megabytes for cost in costs):.0f} MB" for costs in (ours, theirs)]
    ratio = f"{other / mine:.0f}× faster" if other > mine else f"{mine / other:.1f}× slower"
    return [job, peer, f"{mine:.3f} s", f"{other:.3f} s", ratio, *memory]


class Comparison:
    def __init__(self, binary: Path, suites: Path, limit: int) -> None:
        self.binary, self.suites, self.limit = binary, suites, limit
        self.check: Command = [binary, "check", "--notion", "trace", "--format", "json"]
        self.rows: list[list[str]] = []
        self.notes: list[str] = []
        self.disagreements: list[str] = []

    def litmus(self, herd: str | None) -> None:
        folder = self.suites / "litmus"
        tests = sorted(folder.rglob("*.litmus"))
        job = f"`check`, {len(tests):,} litmus tests"
        scan: Command = [self.binary, "check", "--format", "json", folder]
        ours, grep = measure_in_turn([scan, ["grep", "-rc", "mfence", folder]])
        self.rows.append(summary(job, "`grep -rc mfence`", [ours], [grep]))
        one, two = measure_in_turn([[*scan, "--jobs", jobs] for jobs in "12"])
        share = two.wall / one.wall
        self.notes.append(f"The litmus scan takes {share:.2f} of the time on two cores.")
        if not herd:
            return
        ours_by_trace = verdicts(measure([*scan, "--notion", "trace"]))
        theirs = []
        # In one run herd7 skips a test whose name it has seen, and folders repeat names.
        for parent in sorted({test.parent for test in tests}):
            batch = [test for test in tests if test.parent == parent]
            tso, sc = (measure([herd, *model, *batch]) for model in ([], ["-model", "sc.cat"]))
            theirs += [tso, sc]
            for test, weak, strong in zip(batch, executions(tso), executions(sc), strict=True):
                verdict = "robust" if weak == strong else "not-robust"
                self.agree(test, ours_by_trace[str(test)], verdict)
        self.rows.append(summary(job, "herd7, TSO and SC", [ours], theirs))

    def agree(self, program: Path, ours: str, theirs: str) -> None:
        if ours != theirs:
            self.disagreements.append(f"{program}: {ours}, but the peer says {theirs}")

    def race_checks(self, trencher: str, program: Path) -> Race | None:
        """None if Trencher does not decide the program."""
        checks = run_race(self.check, [trencher, "-r"], program, self.limit)
        verdict = trencher_verdict(checks.theirs)
        if not verdict:
            return None
        self.agree(program, verdicts(checks.ours)[str(program)], verdict)
        return checks

    def add_races(self, job: str, peer: str, races: list[Race]) -> None:
        ours, theirs = [race.ours for race in races], [race.theirs for race in races]
        self.rows.append(summary(f"{job}, {len(races)} programs", peer, ours, theirs))
        closest = max(races, key=lambda race: race.ours.cpu / race.theirs.cpu)
        slower = sum(race.ours.cpu > race.theirs.cpu for race in races)
        self.notes.append(
            f"{job} is slower than {peer} on {slower} of {len(races)} programs. It does worst on "
            f"{closest.program.name}: {closest.ours.cpu * 1000:.1f} ms against "
            f"{closest.theirs.cpu * 1000:.1f} ms."
        )

    def automata(self, trencher: str) -> None:
        programs: dict[Path, bool] = {}
        for suite in (self.suites / "trencher", self.suites / "persist"):
            with (suite / "expected.tsv").open() as table:
                rows = csv.DictReader(table, delimiter="\t")
                programs |= {suite / row["file"]: row["fences"] != "?" for row in rows}
        checks = [done for program in programs if (done := self.race_checks(trencher, program))]
        self.add_races("`check`", "`trencher -r`", checks)
        self.notes.append(f"Trencher decides {len(checks)} of {len(programs)} programs.")
        fix: Command = [self.binary, "fix", "--notion", "trace"]
        fixable = [program for program, finishes in programs.items() if finishes]
        fixes = [run_race(fix, [trencher, "-f"], program, self.limit) for program in fixable]
        fixes = [done for done in fixes if "Computed fences" in done.theirs.output]
        self.add_races("`fix`", "`trencher -f`", fixes)

    def scaling(self, trencher: str) -> dict[str, plot.Panel]:
        families: dict[str, dict[int, Path]] = defaultdict(dict)
        for program in sorted((self.suites / "scaling").glob("*.txt")):
            family = program.stem.rstrip("0123456789")
            families[family][int(program.stem.removeprefix(family))] = program
        panels: dict[str, plot.Panel] = {}
        for family, programs in families.items():
            ours = {threads: measure([*self.check, path]).cpu for threads, path in programs.items()}
            theirs = {}
            for threads in sorted(programs):
                # Past its first time-out, Trencher is not tried on more threads.
                if not (done := self.race_checks(trencher, programs[threads])):
                    break
                theirs[threads] = done.theirs.cpu
            panels[family] = {"fencelint": ours, "Trencher": theirs}
        return panels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("suites", type=Path, help="holds litmus, trencher, persist and scaling")
    parser.add_argument("--limit", type=int, default=20, help="CPU-seconds for one Trencher run")
    parser.add_argument("--plot", type=Path, help="run the scaling families, and write this SVG")
    args = parser.parse_args()

    comparison = Comparison(args.binary, args.suites, args.limit)
    comparison.litmus(os.environ.get("HERD"))
    if trencher := os.environ.get("TRENCHER"):
        comparison.automata(trencher)
        if args.plot:
            args.plot.write_text(plot.grid(comparison.scaling(trencher)))
    heading = ["Job", "Peer", "CPU time", "Peer's", "Ratio", "Peak memory", "Peer's"]
    print_table(heading, comparison.rows)
    print("\n".join([*comparison.notes, f"{len(comparison.disagreements)} verdicts differ."]))
    sys.exit("\n".join(comparison.disagreements) or None)


if __name__ == "__main__":
    main()
