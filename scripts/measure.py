"""CPU time and peak memory of a command, for the benchmarks. Needs GNU time and util-linux."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A quicker command is run again, until its runs add up to this many CPU-seconds.
ENOUGH_SECONDS = 0.6
MOST_RUNS = 21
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


def measure(command: Command, cpu_limit: int = 600) -> Cost:
    # A child of this script would count the script's memory as its own, so `time` starts it.
    with tempfile.NamedTemporaryFile("r") as report:
        limits = ["prlimit", f"--cpu={cpu_limit}", f"--as={MEMORY_LIMIT}"]
        cpu, wall, status, output = run_once(
            [*limits, "time", "--format=%M", f"--output={report.name}", *command]
        )
        megabytes = int(report.read().split()[-1]) / 1024
    finished = 0 <= status < 128
    if finished and cpu < ENOUGH_SECONDS:
        count = min(MOST_RUNS, max(3, int(ENOUGH_SECONDS / cpu)))
        runs = [run_once(command) for _ in range(count)]
        cpu = statistics.median(run[0] for run in runs)
        wall = statistics.median(run[1] for run in runs)
    return Cost(cpu, wall, megabytes, output, finished)


def print_table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
