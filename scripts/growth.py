#!/usr/bin/env python3
"""Measure how time and memory grow from 2,000 to 20,000 statements, and on 100,000 files.

Exits with 1 if either grows more than 15 times, or the scan takes more than 300 MB.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from measure import measure, print_table

SIZES = (2_000, 20_000)
MOST_GROWTH = 15
CHECK = ("check", "--no-cache", "--format", "json")
FILES, MOST_MEGABYTES = 100_000, 300


def thread(name: str, statements: Iterable[str]) -> str:
    return f"thread {name} {{\n  local r;\n" + "".join(f"  {s}\n" for s in statements) + "}\n"


def cells(prefix: str, count: int) -> str:
    return "".join(f"var {prefix}{i};\n" for i in range(count))


def long_thread(size: int, racy: bool) -> str:
    body = (f"x := {i}; r := y;" for i in range(size // 2))
    other = ["y := 1;", "fence;", "r := x;"] if racy else ["y := 1;"]
    return "var x, y;\n" + thread("long", body) + thread("other", other)


def many_cells(size: int, racy: bool) -> str:
    count, fence = size // 4, "" if racy else "fence; "
    left = (f"x{i} := 1; {fence}r := y{i};" for i in range(count))
    right = (f"y{i} := 1; {fence}r := x{i};" for i in range(count))
    return cells("x", count) + cells("y", count) + thread("left", left) + thread("right", right)


def many_threads(size: int, racy: bool) -> str:
    """Pairs that buffer stores; in the robust form one side of each only writes."""
    count = size // 4
    pairs = (
        thread(f"a{i}", [f"x{i} := 1;", f"r := y{i};"])
        + thread(f"b{i}", [f"y{i} := 1;", f"r := x{i};" if racy else f"y{i} := 2;"])
        for i in range(count)
    )
    return cells("x", count) + cells("y", count) + "".join(pairs)


def many_branches(size: int, racy: bool) -> str:
    body = (f"if (*) x := {i}; else r := y;" for i in range(size // 3))
    other = ["y := 1;", "fence;", "r := x;"] if racy else ["y := 1;"]
    return "var x, y;\n" + thread("branchy", body) + thread("other", other)


def large_ir(size: int, racy: bool) -> str:
    """A library of functions in pairs, each pair on two globals of its own."""

    def function(name: str, stored: str, loaded: str) -> str:
        return (
            f"define i32 @{name}() {{\n"
            f"  store atomic i32 1, ptr @{stored} release, align 4\n"
            f"  fence {'release' if racy else 'seq_cst'}\n"
            f"  %seen = load atomic i32, ptr @{loaded} acquire, align 4\n"
            "  ret i32 %seen\n}\n"
        )

    return "".join(
        f"@x{i} = internal global i32 0\n@y{i} = internal global i32 0\n"
        + function(f"left{i}", f"x{i}", f"y{i}")
        + function(f"right{i}", f"y{i}", f"x{i}")
        for i in range(size // 8)
    )


def c_library(helpers: Iterable[str], calls: str, racy: bool) -> str:
    """Store buffering, with `calls` between the store and the load of one side."""
    fence = "" if racy else "atomic_thread_fence(memory_order_seq_cst);"
    return (
        "#include <stdatomic.h>\nstatic atomic_int x, y;\n"
        + "".join(f"{helper}\n" for helper in helpers)
        + "int left(int n) {\n  atomic_store_explicit(&x, 1, memory_order_release);\n"
        + f"  {calls}\n  {fence}\n  return n + atomic_load(&y);\n}}\n"
        + "int right(void) {\n  atomic_store(&y, 1);\n  return atomic_load(&x);\n}\n"
    )


def deep_calls(size: int, racy: bool) -> str:
    """Each function calls the one before twice, so that inlining would double at each level."""
    count = size // 4
    chain = (
        f"static int f{i}(int n) {{ if (n & 1) n = f{i - 1}(n / 2); return f{i - 1}(n) + 1; }}"
        for i in range(1, count + 1)
    )
    return c_library(["static int f0(int n) { return n; }", *chain], f"n = f{count}(n);", racy)


def wide_calls(size: int, racy: bool) -> str:
    count = size // 4
    leaves = (f"static int f{i}(int n) {{ return n > {i} ? n - 1 : n + 1; }}" for i in range(count))
    return c_library(leaves, "\n  ".join(f"n = f{i}(n);" for i in range(count)), racy)


def recursive_calls(size: int, racy: bool) -> str:
    """All functions lie on one cycle of the call graph."""
    count = size // 4
    declarations = (f"static int f{i}(int);" for i in range(count))
    ring = (
        f"static int f{i}(int n) {{ return n > 0 ? f{(i + 1) % count}(f{i // 2}(n - 1)) : n; }}"
        for i in range(count)
    )
    return c_library([*declarations, *ring], "if (n > 1) n = f0(n);", racy)


SHAPES: dict[str, tuple[str, Callable[[int, bool], str]]] = {
    "One long thread": ("tso", long_thread),
    "Many cells": ("tso", many_cells),
    "Many threads": ("tso", many_threads),
    "Many branches": ("tso", many_branches),
    "LLVM IR": ("ll", large_ir),
    "C, deep calls": ("c", deep_calls),
    "C, wide calls": ("c", wide_calls),
    "C, recursion": ("c", recursive_calls),
}


def without_compiler(program: Path) -> Path:
    """C is compiled beforehand, so that only fencelint is measured."""
    if program.suffix != ".c":
        return program
    ir = program.with_suffix(".ll")
    subprocess.run(["clang", "-g", "-S", "-emit-llvm", "-o", ir, program], check=True)
    return ir


def measure_shapes(binary: Path, folder: Path, only: str) -> bool:
    rows, fine = [], True
    for name, (extension, generate) in SHAPES.items():
        if only not in name:
            continue
        for racy in (False, True):
            program, costs = folder / f"program.{extension}", []
            for size in SIZES:
                program.write_text(generate(size, racy))
                costs.append(measure([binary, *CHECK, without_compiler(program)]))
            small, large = costs
            verdict = json.loads(large.output)["files"][0]["verdict"]
            time, memory = large.cpu / small.cpu, large.megabytes / small.megabytes
            fine &= max(time, memory) <= MOST_GROWTH and verdict != "error"
            times = f"{small.cpu * 1000:.0f} → {large.cpu * 1000:.0f} ms"
            sizes = f"{small.megabytes:.0f} → {large.megabytes:.0f} MB"
            shape = f"{name}, {'with' if racy else 'no'} bug"
            rows.append([shape, verdict, times, f"{time:.1f}×", sizes, f"{memory:.1f}×"])
    print_table(["Shape", "Verdict", "CPU time", "Growth", "Peak memory", "Growth"], rows)
    return fine


def measure_scan(binary: Path, folder: Path) -> bool:
    for number in range(FILES):
        path = folder / "corpus" / str(number // 1000) / f"{number}.tso"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(long_thread(2, racy=number % 2 == 0))
    cost = measure([binary, *CHECK, folder / "corpus"])
    print(f"{FILES:,} files, half with a bug: {cost.cpu:.1f} CPU-seconds, {cost.megabytes:.0f} MB.")
    return cost.finished and cost.megabytes <= MOST_MEGABYTES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--no-scan", action="store_true", help="leave out the 100,000 files")
    parser.add_argument("--only", default="", help="the shapes whose names hold this text")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        fine = measure_shapes(args.binary, Path(folder), args.only)
        fine &= args.no_scan or measure_scan(args.binary, Path(folder))
    sys.exit(0 if fine else 1)


if __name__ == "__main__":
    main()
