#!/usr/bin/env python3
"""Scan real libraries as shipped, and with one fence or exchange weakened at a time.

Exits with 0 if every weakening gives a new finding at the right lines. The libraries are copied to
a temporary folder. Needs Linux, clang, cargo, and Debian's libck-dev and liburcu-dev.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HARNESSES = Path(__file__).resolve().parent / "libraries"
INCLUDE = Path("/usr/include")
CRATES = {"crossbeam-deque": "0.8.8", "crossbeam-epoch": "0.9.21"}


@dataclass(frozen=True)
class Place:
    """The first match of `pattern` after the first match of `after`, in a file of the copy."""

    file: str
    after: str
    pattern: str

    def find(self, folder: Path) -> re.Match[str]:
        text = (folder / self.file).read_text()
        anchor = re.search(self.after, text, re.MULTILINE)
        found = anchor and re.compile(self.pattern).search(text, anchor.end())
        if not found:
            sys.exit(f"{self.file} has no /{self.pattern}/ after /{self.after}/")
        return found

    def lines(self, folder: Path) -> set[str]:
        found = self.find(folder)
        first, last = (found.string.count("\n", 0, at) + 1 for at in found.span())
        return {f"{self.file}:{line}" for line in range(first, last + 1)}


@dataclass(frozen=True)
class Weakening:
    name: str
    barrier: Place
    replacement: str
    # The store that the barrier drained, if the barrier is not itself that store.
    store: Place | None
    # A finding must name the store and one of these.
    loads: tuple[Place, ...]

    def apply(self, folder: Path) -> None:
        """Every line keeps its number, so that findings can be compared with the shipped ones."""
        found = self.barrier.find(folder)
        weak = found.expand(self.replacement) + "\n" * found[0].count("\n")
        text = found.string[: found.start()] + weak + found.string[found.end() :]
        (folder / self.barrier.file).write_text(text)


@dataclass(frozen=True)
class Library:
    # A crate, or a harness in `libraries/`.
    name: str
    weakenings: tuple[Weakening, ...]
    one_thread: tuple[str, ...] = ()


def ck_exchange(header: str, function: str, *loads: Place) -> Weakening:
    exchange = Place(f"include/{header}", rf"^{function}\(", r"ck_pr_fas_(\w+)")
    return Weakening(function, exchange, r"ck_pr_store_\1", None, loads)


def urcu_barrier(function: str, load: Place) -> Weakening:
    header, start = "include/urcu/static/urcu-mb.h", rf"void _urcu_mb_{function}\("
    barrier = Place(header, start + r"[\s\S]*?STORE_SHARED", r"cmm_smp_mb")
    store = Place(header, start, "STORE_SHARED")
    return Weakening(f"urcu_mb_{function}", barrier, "cmm_barrier", store, (load,))


LIFO_POP = r"pub fn pop\([\s\S]*?Flavor::Lifo"
PIN = r"fn pin\(&self\)"
LIBRARIES = (
    Library(
        "ck_brlock",
        (
            ck_exchange(
                "ck_brlock.h",
                "ck_brlock_read_lock",
                Place("include/ck_brlock.h", r"^ck_brlock_read_lock\(", r"writer\) == false"),
            ),
        ),
    ),
    Library(
        "ck_hp",
        (ck_exchange("ck_hp.h", "ck_hp_set_fence", Place("ck_hp.c", "set_fence", "ck_pr_load")),),
    ),
    Library(
        "ck_epoch",
        (
            ck_exchange(
                "ck_epoch.h",
                "ck_epoch_begin",
                Place("include/ck_epoch.h", r"^ck_epoch_begin\(", "ck_pr_load_uint"),
                Place("ck_epoch.c", "ck_epoch_begin", "ck_pr_load_ptr"),
            ),
        ),
    ),
    Library(
        "urcu_mb",
        (
            urcu_barrier("read_lock_update", Place("urcu_mb.c", "read_lock", "LOAD_SHARED")),
            urcu_barrier(
                "read_unlock_update_and_wakeup",
                Place("include/urcu/static/urcu-common.h", r"wake_up_gp\(", "uatomic_read"),
            ),
        ),
    ),
    Library(
        "crossbeam-deque",
        (
            Weakening(
                "Worker::pop",
                Place("src/deque.rs", LIFO_POP, r"fence\(Ordering::SeqCst"),
                "fence(Ordering::AcqRel",
                Place("src/deque.rs", LIFO_POP, r"back\.store"),
                (Place("src/deque.rs", LIFO_POP, r"front\.load"),),
            ),
        ),
        one_thread=("Worker::push,Worker::pop",),
    ),
    Library(
        "crossbeam-epoch",
        (
            Weakening(
                "Local::pin",
                Place("src/internal.rs", PIN, r"self\.epoch\.compare_exchange\([^)]*\)"),
                "Ok::<_, ()>((current, self.epoch.store(new_epoch, Ordering::Relaxed)))",
                None,
                (
                    Place("src/internal.rs", PIN, r"\.collect\("),
                    Place("src/atomic.rs", r"pub fn load<", r"\.load\("),
                ),
            ),
        ),
    ),
)


@dataclass(frozen=True)
class Finding:
    """Each access is its own `file:line`, followed by those of its callers."""

    write: tuple[str, ...]
    read: tuple[str, ...]

    def __str__(self) -> str:
        return f"store {' < '.join(self.write)}; load {' < '.join(self.read)}"


@dataclass(frozen=True)
class Scan:
    verdict: str
    findings: list[Finding]
    own_seconds: float
    own_megabytes: float
    compiler_seconds: float

    def __str__(self) -> str:
        return (
            f"{self.verdict:11}{len(self.findings):8}{self.own_seconds:8.2f}"
            f"{self.own_megabytes:8.0f}{self.compiler_seconds:12.2f}"
        )


def download_crates(scratch: Path) -> dict[str, Path]:
    """Where cargo keeps the source of each crate."""
    manifest = scratch / "Cargo.toml"
    dependencies = "".join(f'{name} = "={version}"\n' for name, version in CRATES.items())
    package = '[package]\nname = "fetch"\nedition = "2021"\n[lib]\npath = "lib.rs"\n'
    manifest.write_text(f"{package}[dependencies]\n{dependencies}")
    command = ["cargo", "metadata", "-q", "--format-version=1", f"--manifest-path={manifest}"]
    packages = json.loads(subprocess.check_output(command))["packages"]
    manifest.unlink()
    return {package["name"]: Path(package["manifest_path"]).parent for package in packages}


def copy_library(library: Library, folder: Path, crates: dict[str, Path]) -> list[str]:
    """Makes a fresh copy in `folder`, and returns the arguments that scan it from there."""
    shutil.rmtree(folder, ignore_errors=True)
    groups = [f"--one-thread={group}" for group in library.one_thread]
    if library.name in CRATES:
        shutil.copytree(crates[library.name], folder)
        return [*groups, "Cargo.toml"]
    (folder / "include").mkdir(parents=True)
    if library.name.startswith("ck_"):
        for header in INCLUDE.glob("ck_*.h"):
            shutil.copy(header, folder / "include")
    else:
        shutil.copytree(INCLUDE / "x86_64-linux-gnu/urcu", folder / "include/urcu")
    shutil.copy(HARNESSES / f"{library.name}.c", folder)
    return [*groups, f"{library.name}.c", "--", "-Iinclude"]


def frames(access: dict[str, Any], folder: Path) -> tuple[str, ...]:
    chain = [access, *access.get("stack", [])]
    return tuple(f"{os.path.relpath(folder / at['path'], folder)}:{at['line']}" for at in chain)


def scan(binary: Path, arguments: list[str], folder: Path) -> Scan:
    """The kernel's own figures for the process keep its children, the compilers, apart."""
    with tempfile.TemporaryFile() as output:
        command = [str(binary), "check", "--format=json", *arguments]
        process = subprocess.Popen(command, cwd=folder, stdout=output)
        figures, kilobytes = Path(f"/proc/{process.pid}"), 0
        while not os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT | os.WNOHANG):
            peak = re.search(r"VmHWM:\s*(\d+)", (figures / "status").read_text())
            kilobytes = int(peak[1]) if peak else kilobytes
            time.sleep(0.002)
        times = (figures / "stat").read_text().rpartition(")")[2].split()[11:15]
        status = process.wait()
        output.seek(0)
        report = output.read().decode()
    if status not in (0, 1):
        sys.exit(f"{' '.join(command)} exited with {status}\n{report}")
    seconds = [int(ticks) / os.sysconf("SC_CLK_TCK") for ticks in times]
    files = json.loads(report)["files"]
    findings = [
        Finding(frames(finding["write"], folder), frames(finding["read"], folder))
        for file in files
        for finding in file["findings"]
        if finding["rule"] == "store-load"
    ]
    verdict = "/".join(sorted({file["verdict"] for file in files}))
    return Scan(verdict, findings, sum(seconds[:2]), kilobytes / 1024, sum(seconds[2:]))


