"""CPU time and peak memory of a command, for the benchmarks. Needs GNU time and util-linux."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]

# A quicker command is run again, until its runs add up to this many CPU-seconds.
ENOUGH_SECONDS = 0.6
FEWEST_RUNS = 5
MOST_RUNS = 101
MEMORY_LIMIT = 12 << 30


@dataclass(frozen=True)
class Cost:
    """Medians over the runs, process start included."""

    cpu: float
    wall: float
    megabytes: float
    output: str
    # False if the command hit a limit or crashed.
    finished: bool


def run_once(command: Command) -> tuple[float, float, int, str]:
    """CPU-seconds, seconds, exit status and output."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    return usage.ru_utime + usage.ru_stime, wall, process.returncode, text


def first_run(command: Command, cpu_limit: int) -> Cost:
    # A child of this script would count the script's memory as its own, so `time` starts it.
    with tempfile.NamedTemporaryFile("r") as report:
        limits = ["prlimit", f"--cpu={cpu_limit}", f"--as={MEMORY_LIMIT}"]
        cpu, wall, status, output = run_once(
            [*limits, "time", "--format=%M", f"--output={report.name}", *command]
        )
        megabytes = int(report.read().split()[-1]) / 1024
    return Cost(cpu, wall, megabytes, output, 0 <= status < 128)


def repeats(first: Cost) -> int:
    if not first.finished or first.cpu >= ENOUGH_SECONDS:
        return 0
    return min(MOST_RUNS, max(FEWEST_RUNS, int(ENOUGH_SECONDS / first.cpu)))


def measure_in_turn(commands: Sequence[Command], cpu_limit: int = 600) -> list[Cost]:
    """The commands take turns, so that a change in the machine's speed hits them alike."""
    costs = [first_run(command, cpu_limit) for command in commands]
    counts = [repeats(cost) for cost in costs]
    runs: list[list[tuple[float, float]]] = [[] for _ in commands]
    for turn in range(max(counts)):
        for command, count, times in zip(commands, counts, runs, strict=True):
            if turn < count:
                times.append(run_once(command)[:2])
    for index, times in enumerate(runs):
        if times:
            cpu, wall = (statistics.median(column) for column in zip(*times, strict=True))
            costs[index] = replace(costs[index], cpu=cpu, wall=wall)
    return costs


def measure(command: Command, cpu_limit: int = 600) -> Cost:
    return measure_in_turn([command], cpu_limit)[0]


def print_table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