def is_caught(weakening: Weakening, folder: Path, new: list[Finding]) -> bool:
    """`folder` holds the shipped text, in which the patterns are looked up."""
    stores = (weakening.store or weakening.barrier).lines(folder)
    loads = {line for load in weakening.loads for line in load.lines(folder)}
    return any(stores.intersection(f.write) and loads.intersection(f.read) for f in new)


def main() -> int:
    names = [library.name for library in LIBRARIES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the fencelint to run")
    parser.add_argument("--only", action="append", choices=names, help="scan just this library")
    parser.add_argument("--findings", action="store_true", help="list the findings too")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the copies there")
    options = parser.parse_args()
    binary = options.binary.resolve()
    chosen = [library for library in LIBRARIES if library.name in (options.only or names)]

    def show(title: str, result: Scan, findings: list[Finding], remark: str = "") -> None:
        print(f"{title:42}{result}  {remark}".rstrip(), flush=True)
        if options.findings:
            print("".join(f"      {finding}\n" for finding in findings), end="")

    missed = 0
    print(f"{'':42}{'verdict':11}{'findings':>8}{'CPU s':>8}{'MB':>8}{'compiler s':>12}")
    with tempfile.TemporaryDirectory() as temporary:
        needs_crates = any(library.name in CRATES for library in chosen)
        crates = download_crates(Path(temporary)) if needs_crates else {}
        copies = (options.keep or Path(temporary)).resolve()
        for library in chosen:
            original = copies / f"{library.name}.shipped"
            shipped = scan(binary, copy_library(library, original, crates), original)
            show(library.name, shipped, shipped.findings)
            for number, weakening in enumerate(library.weakenings, 1):
                folder = copies / f"{library.name}.weakened{number}"
                arguments = copy_library(library, folder, crates)
                weakening.apply(folder)
                weakened = scan(binary, arguments, folder)
                new = [finding for finding in weakened.findings if finding not in shipped.findings]
                caught = is_caught(weakening, original, new)
                missed += not caught
                show(f"  {weakening.name}", weakened, new, "found" if caught else "MISSED")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
